/** The model that a fresh pack starts with. Its figures are invented, and it shows each thing that a model needs. */

const SOURCE = "Invented, to show the format";

const MODEL = {
  id: "sample",
  title: "Sample part",
  source: SOURCE,
  inputs: {
    grade: { description: "How the part is bought" },
    load: {
      description: "Applied over rated load",
      unit: "ratio",
      min: 0,
      max: 1,
      default: 0.5,
      plausible: [0.1, 0.9],
    },
  },
  factors: {
    base_rate: { table: "sample-base", by: ["grade"] },
    load_factor: { formula: "1 + load ^ 2" },
  },
  rate: "base_rate * load_factor",
  examples: [
    { source: "Worked out: 0.2 x (1 + 0.5^2)", inputs: { grade: "screened", load: 0.5 }, rate: 0.25 },
    { source: "Worked out: 0.8 x (1 + 1^2)", inputs: { grade: "standard", load: 1 }, rate: 1.6 },
  ],
};

/** By name within a handbook. An object is a JSON file of the schema that it names. */
export const STARTER_FILES: Readonly<Record<string, string | { schema: string; value: object }>> = {
  "formulas/sample.json": { schema: "model", value: MODEL },
  "formulas/sources/sample-base.json": {
    schema: "sources",
    value: { tables: { "sample-base": { title: "Base failure rate", source: SOURCE } } },
  },
  "tables/sample-base.csv":
    "grade,base_rate,description\nscreened,0.2,Tested by the maker\nstandard,0.8,Off the shelf\n",
};
