/** Rows to parts: lists and designators. */

export { columnOfHeader, columnsOf, renameColumns } from "./columns.js";
export { expandDesignators } from "./designators.js";
export { parseParts } from "./parse.js";
export { type Claim, LABELS, type Part, type PartsList } from "./part.js";
export { readParts } from "./read-list.js";
