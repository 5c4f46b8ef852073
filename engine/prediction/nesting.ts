/** Which lines are inside which, by the `parent` column. */
import { type Assumption, addTo, type ChildPart, nearest, PifactorError, quote } from "../core/index.js";
import type { Part } from "../parts/index.js";
import { quantityOf } from "./rate-part.js";

const DEEPEST_PARTS = 8;

export interface Nesting {
  children: Map<Part, Part[]>;
  /** The lines whose `parent` leads nowhere. */
  orphans: Map<Part, PifactorError>;
}

export function nest(parts: readonly Part[]): Nesting {
  const nesting: Nesting = { children: new Map(), orphans: new Map() };
  const inside = parts.filter(
    ({ parent, skip, quantity }) => parent !== undefined && skip === undefined && quantity !== 0,
  );
  if (inside.length === 0) return nesting;
  const byRef = new Map<string, Part[]>();
  const byPath = new Map<string, Part[]>();
  for (const part of parts) {
    for (const ref of (part.refs ?? []).map((written) => written.toLowerCase())) {
      addTo(byRef, ref, part);
      addTo(byPath, `${part.assembly}\n${ref}`, part);
    }
  }
  const candidatesFor = ({ parent = "", assembly }: Part): Part[] =>
    byPath.get(`${assembly}\n${parent.toLowerCase()}`) ?? byRef.get(parent.toLowerCase()) ?? [];
  const written = [...byRef].map(([key, [part]]) => part?.refs?.find((ref) => ref.toLowerCase() === key) ?? key);
  const faultOf = (part: Part): string | undefined => {
    let current = part;
    for (let depth = 0; current.parent !== undefined; depth++) {
      const [parent, rival] = candidatesFor(current);
      if (depth === DEEPEST_PARTS) return `Parts are inside each other in a circle, or over ${DEEPEST_PARTS} deep.`;
      if (rival !== undefined) return `Several lines have the ref ${quote(current.parent)}. Rename one.`;
      if (parent === undefined) {
        const guess = nearest(current.parent, written);
        return `No line has the ref ${quote(current.parent)}.${guess === undefined ? "" : ` Did you mean "${guess}"?`}`;
      }
      current = parent;
    }
    return undefined;
  };
  for (const part of inside) {
    const fault = faultOf(part);
    const [parent] = candidatesFor(part);
    if (fault === undefined) addTo(nesting.children, parent as Part, part);
    else nesting.orphans.set(part, new PifactorError("unknown-parent", fault, { column: "parent" }));
  }
  return nesting;
}

export function labelOf(child: Part): string {
  return child.refs?.[0] ?? `line ${child.line}`;
}

/** What the reader assumed for the parts inside this one, which their parent's model takes as stated. */
export function assumedInside(part: Part, nesting: Nesting): Assumption[] {
  return (nesting.children.get(part) ?? []).flatMap((child) =>
    [...(child.assumptions ?? []), ...assumedInside(child, nesting)].map((assumption) => ({
      ...assumption,
      input: `${labelOf(child)}.${assumption.input}`,
    })),
  );
}

/** A parent cannot be rated without all of its children. */
export function childrenOf(part: Part, nesting: Nesting): ChildPart[] | undefined {
  return nesting.children.get(part)?.map((child) => {
    const { model, problem, rate, assumptions = [] } = child;
    const ref = labelOf(child);
    if (problem !== undefined || model === undefined || rate !== undefined) {
      const cause = problem?.message ?? "A child part needs a model, and cannot have a vendor's figure.";
      throw new PifactorError(problem?.code ?? "missing-model", `In ${ref}: ${cause}`, {
        column: problem?.column,
        part: ref,
      });
    }
    const assumed = assumptions.filter(({ input }) => input !== "model").map(({ input, value }) => [input, value]);
    const inputs = { ...Object.fromEntries(assumed), ...child.inputs };
    return { ref, model, quantity: quantityOf(child), inputs, children: childrenOf(child, nesting) };
  });
}
