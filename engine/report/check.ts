/** The outcome of `check`, in a few lines for each handbook. */
import type { CheckReport } from "../analysis/check/check.js";
import { count, nameHandbook } from "./words.js";

function formatReport({ handbook, models, tables, examples, modelsWithoutExample, problems }: CheckReport): string {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const tested =
    modelsWithoutExample.length === 0
      ? "Every model has an example."
      : `No example: ${modelsWithoutExample.join(", ")}.`;
  return [
    nameHandbook(handbook),
    `  ${count(models, "model")}, ${count(tables, "table")}. ${examples.run - examples.failed} of ${count(examples.run, "example")} pass. ${tested}`,
    `  ${count(errors, "error")}, ${count(problems.length - errors, "warning")}.`,
  ].join("\n");
}

export function formatCheck(reports: readonly CheckReport[], passed: boolean): string {
  return [...reports.map(formatReport), passed ? "Check passed." : "Check failed."].join("\n");
}
