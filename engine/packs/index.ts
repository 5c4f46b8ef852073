/** Handbooks from memory or a bundle. It needs no Node; disk/ does. */

export { type Bundle, createBundle, loadBundle } from "./bundle.js";
export { LABEL_COLUMNS, LIST_COLUMNS } from "./conventions.js";
export { createHandbook, type PackFiles } from "./memory.js";
export { blankPartsList, formatHandbook, formatModel, type HandbookListing } from "./models-text.js";
export { MANIFEST, resolveHandbook } from "./resolve.js";
