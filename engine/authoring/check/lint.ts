/** Faults in models that compile: what they declare in vain, what their tables leave out, and names that clash. */
import {
  AMBIENT,
  advise,
  alternativesOf,
  type Catalog,
  checkRange,
  type Definition,
  definitionsOf,
  ENVIRONMENT,
  foldKey,
  groupBy,
  isKind,
  type Lookup,
  listSome,
  type Model,
  type Node,
  type Place,
  type Problem,
  quote,
  reachedBy,
  readNumeric,
  type Value,
} from "../../core/index.js";

export const warning = (code: string, message: string, place: Place): Problem => ({
  severity: "warning",
  code,
  message,
  ...place,
});
export const error = (code: string, message: string, place: Place): Problem => ({
  severity: "error",
  code,
  message,
  ...place,
});

function unusedNames({ nodes, document }: Model, reached: Set<Node>): Problem[] {
  const { inputs = {}, factors = {} } = document.value;
  const isOwn = ({ name }: Node): boolean => Object.hasOwn(inputs, name) || Object.hasOwn(factors, name);
  return nodes
    .filter((node) => isOwn(node) && !reached.has(node) && node.name !== ENVIRONMENT && node.name !== AMBIENT)
    .map(({ kind, name, place }) =>
      warning(`unused-${kind}`, `Nothing reads the ${kind} ${name}. Use it, or remove it.`, place()),
    );
}

function openChoices({ nodes }: Model, reached: Set<Node>): Problem[] {
  const isOpen = (node: Node): boolean =>
    node.kind === "input" && node.type === "text" && node.choices === undefined && node.spec.list === undefined;
  return nodes
    .filter((node) => isOpen(node) && reached.has(node) && node.name !== ENVIRONMENT && node.spec.type === undefined)
    .map(({ name, place }) =>
      warning("open-choices", `${name} takes any text, so a misspelling would pass. List its "choices".`, place()),
    );
}

function isValid(node: Node, value: Value): boolean {
  if (node.type === "text") return node.choices === undefined || node.accepted.has(foldKey(String(value)));
  try {
    checkRange(node, readNumeric(node, value));
    return true;
  } catch {
    return false;
  }
}

function badPlausibles({ nodes }: Model): Problem[] {
  return nodes.flatMap((node) =>
    [node.spec.plausible, ...node.rules.map(({ definition }) => definition.spec.plausible)]
      .flatMap((values) => values ?? [])
      .filter((value) => !isValid(node, value))
      .map((value) =>
        warning(
          "bad-plausible",
          `${quote(value)} is plausible for ${node.name}, but not valid. Narrow the range.`,
          node.place(),
        ),
      ),
  );
}

function environmentFaults({ table, axes, cells }: Lookup, position: number, codes: readonly string[]): Problem[] {
  const { file, headerLine } = table.sheet;
  const known = new Set(codes.map(foldKey));
  const problems: Problem[] = [];
  const groups = new Map<string, Set<string>>();
  for (const { keys, row } of cells) {
    const others = keys.toSpliced(position, 1).map(foldKey).join(", ");
    const own = alternativesOf(keys[position] as string);
    const present = groups.get(others) ?? new Set();
    groups.set(others, present);
    for (const code of own) present.add(foldKey(code));
    for (const code of own.filter((key) => key !== "" && !known.has(foldKey(key)))) {
      const place = { file, line: axes[position]?.isAcross ? headerLine : row.line };
      problems.push(error("unknown-key", `${quote(code)} is no environment. ${advise(code, codes)}`, place));
    }
  }
  for (const [others, present] of groups) {
    const missing = codes.filter((code) => !present.has(foldKey(code)));
    if (missing.length === 0) continue;
    const where = others === "" || axes[position]?.isAcross ? "" : ` with ${others}`;
    const message = `The table has no value for ${listSome(missing)}${where}. Add one, or N/A if the source gives none.`;
    problems.push(error("missing-environment", message, { file, line: headerLine }));
  }
  return problems;
}

/** The tables that a model reads by environment, each with the position of that key. */
export function environmentReads(model: Model): [Lookup, number][] {
  return definitionsOf(model, "table").flatMap(({ lookup, keys }): [Lookup, number][] => {
    const position = keys.findIndex(({ node }) => node?.name === ENVIRONMENT);
    return position < 0 ? [] : [[lookup, position]];
  });
}

function unknownChildModels(catalog: Catalog, model: Model): Problem[] {
  return definitionsOf(model, "children").flatMap(({ rules, place }) =>
    rules
      .flatMap(({ models = [] }) => models)
      .filter((id) => !catalog.modelIds().includes(id))
      .map((id) =>
        error("unknown-model", `There is no model ${quote(id)}. ${advise(id, catalog.modelIds())}`, place()),
      ),
  );
}

/** The names that stand alone as factors of a product; none if the formula is a sum or a choice. */
function multipliersIn(formula: string): string[] {
  let depth = 0;
  const outermost = formula.replace(/[()]|[^()]+/g, (piece) => {
    if (piece === "(") depth++;
    if (piece === ")") depth--;
    return depth > 0 || piece === ")" ? "#" : piece.replace(/\b[\d.]+e[+-]\d+/gi, "#");
  });
  return /[^\w\s.*/^#]/.test(outermost) ? [] : outermost.split(/[*/]/).map((piece) => piece.trim());
}

/** Only in the tables that a rate multiplies: exponents, offsets and coefficients may well be negative. */
function negativeMultipliers({ rate, byName }: Model): Problem[] {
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

export function lintModel(catalog: Catalog, model: Model, environments: readonly string[]): Problem[] {
  const reached = reachedBy(model);
  const own = model.byName.get(ENVIRONMENT);
  const codes = own?.spec.choices === undefined ? environments : [...(own.choices?.keys() ?? [])];
  return [
    ...unusedNames(model, reached),
    ...openChoices(model, reached),
    ...badPlausibles(model),
    ...unknownChildModels(catalog, model),
    ...environmentReads(model).flatMap(([lookup, position]) => environmentFaults(lookup, position, codes)),
    ...negativeMultipliers(model),
  ];
}

/** Names that could mean two models. A parts list would get one of them without a word. */
export function aliasFaults(catalog: Catalog, models: readonly Model[]): Problem[] {
  const depthOf = (id: string): number | undefined => catalog.files.get(`formulas/${id}.json`)?.depth;
  const claims = models
    .flatMap(({ id, document }) =>
      (document.value.aliases ?? []).map((alias, index) => ({
        alias: alias.toLowerCase(),
        id: id.toLowerCase(),
        depth: depthOf(id.toLowerCase()) ?? 0,
        place: () => document.placeOf(["aliases", index]),
      })),
    )
    .filter(({ alias, id }) => alias !== id)
    .sort((a, b) => a.depth - b.depth);
  return [...groupBy(claims, ({ alias }) => alias)].flatMap(([alias, [first, ...rest]]) => {
    if (catalog.modelIds().includes(alias)) {
      const clash = `${quote(alias)} is an alias of ${first.id} and the id of another model, which parts will get.`;
      // A revision may take an inherited alias for a model of its own.
      if ((depthOf(alias) ?? 0) >= first.depth)
        return [error("duplicate-alias", `${clash} Remove the alias.`, first.place())];
      const place = catalog.modelDocument(alias).placeOf(["id"]);
      return [warning("duplicate-alias", `${clash} If that is not meant, rename this model.`, place)];
    }
    const other = rest.find(({ id }) => id !== first.id);
    if (other === undefined) return [];
    const message = `${quote(alias)} is an alias of both ${first.id} and ${other.id}. Remove it from one of them.`;
    return [error("duplicate-alias", message, first.place())];
  });
}
