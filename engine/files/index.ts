/** Bytes to rows and to JSON. It needs no Node; disk/ does. */

export { type DecodedText, decodeText } from "./decode.js";
export { readJson } from "./json.js";
export { readTextSheet } from "./table/text.js";
export type { FoundSheet } from "./table/types.js";
