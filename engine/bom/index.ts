/** Any file of parts, from a parts list to a CAD export. */
export { checkBomTables } from "./check.js";
export { importBom } from "./list-csv.js";
export { loadParts, METHODS, type PartsOptions, type ReadOptions } from "./load.js";
