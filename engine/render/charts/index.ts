/** Charts as SVG. The library is large, so this loads on demand. */

export { type Bar, barChart, paretoChart } from "./bars.js";
export { COLOR, labelOf } from "./draw.js";
export { lineChart } from "./lines.js";
export { scatterChart } from "./scatter.js";
