/** Which column of a bill of materials holds what. Where a header has several meanings, its cells decide. */
import { advise, findNode, type Handbook, listSome, PifactorError, quote, type Sheet } from "../core/index.js";
import { columnOfHeader } from "../parts/index.js";
import { type HeaderRules, ROLES } from "./headers.js";
import { toWords } from "./pattern.js";
import { DESCRIBING } from "./rule-set.js";
import type { BomRules } from "./rules.js";

/** The columns of a parts list that mean the same in a bill of materials, besides the models' inputs. */
const LIST_COLUMNS = ["rate", "fit", "mtbf", "claimed", "claimed_unit", "assembly", "source"];
const SAMPLE_ROWS = 500;
/** How many of a column's cells must be designators, by what its header says. */
const LEAST_SHARE = { firstMeaning: 0.2, otherMeaning: 0.5, unknown: 0.6 };
/** Not C12345, which is an order number, nor C0603, which is a footprint. */
const DESIGNATOR = /^[a-zа-я][a-zа-я_$]{0,11}(?!0\d{3})\d{1,4}[a-z]?(?:$|[\s,;~_.\u2026\u3001\uff0c-])/i;
const VALUE = /^[\d.,]+ ?(?:[pnu\u00b5\u03bc][fh]|[km]?(?:[r\u03a9\u2126]|ohm)|k)(?![a-z\d])/i;
/** A designator typed on a Russian keyboard looks the same. */
const LOOK_ALIKES = { cyrillic: "авсекмнортх", latin: "abcekmhoptx" };

export interface BomColumn {
  index: number;
  header: string;
  /** One of ROLES, the name of a column of a parts list, or undefined for a header that is not known. */
  role: string | undefined;
  /** All that its header may mean. */
  roles: string[];
  unit: string;
}

/** The letters that say what kind of part a designator is: `R` of `R12A`, `LANCON` of `LAN_CON1`. */
export function prefixOf(designator: string): string {
  // P3V3 names a rail.
  if (/\dV\d*$/i.test(designator)) return "";
  const letters = (/[^\d]+/.exec(designator)?.[0] ?? "").replace(/[^\p{L}]/gu, "").toLowerCase();
  return letters.replace(/[а-я]/g, (letter) => LOOK_ALIKES.latin[LOOK_ALIKES.cyrillic.indexOf(letter)] ?? letter);
}

export function isListColumn({ catalog }: Handbook, name: string): boolean {
  return LIST_COLUMNS.includes(name) || catalog.modelIds().some((id) => findNode(catalog.model(id), name));
}

interface Candidate extends BomColumn {
  order: number;
  /** That of its header's rule, whatever the header itself says. */
  usualUnit: string;
  cells: string[];
}

function isDesignators(cell: string, rules: BomRules): boolean {
  if (!DESIGNATOR.test(cell)) return false;
  return rules.clues.hits({ prefix: [prefixOf(cell.split(/[\s,;]/, 1)[0] as string)] }).length > 0;
}

/** How strongly a column's header and cells say that it holds the designators. Undefined if they do not. */
function designatorScore({ roles, cells, order }: Candidate, rules: BomRules): number | undefined {
  if (roles.length > 0 && !roles.includes("ref")) return undefined;
  const lists = new Set(cells.filter((cell) => isDesignators(cell, rules)));
  const share = lists.size / (new Set(cells).size || 1);
  // The order of columns.csv only breaks a tie.
  const tieBreak = order / 1e6;
  if (roles[0] === "ref") {
    const isOnlyMeaning = roles.length === 1 && cells.length > 0;
    return isOnlyMeaning || share >= LEAST_SHARE.firstMeaning ? lists.size * 2 - tieBreak : undefined;
  }
  const hasVariety = new Set([...lists].map(prefixOf)).size > 1;
  const isEnough = roles.length > 0 ? share >= LEAST_SHARE.otherMeaning : share >= LEAST_SHARE.unknown && hasVariety;
  return isEnough ? lists.size - tieBreak : undefined;
}

function findDesignators(candidates: readonly Candidate[], rules: BomRules): Candidate | undefined {
  const scores = candidates.map((candidate) => designatorScore(candidate, rules));
  return candidates[scores.indexOf(Math.max(...scores.filter((score) => score !== undefined)))];
}

export function isFlag(cell: string, rules: BomRules): boolean {
  return rules.markers.hits({ note: [toWords(cell)] }).some(({ rule }) => /yes|no|fitted/.test(rule.meaning));
}

function roleByCells({ roles, cells }: Candidate, rules: BomRules): string | undefined {
  const others = roles.filter((role) => role !== "ref");
  if (
    others.includes("fitted") &&
    (others.length === 1 || (cells.length > 0 && cells.every((cell) => isFlag(cell, rules))))
  )
    return "fitted";
  if (others.includes("value") && cells.filter((cell) => VALUE.test(cell)).length * 4 > cells.length) return "value";
  const counts = cells.filter((cell) => /^\.*\d/.test(cell)).length;
  // Passing over a plain "Qty" for its cells such as "as needed" would lose the counts that it has.
  const isCounts = roles.join() === "qty" ? counts > 0 : counts * 2 > cells.length;
  const role = others.find((other) => other !== "fitted" && (isCounts || !/qty|pins|level/.test(other)));
  return role ?? (roles.length > 0 ? "ignore" : undefined);
}

/** A header that may be a rating or a stress is the stress, where another column can only be that rating. */
function stressBesideRating({ role, roles, usualUnit }: Candidate, all: readonly Candidate[]): string | undefined {
  const stress = roles.find((other) => !ROLES.includes(other));
  if (role !== "rating" || stress === undefined || all.some((other) => other.role === stress)) return undefined;
  const isRating = (other: Candidate): boolean => other.roles.join() === "rating" && other.usualUnit === usualUnit;
  return all.some(isRating) ? stress : undefined;
}

/** The meaning that the user gave a column. An input's name means that input, though a header would be a rating. */
function rolesNamed(name: string, sheet: Sheet, handbook: Handbook, headers: HeaderRules): string[] {
  const { name: plain, kind } = columnOfHeader(name);
  const [role] = headers.find(name)?.roles ?? [];
  if (ROLES.includes(plain)) return [plain];
  if (role !== undefined && role !== "ignore" && (role !== "rating" || plain.includes("rat"))) return [role];
  if (kind === "mode" || isListColumn(handbook, plain)) return [kind === "mode" ? name : plain];
  const message = `${quote(name)} is neither a column of a bill of materials nor an input. ${advise(name, ROLES)}`;
  throw new PifactorError("unknown-column", message, { file: sheet.file, line: sheet.headerLine });
}

/** `original` is the header before the user's --column. */
export function layOut(
  sheet: Sheet,
  original: readonly string[],
  { handbook, headers, rules }: { handbook: Handbook; headers: HeaderRules; rules: BomRules },
  named: readonly string[],
): BomColumn[] {
  const sample = sheet.rows.slice(0, SAMPLE_ROWS).filter(({ problem }) => problem === undefined);
  const candidates = sheet.header.map((name, index): Candidate => {
    const rule = headers.find(name);
    const { kind, unit } = columnOfHeader(name);
    const isNamed = name !== original[index] || named.includes(name.toLowerCase());
    return {
      index,
      header: original[index] as string,
      role: undefined,
      unit: unit ?? rule?.unit ?? "",
      usualUnit: rule?.unit ?? "",
      roles: isNamed || kind === "mode" ? rolesNamed(name, sheet, handbook, headers) : (rule?.roles ?? []),
      order: isNamed ? -1 : (rule?.order ?? headers.rules.length),
      cells: sample.map(({ cells }) => cells[index] as string).filter((cell) => toWords(cell) !== ""),
    };
  });
  const refs =
    candidates.find(({ order, roles }) => order < 0 && roles[0] === "ref") ?? findDesignators(candidates, rules);
  for (const candidate of candidates) candidate.role = candidate === refs ? "ref" : roleByCells(candidate, rules);
  for (const candidate of candidates) candidate.role = stressBesideRating(candidate, candidates) ?? candidate.role;
  if (!candidates.some(({ role }) => role === "comment" || DESCRIBING.some((field) => field === role))) {
    const message = `The file has no column "model", "rate" or "fit", as a parts list has, and no value, description, footprint or part number, as a bill of materials has. Its columns are ${listSome(original.map(quote))}. Name one as in --column "${original.at(-1)}=value".`;
    throw new PifactorError("missing-column", message, { file: sheet.file, line: sheet.headerLine });
  }
  return candidates.sort((a, b) => a.order - b.order);
}
