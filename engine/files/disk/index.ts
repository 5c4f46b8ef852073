/** Reading and safe writing on disk. */

export { hashOf } from "./hash.js";
export { readBytes, readSheetFile } from "./read.js";
export { type FileContent, keepCopy, piecesOf, writeAtomically } from "./write.js";
