/** Changes a system's blocks for one point of a sweep, under the same rules as its file. */
import schema from "../../../schemas/system.schema.json" with { type: "json" };
import { advise, PifactorError, quote, readQuantity, schemaProblems } from "../../core/index.js";
import type { BlockFields, Design, DesignBlock, Inputs } from "./design.js";
import { designBlocks } from "./load.js";
import { asOneUnit, checkDesign } from "./read.js";

/** The numbers of a block that can be varied, and the unit of each. */
const UNITS = new Map(
  Object.entries({
    ...{
      mttr: "h",
      testInterval: "h",
      mtbf: "h",
      temperature: "degC",
      quantity: "count",
      need: "count",
      crews: "count",
    },
    ...{
      rate: "ratio",
      fit: "ratio",
      duty: "ratio",
      unreliability: "ratio",
      switchFailure: "ratio",
      switchRate: "ratio",
    },
    ...{ "strength.mean": "ratio", "strength.sd": "ratio", "stress.mean": "ratio", "stress.sd": "ratio" },
  }),
);
/** Without a block's name, these change wherever they are stated, or else on the whole system. */
const EVERYWHERE = ["mttr", "testInterval", "switchFailure", "switchRate", "crews", "need", "duty"];
const RATES = ["rate", "fit", "mtbf"];

type Value = string | number;

const numberIn = (value: Value, unit: string): number =>
  typeof value === "number" ? value : readQuantity(value, unit);

function check(document: object, what: string, value: Value): void {
  const [problem] = schemaProblems(schema, {
    file: "",
    value: { format: 1, block: {}, ...document },
    placeOf: () => ({}),
  });
  if (problem !== undefined) throw new PifactorError("out-of-range", `${what} cannot be ${value}: ${problem.message}`);
}

export function hoursOf(value: Value): number {
  const hours = numberIn(value, "h");
  check({ hours }, "hours", value);
  return hours;
}

function changesOf({ kind, fields }: DesignBlock, field: string, value: Value): BlockFields {
  const unit = UNITS.get(field);
  if (field === "environment") return { environment: String(value) };
  if (unit === undefined) {
    return kind === "model"
      ? { inputs: { ...fields.inputs, [field]: value } }
      : { set: { ...fields.set, [field]: value } };
  }
  const [key = "", part] = field.split(".");
  const number = numberIn(value, unit);
  if (RATES.includes(key) && RATES.includes(kind)) {
    return { rate: undefined, fit: undefined, mtbf: undefined, [key]: number };
  }
  if ((part !== undefined || key === "unreliability" || RATES.includes(key)) && !(key in fields)) {
    throw new PifactorError("bad-block", `The block ${quote(fields.name)} has no ${key} to vary.`);
  }
  if (part === undefined) return { [key]: number };
  const { variance, ...normal } = fields[key as "strength" | "stress"] ?? {};
  return { [key]: { ...normal, ...(part === "mean" && variance !== undefined && { variance }), [part]: number } };
}

/** A block's field as the file spells it, in whatever case it was typed. */
const spelt = (field: string): string =>
  [...UNITS.keys(), "environment"].find((each) => each.toLowerCase() === field.toLowerCase()) ?? field;

/** Which blocks a variable changes, and their field. Undefined if it is an input of models. */
function aimOf(root: DesignBlock, variable: string): { blocks: DesignBlock[]; field: string } | undefined {
  const blocks = designBlocks(root);
  const whole = spelt(variable);
  if (EVERYWHERE.includes(whole)) {
    const stating = blocks.filter(({ fields }) => fields[whole as keyof BlockFields] != null);
    return { blocks: stating.length > 0 ? stating : [root], field: whole };
  }
  const names = [...new Set(blocks.flatMap(({ fields }) => fields.name ?? []))].sort((a, b) => b.length - a.length);
  const name = names.find((each) => variable.toLowerCase().startsWith(`${each.toLowerCase()}.`));
  if (name !== undefined) {
    return {
      blocks: blocks.filter(({ fields }) => fields.name === name),
      field: spelt(variable.slice(name.length + 1)),
    };
  }
  const field = [...UNITS.keys()].find((each) => `.${variable}`.endsWith(`.${each}`));
  if (field === undefined) return undefined;
  const written = variable.slice(0, -field.length).replace(/\.$/, "");
  throw new PifactorError("unknown-name", `Name a block, as in NAME.${field}. ${advise(written, names)}`);
}

/** The changed blocks, and those of the values that are inputs of models. */
export function varyDesign(
  design: Design,
  values: Readonly<Record<string, Value>>,
): { root: DesignBlock; inputs: Inputs } {
  let { root } = design;
  const inputs: Inputs = {};
  for (const [variable, value] of Object.entries(values)) {
    const aim = aimOf(root, variable);
    if (aim === undefined) {
      inputs[variable] = value;
      continue;
    }
    const change = (block: DesignBlock): DesignBlock => {
      const changes = aim.blocks.includes(block) ? changesOf(block, aim.field, value) : undefined;
      if (changes !== undefined) check({ block: changes }, variable, value);
      return { ...block, fields: { ...block.fields, ...changes }, blocks: block.blocks.map(change) };
    };
    root = change(root);
  }
  checkDesign(root, design.main);
  return { root: asOneUnit(root), inputs };
}
