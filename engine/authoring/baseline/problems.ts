/** Every departure from a handbook's own baseline is an error. */
import { type Catalog, formatNumber, groupBy, listSome, type Place, type Problem, quote } from "../../core/index.js";
import { error } from "../check/lint.js";
import { type BaselineReport, baselineFilesOf, type MovedResult } from "./compare.js";

const ADVICE = "If that is meant, run check --update-baseline.";

function movedProblem(model: string, moved: readonly MovedResult[]): Problem {
  const own = moved.filter(({ value }) => value !== undefined);
  const { file, line } = own.find((result) => result.line !== undefined) ?? own[0] ?? (moved[0] as MovedResult);
  const largest = moved.reduce((most, { value, rate = value }) => Math.max(most, Math.abs(rate?.percent ?? 0)), 0);
  const size = largest > 0 ? `, by up to ${formatNumber(largest, 3)}%` : "";
  const subject = moved.length === 1 ? `1 result of ${model} has` : `${moved.length} results of ${model} have`;
  const place = line === undefined ? { file } : { file, line };
  return error("baseline-moved", `${subject} moved from the baseline${size}. ${ADVICE}`, place);
}

export function baselineProblems(catalog: Catalog, baseline: BaselineReport): Problem[] {
  if (baseline.state !== "own") return [];
  const { moved, newRows, editedModels, newModels, removedModels } = baseline;
  const placeOf = (id: string): Place => ({ file: catalog.modelDocument(id.toLowerCase()).file });
  const outdated = (cause: string, place: Place): Problem => error("baseline-outdated", `${cause}. ${ADVICE}`, place);
  const movedByModel = groupBy(moved, ({ model }) => model);
  return [
    ...[...movedByModel].map(([id, results]) => movedProblem(id, results)),
    ...newRows.map(({ file, line, row, columns }) => {
      const cause = `Row ${quote(row)} is newer than the baseline: no result reads its ${listSome(columns, 5)}`;
      return outdated(cause, { file, line });
    }),
    ...editedModels.map((id) => {
      const cause = `An equation, a limit or a table key of ${id} has changed, though no recorded result moved`;
      return outdated(cause, placeOf(id));
    }),
    ...newModels.map((id) => outdated(`The model ${id} is newer than the baseline`, placeOf(id))),
    ...removedModels.map((id) =>
      outdated(`The baseline has the model ${id}, and the handbook no longer does`, {
        file: baselineFilesOf(catalog).get(id)?.path,
      }),
    ),
  ];
}
