/** A prediction as a page. It draws charts, so it loads on demand. */
export { predictionHtml } from "./report.js";
