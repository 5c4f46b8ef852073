/** Rows to parts: lists, designators and libraries. */

export { columnOfHeader, renameColumns } from "./columns.js";
export { expandDesignators } from "./designators.js";
export { PART_NUMBER, PartsLibrary, readPartsWith, withModels } from "./library.js";
export { parseParts } from "./parse.js";
export { type Claim, LABELS, overlay, type Part, type PartsList } from "./part.js";
export { readParts } from "./read-list.js";
