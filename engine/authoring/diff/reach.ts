/** Which models an edit to a table, a shared file or a model can move. */
import {
  type Catalog,
  declarationsOf,
  definitionsOf,
  foldKey,
  type Lookup,
  type Model,
  type Problem,
  toProblems,
} from "../../core/index.js";

export class Reach {
  /** The faults of the models that do not compile, and so are left out. */
  readonly problems: Problem[] = [];
  private readonly catalog: Catalog;
  private readonly models: Model[] = [];
  private readonly reads = new Map<string, { model: Model; lookup: Lookup; columns: Set<string> }[]>();

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    for (const id of catalog.modelIds()) {
      try {
        this.models.push(catalog.model(id));
      } catch (error) {
        this.problems.push(...toProblems(error));
      }
    }
    for (const model of this.models) {
      for (const { lookup } of definitionsOf(model, "table")) {
        const names = [...lookup.axes.map(({ name }) => name), ...new Set(lookup.cells.map(({ column }) => column))];
        const table = lookup.table.name.toLowerCase();
        const read = { model, lookup, columns: new Set(names.map(foldKey)) };
        this.reads.set(table, [...(this.reads.get(table) ?? []), read]);
      }
    }
  }

  /** These models, and those that use them or count them as children. */
  private withUsers(models: readonly Model[]): string[] {
    const ids = new Set(models.map(({ id }) => id.toLowerCase()));
    for (const id of ids) {
      const counts = ({ skip, models }: { skip?: string; models?: string[] }): boolean =>
        skip === undefined && (models?.includes(id) ?? true);
      const users = this.models.filter(
        (model) =>
          definitionsOf(model, "model").some((use) => use.model.id.toLowerCase() === id) ||
          definitionsOf(model, "children").some(({ rules }) => rules.some(counts)),
      );
      for (const user of users) ids.add(user.id.toLowerCase());
    }
    return [...ids];
  }

  keyColumns(table: string): string[] {
    const axes = (this.reads.get(table) ?? []).flatMap(({ lookup }) => lookup.axes);
    return axes.filter(({ isAcross }) => !isAcross).map(({ name }) => foldKey(name));
  }

  ofTable(table: string, column?: string): string[] {
    const reads = (this.reads.get(table) ?? []).filter(
      ({ columns }) => column === undefined || columns.has(foldKey(column)),
    );
    return this.withUsers(reads.map(({ model }) => model));
  }

  ofModel(id: string): string[] {
    return this.withUsers(this.models.filter((model) => model.id.toLowerCase() === id));
  }

  /** An included input or factor counts only where the model reads it, and has not put its own in its place. */
  ofShared(name: string, [section, item]: readonly (string | number)[]): string[] {
    const takes = (model: Model): boolean => {
      if (typeof item !== "string" || (section !== "inputs" && section !== "factors")) return true;
      if (!model.nodes.some((node) => node.name === item)) return false;
      const declared = declarationsOf(model.document, this.catalog)[section].get(item);
      return section === "inputs"
        ? declared !== undefined
        : declared?.site.document.file === this.catalog.shared(name).file;
    };
    const includers = this.models.filter(({ includes }) => includes.some((other) => other.toLowerCase() === name));
    return this.withUsers(includers.filter(takes));
  }
}
