/** Rows to parts: lists, designators and libraries. */

export { type ColumnUse, describeColumns, hasValues, titleOf } from "./account.js";
export { columnOfHeader, renameColumns } from "./columns.js";
export { expandDesignators } from "./designators.js";
export { conversionOf, doubtOfFigure, dropThousandsMarks, FIGURE_UNITS, type FigureName } from "./figures.js";
export { checkGiven, strayOptions } from "./given.js";
export { formatGuesses } from "./guesses.js";
export { PART_NUMBER, PartsLibrary, readPartsWith, withModels } from "./library.js";
export { parseParts } from "./parse.js";
export { type Claim, LABELS, overlay, type Part, type PartsList } from "./part.js";
export { readParts } from "./read-list.js";
export { withSkipped } from "./skip.js";
