import { join } from "node:path";
import { fanFiles } from "../support/fan.js";
import { folderWith, pifactor } from "../support/index.js";

export const MARKUP = `</td><script>document.title='run'</script><img src=x.png onerror="document.title='run'">`;
export const FORMULA = "=SUM(1,2)";

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

/** At GF and 40 degC the rates are 2 x 6 = 12, 15, 100 and 0.5. The last line is not fitted. */
export const FANS = `ref,model,qty,bearing,speed,rate,assembly,description
M1 M2,fan,2,ball,0,,rack,Intake
M10,fan,1,sleeve,0,,rack,${quoted(FORMULA)}
PS1,,1,,,100,${quoted(MARKUP)},${quoted(MARKUP)}
<b>X1</b>,,1,,,0.5,,Probe
M9,fan,0,ball,0,,,Spare
`;

/** Predicts `list` by the fan handbook at GF, into the file `name`. */
export async function report(name, list, ...flags) {
  const inputs = {
    bearing: {},
    speed: { unit: "rpm" },
    ambient_temp: { unit: "degC", default: 40, plausible: [20, 80] },
    environment: {},
  };
  const manifest = { format: 1, id: "acme", title: "Acme parts", revision: "1", environments: "environments" };
  const folder = folderWith({
    ...fanFiles({ inputs }),
    "formulas/acme/handbook.json": manifest,
    "tables/acme/environments.csv": "environment,name\nGB,Benign\nGF,Fixed\nCL,Cannon\n",
    "list.csv": list,
  });
  const [input, file] = [join(folder, "list.csv"), join(folder, name)];
  const run = await pifactor(
    "predict",
    input,
    "--pack",
    folder,
    "--handbook",
    "acme",
    "--env",
    "GF",
    "--out",
    file,
    ...flags,
  );
  return { ...run, input, file };
}
