/** `npm run bench`: speed as ratios from one run. `models` or `processes` as an argument runs that half alone. */
import { cpus } from "node:os";
import { formatColumns } from "../../engine/render/index.js";
import { benchModels } from "./models.js";
import { benchProcesses } from "./processes.js";

const [only] = process.argv.slice(2);
const rows = [...(only === "processes" ? [] : await benchModels()), ...(only === "models" ? [] : benchProcesses())];
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log(
  formatColumns([
    ["work", "against", "best round", "ratio", "target", ""],
    ...rows.map(({ work, against, figures, ratio, target, isMet }) => [
      work,
      against,
      figures,
      ratio,
      target,
      isMet === false ? "NOT MET" : isMet ? "met" : "",
    ]),
  ]),
);
