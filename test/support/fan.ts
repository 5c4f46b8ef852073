import { createHandbook } from "../../engine/index.js";

/** A small invented handbook. At 3000 rpm, 40 degC and GF, a ball fan is 2 x 1 x 1 x 10/9 x 3. */
export function fanFiles(model = {}) {
  return {
    "formulas/acme/handbook.json": { format: 1, id: "acme", title: "Acme parts", revision: "1" },
    "formulas/acme/fan.json": {
      id: "fan",
      title: "Cooling fan",
      source: "Acme study",
      inputs: {
        bearing: {},
        speed: { unit: "rpm", min: 0, max: 9000 },
        ambient_temp: { unit: "degC", default: 40 },
        environment: {},
      },
      factors: {
        lambda_b: { table: "fan-base", by: ["bearing"] },
        pi_S: { table: "fan-speed", by: ["speed"] },
        pi_T: { table: "fan-temperature", by: ["ambient_temp"], interpolate: "linear" },
        pi_W: { formula: "1 + (speed / 9000) ^ 2" },
        pi_E: { table: "fan-environment", by: ["environment"] },
      },
      rate: "lambda_b * pi_S * pi_T * pi_W * pi_E",
      examples: [{ source: "Acme study", inputs: { bearing: "ball", speed: 3000, environment: "GF" }, rate: 6.667 }],
      ...model,
    },
    "tables/acme/fan-base.csv": "bearing,lambda_b,description\nball,2,Ball race\nsleeve,5,Plain\n",
    "tables/acme/fan-speed.csv": 'speed,pi_S\n"[0, 3000]",1\n"(3000, 9000]",1.5\n',
    "tables/acme/fan-temperature.csv": "ambient_temp,pi_T\n20,0.5\n40,1\n80,4\n",
    "tables/acme/fan-environment.csv": "environment,pi_E\nGB,1\nGF,3\nCL,N/A\n",
  };
}

/** A handbook in memory with these models, and tables by name. */
export function handbookWith(models, tables = {}, others = {}) {
  return createHandbook("test", {
    "formulas/test/handbook.json": { format: 1, id: "test", title: "Test", revision: "1" },
    ...Object.fromEntries(Object.entries(models).map(([id, model]) => [`formulas/test/${id}.json`, { id, ...model }])),
    ...Object.fromEntries(Object.entries(tables).map(([name, text]) => [`tables/test/${name}.csv`, text])),
    ...others,
  });
}
