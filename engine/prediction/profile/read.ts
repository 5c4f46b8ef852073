/** A table of phases as a use profile. */
import { at, PifactorError, readNumber, refuseIfAny, type Sheet, withDecimalPoint } from "../../core/index.js";
import { columnOfHeader } from "../../parts/index.js";
import { checkPhaseCount, columnMeantBy, HOURS, OPERATING, type Profile, phaseOf } from "./profile.js";

const nameOf = (header: string): string => columnMeantBy(columnOfHeader(header).name);

export const isProfileHeader = (cell: string): boolean => ["phase", HOURS, OPERATING].includes(nameOf(cell));

export function readProfile({ file, header, headerLine, rows, decimal }: Sheet): Profile {
  const place = { file, line: headerLine };
  const columns = header
    .map((title, index) => ({ ...columnOfHeader(title), name: nameOf(title) || `column ${index + 1}`, title, index }))
    .filter(({ kind, name }) => kind !== "remark" && name !== "description" && name !== "source");
  const names = columns.map(({ name }) => name);
  if (!names.includes(HOURS)) {
    const message = 'A profile needs a column "hours", beside "phase", "operating" and any inputs. Add it.';
    throw new PifactorError("missing-column", message, place);
  }
  const twice = columns.find(({ name }, position) => names.indexOf(name) < position);
  if (twice !== undefined)
    throw new PifactorError("duplicate-input", `${twice.name} is in two columns. Keep one.`, {
      ...place,
      column: twice.title,
    });
  checkPhaseCount(rows.length, place);
  refuseIfAny(rows.flatMap(({ problem }) => problem ?? []));
  const phases = rows.map(({ line, cells }, position) => {
    const values = columns.map(({ name, unit, title, index }) => {
      const cell = cells[index] ?? "";
      if (name === "phase") return [name, cell];
      const text = at({ file, line, column: title }, () => withDecimalPoint(cell.replace(/^[-\u2013]$/, ""), decimal));
      return [name, unit !== undefined && readNumber(text) !== undefined ? `${text} ${unit}` : text];
    });
    return phaseOf(Object.fromEntries(values), position, { file, line });
  });
  return { file, phases };
}
