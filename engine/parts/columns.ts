/** What each column of a parts list is: one of the list's own, a failure mode, or an input of some model. */
import { AMBIENT, advise, ENVIRONMENT, PifactorError, quote, type Sheet } from "../core/index.js";
import { LIST_COLUMNS } from "../packs/index.js";

const OWN = new Map(
  Object.entries(LIST_COLUMNS).flatMap(([name, others]) => [name, ...others].map((other) => [other, name])),
);
/** For people: read past without a warning, unless a model has an input of that name. */
const REMARKS = [
  ..."note notes comment comments remark remarks item value footprint part_number mpn manufacturer".split(" "),
  ..."supplier vendor distributor datasheet url link price unit_price cost".split(" "),
];
/** Columns may be named as the flags are. */
const CONDITIONS = new Map(Object.entries({ env: ENVIRONMENT, ambient: AMBIENT, ambient_temperature: AMBIENT }));
const MODE = "mode:";

export const OWN_COLUMNS = Object.keys(LIST_COLUMNS);

export interface ListColumn {
  index: number;
  /** As the file has it. */
  header: string;
  /** In lower case, with _ for spaces and without the unit. */
  name: string;
  unit: string | undefined;
  kind: "own" | "mode" | "remark" | "input";
}

export function columnOfHeader(header: string, index = 0): ListColumn {
  const [, bare = header, unit] = /^(.{1,200}?)\s?[([]([^()[\]]{1,40})[)\]]$/.exec(header.normalize("NFKC")) ?? [];
  const lower = bare.trim().toLowerCase().replace(/[.:]$/, "");
  if (lower.startsWith(MODE)) return { index, header, name: lower.slice(MODE.length).trim(), unit, kind: "mode" };
  const name = lower.replace(/[\s-]+/g, "_");
  const kind = OWN.has(name) ? "own" : REMARKS.includes(name) || name.startsWith("#") ? "remark" : "input";
  return {
    index,
    header,
    name: OWN.get(name) ?? CONDITIONS.get(name) ?? name,
    unit: unit === "s" && kind === "own" ? undefined : unit?.trim(),
    kind,
  };
}

/** The header with the user's names in place of the file's. */
export function renameColumns(
  { file, header, headerLine }: Sheet,
  names: Readonly<Record<string, string>> = {},
): string[] {
  const renamed = [...header];
  const find = (name: string): number => header.findIndex((cell) => cell.toLowerCase() === name.toLowerCase());
  for (const [from, to] of Object.entries(names)) {
    // Written the other way round, it is just as plain.
    const [index, name] = find(from) >= 0 ? [find(from), to] : [find(to), from];
    if (index < 0) {
      const message = `There is no column ${quote(from)} to read as ${to}. ${advise(from, header.filter(Boolean))}`;
      throw new PifactorError("unknown-column", message, { file, line: headerLine });
    }
    renamed[index] = name;
  }
  return renamed;
}

export function columnsOf({ file, header, headerLine }: Sheet): ListColumn[] {
  const columns = header.map(columnOfHeader);
  const seen = new Map<string, ListColumn>();
  for (const column of columns.filter(({ kind, name }) => kind !== "remark" && name !== "")) {
    const other = seen.get(`${column.kind} ${column.name}`);
    // One input may have a column for each of two units, as long as a line fills only one.
    if (other !== undefined && (column.kind !== "input" || other.unit === column.unit)) {
      const message = `The columns ${quote(other.header)} and ${quote(column.header)} are both ${column.name}. Keep one.`;
      throw new PifactorError("duplicate-column", message, { file, line: headerLine, column: column.header });
    }
    seen.set(`${column.kind} ${column.name}`, column);
  }
  return columns;
}
