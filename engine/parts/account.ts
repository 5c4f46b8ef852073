/** The account of a file's columns: each that has values is used, is for people, or is named as unused. */
import type { Sheet } from "../core/index.js";

export interface ColumnUse {
  /** As the file has it. */
  header: string;
  status: "used" | "for-people" | "unused";
  /** What it was read as, such as `ref` or the name of an input. */
  as?: string;
}

export function hasValues({ rows }: Pick<Sheet, "rows">, index: number): boolean {
  return rows.some(({ cells }) => cells[index]);
}

/** A column without a name is known by its number. */
export function titleOf(header: string, index: number): string {
  return header === "" ? `column ${index + 1}` : header;
}

const HEADINGS = { used: "Columns used", "for-people": "Columns for people", unused: "Columns not used" } as const;

/** A heading and a list for each status that some column has. */
export function describeColumns(columns: readonly ColumnUse[] = []): [heading: string, names: string][] {
  const nameOf = ({ header, status, as }: ColumnUse): string =>
    status !== "used" || as === undefined || as === header.toLowerCase() ? header : `${header} as ${as}`;
  return Object.entries(HEADINGS).flatMap(([status, heading]): [string, string][] => {
    const names = columns.filter((column) => column.status === status).map(nameOf);
    return names.length === 0 ? [] : [[heading, names.join(", ")]];
  });
}
