/** Workbooks: numbers as numbers, and text always as a text cell, which no spreadsheet takes for a formula. */

import writeXlsxFile, { type Cell } from "write-excel-file/universal";
import { PifactorError } from "../../core/index.js";
import { clip, figure } from "../words.js";

export type SheetValue = string | number | boolean | undefined;

export interface SheetColumn {
  title: string;
  /** In letters. */
  width?: number;
  /** A number format, such as `0.0%`. It changes what is shown, not the value. */
  format?: string;
  wraps?: boolean;
}

export interface Worksheet {
  name: string;
  columns: readonly SheetColumn[];
  rows: readonly (readonly SheetValue[])[];
  /** The rows, from 0, that no reader may miss. */
  alarming?: (row: number) => boolean;
}

const MOST_ROWS = 1_048_575;
const LONGEST_CELL = 32_767;
const HEADER = { fontWeight: "bold", textColor: "#ffffff", backgroundColor: "#1f5a96" } as const;
const ALARM = { fontWeight: "bold", textColor: "#b3261e" } as const;

function cellOf(value: SheetValue, column: SheetColumn | undefined, isAlarming: boolean): Cell {
  if (value === undefined || value === "") return null;
  const style = { ...(isAlarming && ALARM), ...(column?.wraps && ({ wrap: true, align: "left" } as const)) };
  if (typeof value === "string") return { type: String, value: clip(value, LONGEST_CELL), ...style };
  return { value, ...style, ...(column?.format && { format: column.format }) };
}

export async function formatWorkbook(sheets: readonly Worksheet[]): Promise<Uint8Array> {
  if (sheets.some(({ rows }) => rows.length > MOST_ROWS)) {
    throw new PifactorError("too-large", `A sheet holds at most ${figure(MOST_ROWS)} rows. Use --format csv.`);
  }
  const workbook = writeXlsxFile(
    sheets.map(({ name, columns, rows, alarming }) => ({
      sheet: name,
      stickyRowsCount: 1,
      columns: columns.map(({ title, width }) => ({ width: width ?? Math.max(12, title.length + 2) })),
      data: [
        columns.map(({ title }): Cell => ({ type: String, value: title, ...HEADER })),
        ...rows.map((row, index) => {
          const isAlarming = alarming?.(index) === true;
          return Array.from(row, (value, column) => cellOf(value, columns[column], isAlarming));
        }),
      ],
    })),
  );
  return new Uint8Array(await (await workbook.toBlob()).arrayBuffer());
}
