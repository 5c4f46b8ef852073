/** A use profile: the phases of a product's life, as a file or a program states them. */
import {
  AMBIENT,
  at,
  ENVIRONMENT,
  HOURS_A_YEAR,
  type Inputs,
  PifactorError,
  type Place,
  type Problem,
  quote,
  readQuantity,
  readTruth,
  sum,
  type Value,
} from "../../core/index.js";

export const HOURS = "hours";
export const OPERATING = "operating";
const MOST_PHASES = 1000;
const MOST_HOURS = 1e15;

/** `phase`, `hours`, perhaps `operating`, and any inputs. */
export type ProfileRow = Inputs;

export interface UsePhase {
  name: string;
  hours: number;
  operating: boolean;
  /** Its other cells. */
  settings: Inputs;
  line?: number;
}

export interface Profile {
  file?: string;
  /** SHA-256 of the file. */
  hash?: string;
  phases: readonly UsePhase[];
  problems?: readonly Problem[];
}

const SPELLINGS = new Map([
  ...["temp", "temperature", "ambient", "ambient_temperature"].map((name) => [name, AMBIENT] as const),
  ...["on", "powered"].map((name) => [name, OPERATING] as const),
  ["env", ENVIRONMENT],
  ["name", "phase"],
  ["duration", HOURS],
]);

export const columnMeantBy = (name: string): string => SPELLINGS.get(name.toLowerCase()) ?? name.toLowerCase();

function hoursIn(cell: Value | undefined): number {
  const hours = typeof cell === "string" ? readQuantity(cell, "h") : cell;
  if (typeof hours === "number" && hours > 0 && hours <= MOST_HOURS) return hours;
  throw new PifactorError("bad-number", "A phase needs its hours: a number above 0, and at most 1e15.");
}

function isOperatingBy(cell: Value | undefined): boolean {
  const truth = cell === undefined ? 1 : readTruth(String(cell));
  if (truth === 0 || truth === 1) return truth === 1;
  throw new PifactorError("bad-type", `${quote(cell)} does not say whether the phase is operating. Write yes or no.`);
}

export function phaseOf(row: ProfileRow, position: number, place: Place): UsePhase {
  const cells = new Map<string, Value>();
  for (const [column, value] of Object.entries(row)) {
    const name = columnMeantBy(column);
    if (value === undefined || value === "") continue;
    if (cells.has(name))
      throw new PifactorError("duplicate-input", `${name} is stated twice. Keep one.`, { ...place, column });
    cells.set(name, value);
  }
  const { phase = `phase ${position + 1}`, hours, operating, ...settings } = Object.fromEntries(cells);
  return {
    name: String(phase),
    hours: at({ ...place, column: HOURS }, () => hoursIn(hours)),
    operating: at({ ...place, column: OPERATING }, () => isOperatingBy(operating)),
    settings,
    ...(place.file !== undefined && { line: place.line }),
  };
}

export function checkPhaseCount(count: number, place: Place): void {
  if (count === 0)
    throw new PifactorError("empty-list", "The profile has no phases. Add a row for each.", { ...place });
  if (count > MOST_PHASES)
    throw new PifactorError("too-large", `A profile may have ${MOST_PHASES} phases. Join those that are alike.`, {
      ...place,
    });
}

export function profileOfDuty(duty: number, hours = HOURS_A_YEAR): Profile {
  const phases = [
    { name: OPERATING, hours: hours * duty, operating: true, settings: {} },
    { name: "idle", hours: hours * (1 - duty), operating: false, settings: {} },
  ];
  return { phases: phases.filter((phase) => phase.hours > 0) };
}

export function readDuty(given: number | string): number {
  const duty = typeof given === "string" ? readQuantity(given, "ratio") : given;
  if (duty > 0 && duty <= 1) return duty;
  throw new PifactorError("bad-number", "The duty must be above 0 and at most 1, as in 0.25 or 25%.");
}

/** The options `profile` and `duty` as one profile. */
export function profileFrom(given?: Profile | readonly ProfileRow[], duty?: number | string): Profile | undefined {
  if (given !== undefined && duty !== undefined)
    throw new PifactorError("usage", "A profile says which hours are operating, so it takes no duty. Keep one.");
  if (given === undefined) return duty === undefined ? undefined : profileOfDuty(readDuty(duty));
  if (Array.isArray((given as Profile)?.phases)) return given as Profile;
  if (!Array.isArray(given))
    throw new PifactorError("usage", "Give the profile as an array of rows, or as loadProfile gives it. Await that.");
  checkPhaseCount(given.length, {});
  return { phases: given.map((row, position) => phaseOf({ ...row }, position, { line: position + 1 })) };
}

export function cellsOfPhase({ settings, hours, operating }: UsePhase): Inputs {
  return { ...settings, [HOURS]: hours, [OPERATING]: operating };
}

export const hoursOf = (phases: readonly UsePhase[]): number => sum(phases.map(({ hours }) => hours));

/** The share of the hours that are operating. */
export function dutyOf({ phases }: Profile): number {
  return hoursOf(phases.filter(({ operating }) => operating)) / hoursOf(phases);
}

export function columnsOfProfile(profile: Profile | undefined): string[] {
  return [...new Set(profile?.phases.flatMap(({ settings }) => Object.keys(settings)))];
}

export function withoutColumns<Some extends Profile>(profile: Some, names: readonly string[]): Some {
  const kept = (settings: Inputs): Inputs =>
    Object.fromEntries(Object.entries(settings).filter(([name]) => !names.includes(name)));
  return { ...profile, phases: profile.phases.map((phase) => ({ ...phase, settings: kept(phase.settings) })) };
}
