/** A list with levels is a tree: a row with deeper rows below it is an assembly, and its quantity multiplies theirs. */
import { PifactorError, quote } from "../core/index.js";
import type { Absence } from "./fitting.js";
import type { BomLine } from "./line.js";

const DEEPEST_LEVELS = 32;

/** Where a line stands in the tree. */
export interface Branch {
  /** How many there are of the assembly that it is in. */
  times: number;
  assembly: string | undefined;
  /** Set where the line is not counted itself. */
  absence?: Absence | undefined;
}

/** What the reader of the lines knows of each. */
export interface LineJudge {
  isPart(line: BomLine): boolean;
  /** It has a figure or a model that stands for all that is inside it. */
  isRatedWhole(line: BomLine): boolean;
  absenceOf(line: BomLine): Absence | undefined;
}

interface TreeNode {
  line: BomLine;
  depth: number;
  children: TreeNode[];
}

/** 2, ..2 and 1.4 are all at depth 2. Undefined for an empty cell. */
function depthOf({ level, row }: BomLine, isOutline: boolean, file: string): number | undefined {
  if (level === "") return undefined;
  if (isOutline && /^\d+(?:\.\d+)*\.?$/.test(level)) return level.replace(/\.$/, "").split(".").length;
  if (/^[.\s]*\d+$/.test(level)) return Number(level.replace(/\D/g, ""));
  const message = `${quote(level)} is no level. Write 1, 2, 3 or 1, 1.1, 1.1.1; or add --column with its header and "=ignore".`;
  throw new PifactorError("bad-level", message, { file, line: row.line });
}

function treeOf(lines: readonly BomLine[], file: string): TreeNode[] {
  const isOutline = lines.some(({ level }) => /^\d+\.\d/.test(level));
  const roots: TreeNode[] = [];
  const open: TreeNode[] = [];
  for (const line of lines) {
    // A second source or a remark has no level, and stays beside the line above.
    const depth = depthOf(line, isOutline, file) ?? open.at(-1)?.depth ?? Number.POSITIVE_INFINITY;
    while ((open.at(-1)?.depth ?? -1) >= depth) open.pop();
    const node = { line, depth, children: [] };
    (open.at(-1)?.children ?? roots).push(node);
    if (open.push(node) <= DEEPEST_LEVELS) continue;
    const message = `The list is more than ${DEEPEST_LEVELS} levels deep. Check its column of levels.`;
    throw new PifactorError("too-large", message, { file, line: line.row.line });
  }
  return roots;
}

function countOf({ refs, quantity, quantityText, row }: BomLine, file: string): number {
  if (quantity !== undefined || quantityText === "") return Math.max(refs.length, quantity ?? 1);
  const message = `${quote(quantityText)} is no count of this assembly. Write a whole number.`;
  throw new PifactorError("bad-quantity", message, { file, line: row.line });
}

function nameOf({ texts, refs, row }: BomLine): string {
  const [name = refs[0] ?? `line ${row.line}`] = [texts.description, texts.value, texts.part_number].flatMap(
    (cells) => cells ?? [],
  );
  return name.slice(0, 30).replace(/[/\\]/g, "-").trim();
}

/** Empty for a list without levels. */
export function branchesOf(lines: readonly BomLine[], judge: LineJudge, file: string): Map<BomLine, Branch> {
  const branches = new Map<BomLine, Branch>();
  const holdsParts = ({ children }: TreeNode): boolean =>
    children.some((child) => judge.isPart(child.line) || holdsParts(child));

  function visit(node: TreeNode, outer: Branch): void {
    const { line, children } = node;
    branches.set(line, outer);
    if (children.length === 0) return;
    const where = `line ${line.row.line}`;
    const rule = `the level of ${where}`;
    const absence = outer.absence ?? judge.absenceOf(line);
    let inner: Branch = {
      ...outer,
      absence: outer.absence ?? (absence && { ...absence, skip: `${absence.skip}, on ${where}` }),
    };
    // A connector with its screws below it is still a connector.
    if (absence === undefined && (judge.isRatedWhole(line) || (judge.isPart(line) && !holdsParts(node))))
      inner = { ...outer, absence: { skip: `Counted in the part on ${where}`, rule } };
    else if (absence === undefined) {
      const assembly = [outer.assembly, nameOf(line)].filter(Boolean).join("/");
      inner = { times: outer.times * countOf(line, file), assembly };
      branches.set(line, { ...outer, assembly, absence: { skip: "An assembly, whose parts are counted", rule } });
    }
    for (const child of children) visit(child, inner);
  }

  if (lines.some(({ level }) => level !== ""))
    for (const root of treeOf(lines, file)) visit(root, { times: 1, assembly: undefined });
  return branches;
}
