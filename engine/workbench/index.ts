/** The pages that run the engine in a browser. */
export { calculatorPage } from "./calculator/page.js";
