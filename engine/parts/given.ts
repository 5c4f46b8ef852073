/** Parts and options as a program gives them, which no reader of files has checked. */
import {
  type Handbook,
  PifactorError,
  type Problem,
  readNumber,
  toProblem,
  unknownFields,
  warningAt,
} from "../core/index.js";
import { LIST_COLUMNS } from "../packs/index.js";
import { refsIn } from "./designators.js";
import { doubtOfFigure, readFigure, withFigureConverted } from "./figures.js";
import { LABELS, type Part, type PartsList } from "./part.js";

const FIELDS = [
  ..."line model refs quantity rate inputs modes claims skip problem assumptions perhapsCorrected alternative".split(
    " ",
  ),
  ...LABELS,
  ..."value footprint partNumber".split(" "),
];
/** The names of a file's columns, which are not those of the fields. */
const MEANT_FIELDS = {
  ...Object.fromEntries(["ref", ...(LIST_COLUMNS.ref ?? [])].map((name) => [name, "refs"])),
  qty: "quantity",
  fit: "rate, in failures per 10^6 h",
  mtbf: "rate, in failures per 10^6 h",
  environment: "inputs.environment",
};
const MEANT_OPTIONS = {
  env: "settings.environment",
  environment: "settings.environment",
  temp: "settings.ambient_temp",
  temperature: "settings.ambient_temp",
  set: "settings",
  targetMtbf: "targetRate",
};

export function strayOptions(options: object, known: readonly string[], name: string): Problem[] {
  const meanings = known.includes("settings") ? MEANT_OPTIONS : {};
  return unknownFields(options, known, `option of ${name}`, meanings).map((text) => warningAt("unknown-option", text));
}

/** Text in place of a list or a number is read as a cell would be. */
function withTextRead(part: Part): Part {
  const { refs, rate, quantity }: Partial<Record<keyof Part, unknown>> = part;
  if (typeof refs !== "string" && typeof rate !== "string" && typeof quantity !== "string") return part;
  const read = { ...part, refs: typeof refs === "string" ? [refs] : part.refs };
  try {
    if (typeof refs === "string") read.refs = refsIn(refs);
    if (typeof rate === "string") read.rate = readFigure("rate", rate);
    if (typeof quantity === "string") read.quantity = readNumber(quantity) ?? Number.NaN;
    return read;
  } catch (error) {
    return { ...read, problem: toProblem(error) };
  }
}

/** The list as `predict` takes it, with a warning for each field that nothing reads. */
export function checkGiven(given: PartsList | readonly Part[], handbook: Handbook): PartsList {
  const list: PartsList = Array.isArray(given) ? { parts: given } : (given as PartsList);
  if (!Array.isArray(list?.parts)) {
    throw new PifactorError(
      "usage",
      "Give an array of parts, or the list that loadParts or parseParts gives. Await loadParts.",
    );
  }
  const problems = [...(list.problems ?? [])];
  const named = new Set<string>();
  const parts = list.parts.map((part: Part, position) => {
    const line = part.line ?? position + 1;
    for (const message of unknownFields(part, FIELDS, "field of a part", MEANT_FIELDS)) {
      if (!named.has(message)) problems.push(warningAt("unknown-field", message, { line }));
      named.add(message);
    }
    // A file's figures were looked at with their units.
    const doubt = list.columns === undefined && typeof part.rate === "number" && doubtOfFigure("rate", part.rate);
    if (doubt) problems.push(warningAt("unusual-value", doubt, { line, column: "rate" }));
    return withFigureConverted(handbook, withTextRead(part));
  });
  return { ...list, parts, problems };
}
