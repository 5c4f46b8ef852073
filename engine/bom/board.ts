/** The board and its solder joints, worked out from the pins of the parts by board.csv. */
import { contains, type Handbook, type Interval, PifactorError, type Problem, readInterval } from "../core/index.js";
import type { Part } from "../parts/index.js";
import type { Land } from "./land.js";
import { readSettings, type Setting, toModelled } from "./settings.js";
import { FOLDER, type RuleRow, readOrRefuse, readTable } from "./tables.js";
import type { Weights } from "./weights.js";

/** As an input's value, the number of joints with the row's mounting. */
export const JOINTS = "{joints}";

interface BoardRule {
  source: RuleRow;
  mounting: string;
  /** The pins of the largest part with that mounting. */
  mostPins: Interval | undefined;
  description: string;
  model: string;
  settings: Setting[];
}

export function readBoardRules(handbook: Handbook, problems: Problem[]): BoardRule[] {
  return readTable(handbook, "board", problems, (row) => ({
    source: row,
    mounting: row.cell("mounting").toLowerCase(),
    mostPins: row.read("most_pins", (cell) => readInterval(cell, row.decimal)),
    description: row.cell("description"),
    model: row.cell("model"),
    settings: row.read("inputs", (cell) => readSettings(cell, row.cell("reason"))),
  }));
}

function counting(setting: Setting, joints: number, weights: Weights): Setting {
  if (setting.value !== JOINTS) return setting;
  const plausible = [weights["least-joints"], weights["most-joints"]].map((share) => Math.ceil(joints * share));
  return { ...setting, value: joints, plausible, reason: "Counted from the pins of the parts, without vias" };
}

/** One more line for each mounting on each assembly, numbered on from the file's last. */
export function boardParts(
  handbook: Handbook,
  parts: readonly Part[],
  lands: ReadonlyMap<number, Land>,
  weights: Weights,
): { parts: Part[]; notes: string[] } {
  const rules = readOrRefuse(handbook, readBoardRules);
  const usual = rules.at(-1)?.mounting;
  if (usual === undefined) {
    const message = `The handbook ${handbook.id} has no ${FOLDER}/board.csv, so --with-board cannot be used with it.`;
    throw new PifactorError("no-bom-tables", message);
  }
  const sums = new Map<string, { assembly: string | undefined; mounting: string; joints: number; mostPins: number }>();
  let guessed = 0;
  for (const { line = 0, skip, quantity = 1, assembly, inputs } of parts) {
    if (skip !== undefined) continue;
    const land = lands.get(line);
    const pins = Number(inputs?.pins) || (land?.pins ?? weights["usual-pins"]);
    const mounting = land?.mounting ?? usual;
    if (land?.mounting === undefined) guessed += quantity;
    const key = `${mounting} ${assembly}`;
    const { joints = 0, mostPins = 0 } = sums.get(key) ?? {};
    sums.set(key, { assembly, mounting, joints: joints + pins * quantity, mostPins: Math.max(mostPins, pins) });
  }
  const firstLine = parts.reduce((last, { line = 0 }) => Math.max(last, line), 0) + 1;
  const added = [...sums.values()].map(({ assembly, mounting, joints, mostPins }, index): Part => {
    const rule = rules.find(
      (other) => other.mounting === mounting && (!other.mostPins || contains(other.mostPins, mostPins)),
    );
    const about = { line: firstLine + index, refs: [], quantity: 1, family: "board", ...(assembly && { assembly }) };
    if (rule === undefined) {
      const message = `No row of ${FOLDER}/board.csv is for ${mounting} parts of ${mostPins} pins. Add one.`;
      return { ...about, problem: { severity: "error", code: "no-model", message } };
    }
    const settings = rule.settings.map((setting) => counting(setting, joints, weights));
    const description = `${rule.description} (${joints} joints)`;
    return { ...about, description, rule: rule.source.cite(), ...toModelled(rule.model, settings) };
  });
  const notes = [
    "The board and its solder joints are added after the last line, from the pins of the parts. Each joint counts once, in the board's model; vias are left out.",
  ];
  if (guessed > 0)
    notes.push(`The footprints of ${guessed} of the parts do not tell how they are mounted: they count as ${usual}.`);
  return { parts: added, notes };
}
