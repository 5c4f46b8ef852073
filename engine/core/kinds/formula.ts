/** `{ "formula": "0.013 * frequency ^ 0.23" }` */
import { lazily } from "../lazily.js";
import type { Calculation, Expression, Kind, Node } from "../model/types.js";
import { formatNumber } from "../numbers.js";
import type { Value } from "../spec.js";

export interface Formula extends Calculation {
  kind: "formula";
}

/** Text, `given(x)` and numbers are matched only so that no name is found inside them. */
const WORD = /('[^']*'|"[^"]*"|given\([^)]*\)|[\d.]+(?:e[+-]?\d+)?|[a-z_]\w*(?!\w*\s*\())/i;

/** The formula cut into the nodes that it reads and the text between them. */
function piecesOf({ text, reads }: Expression): (string | Node)[] {
  const pieces: (string | Node)[] = [""];
  for (const word of text.split(WORD)) {
    const node = reads.find(({ name }) => name === word);
    if (node === undefined) pieces[pieces.length - 1] += word;
    else pieces.push(node, "");
  }
  return pieces;
}

function asWritten(piece: string | Node): string {
  if (typeof piece === "string") return piece;
  if (!piece.isKnown) return piece.name;
  const { value } = piece;
  if (typeof value !== "number") return typeof value === "string" ? `'${value}'` : String(value);
  return value < 0 ? `(${formatNumber(value)})` : formatNumber(value);
}

export const formula: Kind<Formula> = {
  compile(spec, site, owner, scope) {
    const expression = scope.expression(spec.formula as Value, site.at("formula"), owner.name);
    const pieces = lazily(() => piecesOf(expression));
    return {
      kind: "formula",
      isText: expression.type === "text",
      reads: expression.reads,
      describe: () => [expression.text],
      link: (next) => expression.link(next, owner.register),
      trace(step): undefined {
        step.formula = expression.text;
        step.substituted = pieces().reduce<string>((text, piece) => text + asWritten(piece), "");
      },
    };
  },
};
