/** Names what was stated for a prediction and had no effect on it: cells, whole columns and settings. */
import { addTo, type Handbook, listSome } from "../core/index.js";
import type { ColumnUse, PartsList } from "../parts/index.js";
import { modelsOf, takes } from "./options.js";
import { columnsOfProfile } from "./profile/profile.js";
import { asColumn } from "./profile/rate.js";
import type { NumericOptions, PartResult, PredictOptions } from "./types.js";

const MOST_LINES = 4;

/** The lines on which each input was stated in vain. What was read out of a description is nobody's statement. */
function unusedCells({ columns }: PartsList, results: readonly PartResult[]): Map<string, number[]> {
  const stated = columns && new Set(columns.map(({ as }) => as));
  const lines = new Map<string, number[]>();
  for (const result of results) {
    if (result.unused === undefined) continue;
    const names = result.unused.filter((name) => stated?.has(name) ?? true);
    result.unused = names.length > 0 ? names : undefined;
    for (const name of names) addTo(lines, name, result.line);
  }
  return lines;
}

function onLines([name, lines]: [string, number[]]): string {
  return `${name} (line${lines.length > 1 ? "s" : ""} ${listSome(lines.map(String), MOST_LINES)})`;
}

/** The settings and the profile's columns that no rate read, and that no unrated line may be meant for. */
export function idleSettings(
  handbook: Handbook,
  results: readonly Pick<PartResult, "model" | "status">[],
  { settings = {}, profile }: NumericOptions,
  used: ReadonlySet<string>,
): string[] {
  const unrated = modelsOf(
    handbook,
    results.filter(({ status }) => status === "unrated"),
  );
  const isOpen = (name: string): boolean => unrated.some((model) => takes(model, name));
  const flags = Object.keys(settings).filter(
    (name) => settings[name] !== undefined && !used.has(name) && !isOpen(name),
  );
  const columns = columnsOfProfile(profile).filter((name) => !used.has(asColumn(name)) && !isOpen(name));
  // A column that no model has gets a warning instead.
  const all = columns.length === 0 ? [] : modelsOf(handbook, results);
  const known = columns.filter((name) => all.some((model) => takes(model, name)));
  return [...flags, ...known.map((name) => `the profile's ${name}`)];
}

export function noteOfSettings(idle: readonly string[]): string[] {
  return idle.length === 0 ? [] : [`Set, but of no effect on any rate: ${idle.join(", ")}.`];
}

export function accountOf(
  list: PartsList,
  results: readonly PartResult[],
  { mode }: PredictOptions,
  idle: readonly string[],
): { columns: ColumnUse[] | undefined; notes: string[] } {
  const cells = unusedCells(list, results);
  const isRead = (name: string): boolean =>
    list.parts.some(({ inputs }, at) => inputs?.[name] !== undefined && !results[at]?.unused?.includes(name));
  const isIdle = ({ as = "" }: ColumnUse): boolean =>
    as.startsWith("mode:") ? as !== `mode:${mode?.toLowerCase()}` : cells.has(as) && !isRead(as);
  const columns = list.columns?.map((column): ColumnUse => (isIdle(column) ? { ...column, status: "unused" } : column));
  const notes =
    cells.size === 0 ? [] : [`Stated, but of no effect on the rate: ${[...cells].map(onLines).join(", ")}.`];
  return { columns, notes: [...notes, ...noteOfSettings(idle)] };
}
