/** Negative values in the tables that a rate multiplies. Exponents, offsets and coefficients may well be negative. */
import { type Definition, isKind, type Model, type Problem } from "../../core/index.js";
import { warning } from "./lint.js";

/** The names that stand alone as factors of a product; none if the formula is a sum or a choice. */
function multipliersIn(formula: string): string[] {
  let depth = 0;
  const outermost = formula.replace(/[()]|[^()]+/g, (piece) => {
    depth += Number(piece === "(") - Number(piece === ")");
    return depth > 0 || piece === ")" ? "#" : piece.replace(/\b[\d.]+e[+-]\d+/gi, "#");
  });
  return /[^\w\s.*/^#]/.test(outermost) ? [] : outermost.split(/[*/]/).map((piece) => piece.trim());
}

export function negativeMultipliers({ rate, byName }: Model): Problem[] {
  const multiplied = new Set<Definition | undefined>([rate?.definition]);
  for (const definition of multiplied) {
    if (definition && isKind(definition, "cases")) for (const each of definition.cases) multiplied.add(each.definition);
    for (const name of multipliersIn(String(definition?.spec.formula ?? "")))
      multiplied.add(byName.get(name)?.definition);
  }
  return [...multiplied].flatMap((definition) => {
    const lookup = definition && isKind(definition, "table") ? definition.lookup : undefined;
    return (lookup?.cells ?? [])
      .filter(({ value = 0 }) => value < 0)
      .map(({ value, row, column }) =>
        warning("negative-factor", `${value} is negative, and multiplies a failure rate. Check its sign.`, {
          file: lookup?.table.sheet.file,
          line: row.line,
          column,
        }),
      );
  });
}
