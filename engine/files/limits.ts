/** How much the reader takes. Each limit is far above real use, and stops a wrong file from filling the memory. */
import { PifactorError, type Place } from "../core/index.js";

const MEGABYTE = 2 ** 20;

export const LIMITS = {
  fileBytes: { most: 256 * MEGABYTE, what: "The file is larger than 256 MB" },
  unzippedBytes: { most: 256 * MEGABYTE, what: "The workbook unzips to more than 256 MB" },
  openDocumentCells: { most: 5_000_000, what: "The workbook has more than 5,000,000 filled cells" },
  cadItems: { most: 5_000_000, what: "The design has more than 5,000,000 brackets" },
  cadSheets: { most: 10_000, what: "The schematic uses more than 10,000 sheets" },
  cadSymbols: { most: 500_000, what: "The schematic has more than 500,000 symbols" },
  rows: { most: 2_000_000, what: "The file has more than 2,000,000 rows" },
  columns: { most: 16_384, what: "The table has more than 16,384 columns" },
  cells: { most: 50_000_000, what: "The table has more than 50,000,000 cells" },
  cellLength: { most: 1_000_000, what: "A cell has more than 1,000,000 characters" },
} as const;

export function checkLimit(name: keyof typeof LIMITS, size: number, place: Place): void {
  const { most, what } = LIMITS[name];
  if (size <= most) return;
  const message = `${what}, which is the limit. Check that this is the right file, or split it.`;
  throw new PifactorError("too-large", message, { ...place, limit: name, most });
}
