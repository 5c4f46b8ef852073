/** Leaves out the parts that the user names, and says so in a note that every report shows. */
import { listSome, quote, warningAt } from "../core/index.js";
import { refsIn } from "./designators.js";
import type { Part, PartsList } from "./part.js";

const LEFT_OUT = "Left out by the user";
const MOST_NAMED = 200;

/** A bare number is a line of the file, for one that has no designators. */
function namesIn(written: readonly string[]): string[] {
  return written.flatMap((text) => text.split(",").flatMap((item) => refsIn(item.trim())));
}

function leftOut(part: Part): Part {
  return { ...part, skip: LEFT_OUT, problem: undefined, doubt: undefined };
}

/** `written` are designators or ranges of them, in any letter case. */
export function withSkipped(list: PartsList, written: string | readonly string[]): PartsList {
  const names = new Map(namesIn([written].flat()).map((name) => [name.toLowerCase(), name]));
  const found = new Set<string>();
  const omitted: string[] = [];
  const isNamed = (name: string): boolean => names.has(name.toLowerCase());
  const parts = list.parts.flatMap((part): Part[] => {
    const { refs = [], quantity = refs.length, line } = part;
    const own = refs.filter(isNamed);
    for (const name of [...own, String(line)]) found.add(name.toLowerCase());
    const isWhole = isNamed(String(line)) || (own.length > 0 && own.length === refs.length);
    if (part.skip !== undefined || (!isWhole && own.length === 0)) return [part];
    omitted.push((isWhole ? refs : own).join(", ") || `line ${line}`);
    if (isWhole) return [leftOut(part)];
    const share = (some: readonly string[]): Part => ({
      ...part,
      refs: some,
      quantity: (quantity * some.length) / refs.length,
    });
    return [share(refs.filter((ref) => !isNamed(ref))), leftOut(share(own))];
  });
  const unknown = [...names].flatMap(([key, name]) => (found.has(key) ? [] : quote(name)));
  const message = `The list has no part ${listSome(unknown, 10)} to skip. Name a designator, or a line by its number.`;
  const note = `${LEFT_OUT}, and so not in the total: ${listSome(omitted, MOST_NAMED)}.`;
  return {
    ...list,
    parts,
    problems: [
      ...(list.problems ?? []),
      ...(unknown.length > 0 ? [warningAt("nothing-to-skip", message, { file: list.file })] : []),
    ],
    notes: [...(omitted.length > 0 ? [note] : []), ...(list.notes ?? [])],
  };
}
