/** Handbooks from folders. */
export { DEFAULT_HANDBOOK, handbookIdsIn, KNOWN_HASHES, listHandbooks, loadHandbook, packageRoot } from "./folders.js";
export { handbookInputs } from "./paths.js";
