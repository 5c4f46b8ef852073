/** The rules of a system file that its schema cannot word well. */
import { advise, quote } from "../../core/index.js";
import {
  type BlockFields,
  type BlockPlace,
  type BlockSpec,
  type DesignBlock,
  GROUPS,
  LEAVES,
  refusalAt,
  type SystemFile,
} from "./design.js";

const KINDS = [...LEAVES, ...GROUPS, "system", "use"] as const;

const BELONGS_TO: Partial<Record<keyof BlockFields, readonly DesignBlock["kind"][]>> = {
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

export function checkBlock({ kind, fields, place, blocks }: DesignBlock, main: SystemFile): void {
  const refuse = (message: string, code = "bad-block"): never => {
    throw refusalAt(place, code, message);
  };
  for (const [field, kinds] of Object.entries(BELONGS_TO)) {
    if (field in fields && !kinds.includes(kind)) refuse(`${field} goes with ${kinds.join(" or ")}, not with ${kind}.`);
  }
  const units = blocks.reduce((total, block) => total + (block.fields.quantity ?? 1), 0);
  if ((fields.need ?? 0) > units)
    refuse(`need is ${fields.need}, but the group has only ${units}. Lower it, or add units.`);
  for (const side of kind === "strength" ? (["strength", "stress"] as const) : []) {
    const normal = fields[side] ?? refuse("This block has a strength and no stress. Add one.");
    if ("sd" in normal === "variance" in normal)
      refuse(`Give the ${side} either sd or variance; 0 if it does not vary.`);
  }
  const names = (main.spec.phases ?? []).map(({ name }) => name);
  for (const phase of fields.phases ?? []) {
    if (!names.includes(phase))
      refuse(`${main.file} has no phase ${quote(phase)}. ${advise(phase, names)}`, "unknown-phase");
  }
}

/** The block's own fields that change nothing. */
export function idleFields({ kind, fields, blocks }: DesignBlock): string[] {
  if (blocks.length > 0 || kind === "parts" || kind === "model") return [];
  const isOneOff = kind === "strength" || kind === "unreliability";
  return [...FOR_MODELS, ...(isOneOff ? FOR_RATES : [])].filter((field) => fields[field] != null);
}

export function checkMission({ spec, placeOf }: SystemFile): void {
  const names = (spec.phases ?? []).map(({ name }) => name);
  const repeated = names.findIndex((name, index) => names.indexOf(name) < index);
  if (repeated < 0) return;
  const message = `Two phases are called ${quote(names[repeated])}. Give each its own name.`;
  throw refusalAt(placeOf(["phases", repeated]), "duplicate-key", message);
}
