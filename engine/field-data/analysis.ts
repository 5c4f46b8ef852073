/** What every analysis of field data returns. */
import type { Handbook, Problem } from "../core/index.js";
import type { RecordTable } from "./records/table.js";

export interface FieldAnalysis {
  /** As the command's schema describes it. */
  json: { problems: Problem[] };
  text(): string;
  csv?(): string;
  /** The files that no output may replace. */
  files: string[];
}

/** Adds to a result the identity of its data, and the warnings from reading it. */
export function describeData<Result extends object>(
  { file, hash, where, problems }: Pick<RecordTable, "file" | "hash" | "where" | "problems">,
  result: Result & { problems?: readonly Problem[] },
  otherFiles: readonly string[] = [],
): Pick<FieldAnalysis, "json" | "files"> {
  const all = [...problems, ...(result.problems ?? []).map((problem) => ({ file, ...problem }))];
  const json = { ...result, data: { file, sha256: hash, where }, problems: all };
  return { json, files: [file, ...otherFiles] };
}

export function citeHandbook(handbook: Handbook | undefined): object | undefined {
  return handbook && { id: handbook.id, revision: handbook.revision, digest: handbook.digest };
}
