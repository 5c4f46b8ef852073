/** What every analysis of field data returns. */
import { type Handbook, type Problem, warningAt } from "../core/index.js";
import { LABEL_COLUMNS } from "../packs/index.js";
import { type ColumnUse, columnOfHeader, hasValues, titleOf } from "../parts/index.js";
import { noteOfSettings } from "../prediction/index.js";
import type { RecordColumn, RecordTable } from "./records/table.js";

interface DataAccount extends Pick<RecordTable, "file" | "hash" | "where" | "problems"> {
  columns: readonly ColumnUse[];
  notes: readonly string[];
}

export interface FieldAnalysis {
  /** As the command's schema describes it. */
  json: { data: Pick<DataAccount, "columns" | "notes">; problems: Problem[] };
  text(): string;
  csv?(): string;
  /** The files that no output may replace. */
  files: string[];
}

function useOf({ header, key, index, isRead }: RecordColumn): ColumnUse {
  const title = titleOf(header, index);
  if (isRead) return { header: title, status: "used", as: key };
  const { kind, name } = columnOfHeader(header);
  return { header: title, status: kind === "remark" || LABEL_COLUMNS.includes(name) ? "for-people" : "unused" };
}

/** Once the table is used: what became of its columns, and the warnings. */
function accountOf(table: RecordTable): DataAccount {
  const { file, hash, where, headerLine: line } = table;
  const filled = table.columns.filter(({ index }) => hasValues(table, index));
  const unread = filled.flatMap(({ isRead, ifUnread, name }) =>
    isRead || ifUnread === undefined ? [] : warningAt("unknown-column", ifUnread, { file, line, column: name }),
  );
  const notes = noteOfSettings(table.idleSettings?.() ?? []);
  return { file, hash, where, columns: filled.map(useOf), notes, problems: [...table.problems, ...unread] };
}

/** Adds to a result the identity of its data, and the account of reading it. */
export function describeData<Result extends object>(
  source: RecordTable | DataAccount,
  result: Result & { problems?: readonly Problem[] },
  otherFiles: readonly string[] = [],
): Pick<FieldAnalysis, "json" | "files"> {
  const { file, hash, where, columns, notes, problems } = "rows" in source ? accountOf(source) : source;
  const all = [...problems, ...(result.problems ?? []).map((problem) => ({ file, ...problem }))];
  const json = { ...result, data: { file, sha256: hash, where, columns, notes }, problems: all };
  return { json, files: [file, ...otherFiles] };
}

export function citeHandbook(handbook: Handbook | undefined): object | undefined {
  return handbook && { id: handbook.id, revision: handbook.revision, digest: handbook.digest };
}
