/** Names that could mean two models. A parts list would get one of them without a word. */
import { type Catalog, groupBy, type Model, type Problem, quote } from "../../core/index.js";
import { error, warning } from "./lint.js";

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
