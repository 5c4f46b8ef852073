/** Problems as lines for a terminal: the place, the cause, what to do, and the code. */
import { listSome, type Problem } from "../core/index.js";
import { printable } from "./columns.js";

const MOST_SHOWN = 200;

function formatProblem({ file, line, column, severity, message, code }: Problem): string {
  const place = [file, line].filter((part) => part !== undefined).join(":");
  const lead = [place, severity, column === undefined ? "" : `column ${column}`].filter(Boolean).join(": ");
  return printable(`${lead}: ${message} [${code}]`);
}

/** The same problem on many lines of a file is said once, with the other lines after it. */
export function formatProblems(problems: readonly Problem[]): string {
  const groups = new Map<string, { first: Problem; lines: string[] }>();
  for (const problem of problems) {
    const key = [problem.file, problem.column, problem.message].join("\0");
    const group = groups.get(key);
    if (group === undefined) groups.set(key, { first: problem, lines: [] });
    else if (problem.line !== undefined && problem.line !== group.first.line) group.lines.push(String(problem.line));
  }
  const errorsFirst = [...groups.values()].sort((a, b) => a.first.severity.localeCompare(b.first.severity));
  const shown = errorsFirst.slice(0, MOST_SHOWN).map(({ first, lines }) => {
    const also = lines.length > 0 ? `\n  Also on line${lines.length > 1 ? "s" : ""} ${listSome(lines, 20)}.` : "";
    return formatProblem(first) + also;
  });
  if (groups.size > MOST_SHOWN) shown.push(`${groups.size - MOST_SHOWN} more problems; --format json lists them all.`);
  return shown.join("\n");
}
