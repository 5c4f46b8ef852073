/** The rules of a system file that its schema cannot word well. */
import { advise, type Problem, quote, refuseIfAny, sum, toProblem } from "../../core/index.js";
import {
  type BlockFields,
  type BlockPlace,
  type BlockSpec,
  type DiagramBlock,
  everyBlock,
  GROUPS,
  LEAVES,
  refusalAt,
  type SystemFile,
  warningAt,
} from "./diagram.js";

const KINDS = [...LEAVES, ...GROUPS, "system", "use"] as const;

const BELONGS_TO: Partial<Record<keyof BlockFields, readonly DiagramBlock["kind"][]>> = {
  need: ["parallel", "standby"],
  crews: ["parallel", "standby"],
  switchFailure: ["standby"],
  switchRate: ["standby"],
  sheet: ["parts"],
  assembly: ["parts"],
  inputs: ["model"],
  stress: ["strength"],
};

/** For a block whose figure is given outright, these would seem to matter and would not. */
const FOR_MODELS = ["environment", "temperature", "set", "mode"] as const;
const FOR_RATES = ["duty", "mttr"] as const;

export function kindOf(spec: BlockSpec, place: BlockPlace): (typeof KINDS)[number] {
  const [kind, other] = KINDS.filter((each) => spec[each] !== undefined);
  if (kind === undefined && spec.stress !== undefined) {
    throw refusalAt(place, "bad-block", "This block has a stress and no strength. Add one.");
  }
  if (kind === undefined) {
    throw refusalAt(place, "bad-block", `This block does not say what it is. Give it one of: ${KINDS.join(", ")}.`);
  }
  if (other !== undefined) {
    throw refusalAt(place, "bad-block", `This block has both ${kind} and ${other}. Make it two blocks in a series.`);
  }
  return kind;
}

function checkFields({ kind, fields, place, blocks }: DiagramBlock, main: SystemFile): void {
  const bad = (message: string): Error => refusalAt(place, "bad-block", message);
  for (const [field, kinds] of Object.entries(BELONGS_TO)) {
    if (field in fields && !kinds.includes(kind))
      throw bad(`${field} goes with ${kinds.join(" or ")}, not with ${kind}.`);
  }
  const { need = 0, phases = [] } = fields;
  const units = sum(blocks.map((block) => block.fields.quantity ?? 1));
  if (need > units) throw bad(`need is ${need}, but the group has only ${units}. Lower it, or add units.`);
  for (const side of kind === "strength" ? (["strength", "stress"] as const) : []) {
    const normal = fields[side];
    if (normal === undefined) throw bad("This block has a strength and no stress. Add one.");
    if ("sd" in normal === "variance" in normal)
      throw bad(`Give the ${side} either sd or variance; 0 if it does not vary.`);
  }
  const names = (main.spec.phases ?? []).map(({ name }) => name);
  const unknown = phases.find((phase) => !names.includes(phase));
  if (unknown === undefined) return;
  throw refusalAt(place, "unknown-phase", `${main.file} has no phase ${quote(unknown)}. ${advise(unknown, names)}`);
}

function fieldsWithoutEffect({ kind, fields, blocks }: DiagramBlock): string[] {
  if (blocks.length > 0 || kind === "parts" || kind === "model") return [];
  const isOneOff = kind === "strength" || kind === "unreliability";
  return [...FOR_MODELS, ...(isOneOff ? FOR_RATES : [])].filter((field) => fields[field] != null);
}

/** Refuses the blocks whose fields do not fit together, and returns the warnings. A place is named once, however often it is used. */
export function checkDiagram(root: DiagramBlock, main: SystemFile): Problem[] {
  const problems = new Map<string, Problem>();
  for (const block of everyBlock(root)) {
    const key = JSON.stringify([block.place.file, block.place.path]);
    if (problems.has(key)) continue;
    try {
      checkFields(block, main);
      const idle = fieldsWithoutEffect(block).join(" and ");
      const message = `This block's figure is given outright, so it is the same whatever its ${idle}.`;
      if (idle !== "") problems.set(key, warningAt(block.place, "no-effect", message));
    } catch (error) {
      problems.set(key, toProblem(error));
    }
  }
  refuseIfAny([...problems.values()]);
  return [...problems.values()];
}

export function checkMission({ spec, placeOf }: SystemFile): void {
  const names = (spec.phases ?? []).map(({ name }) => name);
  const repeated = names.findIndex((name, index) => names.indexOf(name) < index);
  if (repeated < 0) return;
  const message = `Two phases are called ${quote(names[repeated])}. Give each its own name.`;
  throw refusalAt(placeOf(["phases", repeated]), "duplicate-key", message);
}
