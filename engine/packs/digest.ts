/** The digest of a handbook's data. Saving a file in another encoding, locale or layout does not change it. */
import { type DecimalMark, type JsonDocument, type PackFile, PifactorError, readNumber } from "../core/index.js";

/** Hexadecimal. */
export type Sha256 = (text: string) => string;

function canonicalCell(cell: string, decimal: DecimalMark): string | number {
  if (/^[-+.,\d]/.test(cell)) return readNumber(cell, decimal) ?? cell;
  return /^(?:true|false)$/i.test(cell) ? cell.toLowerCase() : cell;
}

/** `$schema` is a path for editors, which depends on where the pack lies. */
function canonicalJson({ value }: JsonDocument): string {
  return JSON.stringify(typeof value === "object" && !Array.isArray(value) ? { ...value, $schema: undefined } : value);
}

export function canonicalText(name: string, file: PackFile): string {
  try {
    if (name.endsWith(".json")) return canonicalJson(file.json());
    const { header, rows, decimal } = file.sheet();
    const lines = rows.map(({ cells }) => JSON.stringify(cells.map((cell) => canonicalCell(cell, decimal))));
    // Only among the rules that classify a bill of materials does the order of rows decide anything.
    return [JSON.stringify(header), ...(name.startsWith("tables/bom/") ? lines : lines.sort())].join("\n");
  } catch (error) {
    // A faulty file stops only the models that read it.
    if (!(error instanceof PifactorError)) throw error;
    return file.text();
  }
}

/** A baseline records results, and has no effect on any. */
export const isData = (name: string): boolean => !name.startsWith("formulas/baseline/");

export function digestOf(
  files: ReadonlyMap<string, PackFile>,
  manifests: readonly JsonDocument[],
  sha256: Sha256,
): string {
  const names = [...files.keys()].filter(isData).sort();
  const lines = names.map((name) => {
    const file = files.get(name) as PackFile;
    return `${name} ${file.knownHash?.() ?? sha256(canonicalText(name, file))}`;
  });
  return sha256([...lines, ...manifests.map(canonicalJson)].join("\n"));
}
