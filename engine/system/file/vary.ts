/** Changes a system's blocks for one point of a sweep, under the same rules as its file. */
import {
  advise,
  type Inputs,
  PifactorError,
  quote,
  readQuantity,
  schemaProblems,
  systemSchema,
} from "../../core/index.js";
import { checkDiagram } from "./checks.js";
import { type BlockFields, type Diagram, type DiagramBlock, everyBlock, type NormalSpec } from "./diagram.js";
import { FIELD_UNITS } from "./quantities.js";
import { asOneUnit } from "./read.js";

const RATES = ["rate", "fit", "mtbf"];
const NORMALS = ["strength.mean", "strength.sd", "stress.mean", "stress.sd"];
const COUNTS = ["quantity", "need", "crews"];
/** The numbers of a block that can be varied. */
const NUMBERS = [
  ..."mttr testInterval temperature duty unreliability switchFailure switchRate".split(" "),
  ...RATES,
  ...COUNTS,
  ...NORMALS,
];
/** Without a block's name, these change wherever they are stated, or else on the whole system. */
const EVERYWHERE = ["mttr", "testInterval", "switchFailure", "switchRate", "crews", "need", "duty"];

const numberIn = (value: string | number, unit: string): number =>
  typeof value === "number" ? value : readQuantity(value, unit);

function checkValue(fields: object, what: string, value: string | number): void {
  const system = { format: 1, block: {}, ...fields };
  const [problem] = schemaProblems(systemSchema, { file: "", value: system, placeOf: () => ({}) });
  if (problem !== undefined) throw new PifactorError("out-of-range", `${what} cannot be ${value}: ${problem.message}`);
}

export function hoursOf(value: string | number): number {
  const hours = numberIn(value, "h");
  checkValue({ hours }, "hours", value);
  return hours;
}

function changesOf({ kind, fields }: DiagramBlock, field: string, value: string | number): BlockFields {
  if (field === "environment") return { environment: String(value) };
  const plain = COUNTS.includes(field) ? "count" : "ratio";
  const unit = NUMBERS.includes(field) ? (FIELD_UNITS[field] ?? plain) : undefined;
  if (unit === undefined && kind === "model") return { inputs: { ...fields.inputs, [field]: value } };
  if (unit === undefined) return { set: { ...fields.set, [field]: value } };
  const [key = "", part] = field.split(".");
  const number = numberIn(value, unit);
  if (RATES.includes(key) && RATES.includes(kind)) {
    return { rate: undefined, fit: undefined, mtbf: undefined, [key]: number };
  }
  if ([...RATES, ...NORMALS, "unreliability"].includes(field) && !(key in fields)) {
    throw new PifactorError("bad-block", `The block ${quote(fields.name)} has no ${key} to vary.`);
  }
  if (part === undefined) return { [key]: number };
  const { mean, sd, variance } = fields[key as "strength" | "stress"] as NormalSpec;
  if (part === "sd") return { [key]: { mean, sd: number } };
  return { [key]: sd === undefined ? { mean: number, variance } : { mean: number, sd } };
}

/** A block's field as the file spells it, in whatever case it was typed. */
const spelt = (field: string): string =>
  [...NUMBERS, "environment"].find((each) => each.toLowerCase() === field.toLowerCase()) ?? field;

/** Which blocks a variable changes, and their field. Undefined if it is an input of models. */
function findVaried(root: DiagramBlock, variable: string): { blocks: DiagramBlock[]; field: string } | undefined {
  const blocks = everyBlock(root);
  const whole = spelt(variable);
  if (EVERYWHERE.includes(whole)) {
    const stating = blocks.filter(({ fields }) => fields[whole as keyof BlockFields] != null);
    return { blocks: stating.length > 0 ? stating : [root], field: whole };
  }
  const names = [...new Set(blocks.flatMap(({ fields }) => fields.name ?? []))].sort((a, b) => b.length - a.length);
  const name = names.find((each) => variable.toLowerCase().startsWith(`${each.toLowerCase()}.`));
  if (name !== undefined) {
    const named = blocks.filter(({ fields }) => fields.name === name);
    return { blocks: named, field: spelt(variable.slice(name.length + 1)) };
  }
  const field = NUMBERS.find((each) => `.${variable}`.endsWith(`.${each}`));
  if (field === undefined) return undefined;
  const written = variable.slice(0, -field.length).replace(/\.$/, "");
  throw new PifactorError("unknown-name", `Name a block, as in NAME.${field}. ${advise(written, names)}`);
}

/** The changed blocks, and those of the values that are inputs of models. */
export function varyDiagram(
  diagram: Diagram,
  values: Readonly<Record<string, string | number>>,
): { root: DiagramBlock; inputs: Inputs } {
  let { root } = diagram;
  const inputs: Record<string, string | number> = {};
  for (const [variable, value] of Object.entries(values)) {
    const varied = findVaried(root, variable);
    if (varied === undefined) {
      inputs[variable] = value;
      continue;
    }
    const change = (block: DiagramBlock): DiagramBlock => {
      const changes = varied.blocks.includes(block) ? changesOf(block, varied.field, value) : undefined;
      if (changes !== undefined) checkValue({ block: changes }, variable, value);
      return { ...block, fields: { ...block.fields, ...changes }, blocks: block.blocks.map(change) };
    };
    root = change(root);
  }
  checkDiagram(root, diagram.main);
  return { root: asOneUnit(root), inputs };
}
