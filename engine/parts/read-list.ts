/** The rows of a parts list as parts. A row that cannot be read becomes a part with a problem, so no line is lost. */
import {
  AMBIENT,
  CONDITIONS,
  findNode,
  type Handbook,
  isNestedName,
  type Model,
  type Node,
  nearest,
  orElse,
  PifactorError,
  type Problem,
  quote,
  readNumber,
  readQuantity,
  readTruth,
  roundingOf,
  type Sheet,
  type SheetRow,
  splitNumber,
  toProblem,
  type Value,
  withDecimalPoint,
} from "../core/index.js";
import { LABEL_COLUMNS } from "../packs/index.js";
import { type ColumnUse, hasValues, titleOf } from "./account.js";
import { columnsOf, type ListColumn, OWN_COLUMNS } from "./columns.js";
import { looksLikeSeveral, refsIn } from "./designators.js";
import {
  conversionOf,
  doubtOfFigure,
  dropThousandsMarks,
  type FigureName,
  readFigure,
  withFigureConverted,
} from "./figures.js";
import { markGuesses } from "./guesses.js";
import { type Claim, LABELS, type Part, type PartsList } from "./part.js";

const MOST_DESIGNATORS = 5_000_000;
const DASH = /^[-\u2013\u2014]$/;

export interface ListReading {
  /** For a header that is no input's name: the input that it means, or that it is for people. */
  meaningOf?: (header: string) => { input?: string; isForPeople?: boolean } | undefined;
}

class PartsReader {
  readonly problems: Problem[] = [];
  private readonly sheet: Sheet;
  private readonly handbook: Handbook;
  private readonly own: Record<string, ListColumn | undefined>;
  private readonly modes: ListColumn[];
  private readonly labels: (typeof LABELS)[number][];
  private readonly others: ListColumn[];
  /** For each model as written, the input or factor that each of the other columns is. */
  private readonly plans = new Map<string, { model: Model; nodes: (Node | undefined)[] } | undefined>();
  /** The columns with values that had no effect, and the first line for each model where that was so. */
  private readonly ignored = new Map<ListColumn, Map<string, number>>();

  private readonly columns: ListColumn[];
  /** The input that each of the other columns has given a value to. */
  private readonly usedAs: (string | undefined)[] = [];
  private designators = 0;

  constructor(
    sheet: Sheet,
    handbook: Handbook,
    private readonly reading: ListReading,
  ) {
    const columns = columnsOf(sheet);
    this.columns = columns;
    this.sheet = sheet;
    this.handbook = handbook;
    this.own = Object.fromEntries(
      OWN_COLUMNS.map((name) => [name, columns.find((c) => c.kind === "own" && c.name === name)]),
    );
    for (const column of [this.own.fit, this.own.mtbf]) if (column) dropThousandsMarks(sheet.rows, column.index);
    this.labels = LABELS.filter((name) => this.own[name] !== undefined);
    this.modes = columns.filter(({ kind }) => kind === "mode");
    this.others = columns.filter(
      ({ kind, name }) => kind !== "mode" && (kind !== "own" || LABEL_COLUMNS.includes(name)),
    );
  }

  private text({ cells }: SheetRow, column: ListColumn | undefined): string {
    const text = column === undefined ? "" : (cells[column.index] ?? "");
    return text.length === 1 && DASH.test(text) ? "" : text;
  }

  /** Reads a cell that is not empty, and names its column in any refusal. */
  private read<T>(
    row: SheetRow,
    column: ListColumn | undefined,
    reader: (text: string, column: ListColumn) => T,
  ): T | undefined {
    const text = this.text(row, column);
    if (text === "" || column === undefined) return undefined;
    try {
      return reader(text, column);
    } catch (error) {
      if (error instanceof PifactorError) error.details.column = column.header;
      throw error;
    }
  }

  private warn(code: string, message: string, line: number, column?: string): void {
    this.problems.push({ severity: "warning", code, message, file: this.sheet.file, line, ...(column && { column }) });
  }

  /** With the header's unit, and a decimal point. */
  private readonly measure = (text: string, { unit }: ListColumn): string => {
    const plain = withDecimalPoint(text, this.sheet.decimal);
    return unit !== undefined && readNumber(plain) !== undefined ? `${plain} ${unit}` : plain;
  };

  private readonly count = (text: string): number => {
    const quantity = readNumber(text, this.sheet.decimal);
    if (quantity !== undefined && quantity >= 0 && Number.isSafeInteger(quantity)) return quantity;
    throw new PifactorError("bad-quantity", `${quote(text)} is no count of parts. Write a whole number, 0 or more.`);
  };

  private readonly claim = (text: string, column: ListColumn): Claim => {
    const { value = 0, suffix = "" } = splitNumber(text, this.sheet.decimal) ?? {};
    const rate = readFigure("rate", this.measure(text, column));
    const scale = value === 0 ? readFigure("rate", `1 ${suffix || (column.unit ?? "")}`) : rate / value;
    return { rate, rounding: roundingOf(text, this.sheet.decimal) * scale };
  };

  private readonly share = (text: string, column: ListColumn): number =>
    readQuantity(this.measure(text, column), "ratio");

  private vendorRate(row: SheetRow): number | undefined {
    const { rate, fit, mtbf } = this.own;
    if ((rate ?? fit ?? mtbf) === undefined) return undefined;
    const figures = [rate, fit, mtbf].map((column) =>
      this.read(row, column, (text, { name, header }) => {
        const written = this.measure(text, column as ListColumn);
        const figure = readFigure(name as FigureName, written);
        const doubt = doubtOfFigure(name as FigureName, readNumber(written));
        if (doubt !== undefined) this.warn("unusual-value", doubt, row.line, header);
        return figure;
      }),
    );
    const [first, ...others] = figures.filter((figure) => figure !== undefined);
    if (first === undefined || others.every((other) => Math.abs(other - first) <= first * 1e-3)) return first;
    throw new PifactorError("duplicate-input", "The line's rate, fit and mtbf disagree. Keep one of them.");
  }

  private nodeOf(model: Model, { name, header, kind }: ListColumn): Node | undefined {
    const node = findNode(model, name);
    if (node !== undefined || kind !== "input") return node;
    return findNode(model, this.reading.meaningOf?.(header)?.input ?? "");
  }

  private planFor(name: string): { model: Model; nodes: (Node | undefined)[] } | undefined {
    if (!this.plans.has(name)) {
      // Rating the part reports a model that is unknown or broken.
      const model = orElse(undefined, () => this.handbook.catalog.model(name));
      this.plans.set(name, model && { model, nodes: this.others.map((column) => this.nodeOf(model, column)) });
    }
    return this.plans.get(name);
  }

  /** The model for a vendor's figure, if the row says where that figure holds. */
  private modelToConvert(row: SheetRow): string | undefined {
    const conversion = conversionOf(this.handbook);
    const nodes = conversion && this.planFor(conversion.model)?.nodes;
    const isGiven = nodes?.some(
      (node, at) => node?.name === conversion?.given && this.text(row, this.others[at]) !== "",
    );
    return isGiven ? conversion?.model : undefined;
  }

  private ignore(column: ListColumn, user: string, line: number): void {
    if (column.kind !== "input") return;
    const lines = this.ignored.get(column) ?? new Map<string, number>();
    if (!lines.has(user)) this.ignored.set(column, lines.set(user, line));
  }

  private inputs(row: SheetRow, name: string | undefined): Record<string, Value> {
    const inputs: Record<string, Value> = {};
    const plan = name === undefined ? undefined : this.planFor(name);
    if (name !== undefined && plan === undefined) return inputs;
    for (let position = 0; position < this.others.length; position++) {
      const column = this.others[position] as ListColumn;
      const text = this.text(row, column);
      if (text === "") continue;
      const node = plan?.nodes[position];
      const isNested =
        node === undefined && plan !== undefined && column.name.includes(".") && isNestedName(plan.model, column.name);
      // The conditions of use may be stated for any line, and the result says where they had no effect.
      const isCondition = node === undefined && CONDITIONS.includes(column.name);
      if (node === undefined && !isNested && !isCondition) {
        this.ignore(column, plan === undefined ? "a vendor's figure" : `the model ${plan.model.id}`, row.line);
        continue;
      }
      const key = node?.name ?? column.name;
      if (Object.hasOwn(inputs, key)) {
        throw new PifactorError("duplicate-input", `${key} is in two columns. Keep one.`, { column: column.header });
      }
      this.usedAs[position] = key;
      const isPlain =
        (column.unit === undefined && this.sheet.decimal === ".") || (node?.type === "text" && !node.spec.list);
      inputs[key] = isPlain ? text : (this.read(row, column, this.measure) as string);
    }
    return inputs;
  }

  private fill(part: Part, row: SheetRow): void {
    const { own } = this;
    const refs = this.read(row, own.ref, refsIn) ?? [];
    part.refs = refs;
    this.designators += refs.length;
    if (row.problem !== undefined) throw new PifactorError(row.problem.code, row.problem.message, { ...row.problem });
    part.quantity = this.read(row, own.qty, this.count);
    const skip = this.text(row, own.skip);
    if (skip !== "" && readTruth(skip) !== 0) {
      part.skip = readTruth(skip) === 1 ? "Marked to be skipped" : skip;
      return;
    }
    // An assembly that is there several times has each of its designators as often.
    const isMultiple = part.assembly !== undefined && (part.quantity ?? 0) % refs.length === 0;
    if (part.quantity && refs.some((ref) => !ref.includes(" ")) && part.quantity !== refs.length && !isMultiple) {
      const message = `The quantity is ${part.quantity}, but the line lists ${refs.length}. The quantity is used.`;
      this.warn("quantity-clash", message, row.line, own.qty?.header);
    }
    if (part.quantity === undefined && refs.some(looksLikeSeveral)) {
      const message = `${quote(this.text(row, own.ref))} is counted as ${refs.length}. Set designators off with commas, or give a qty.`;
      this.warn("unclear-count", message, row.line, own.ref?.header);
    }
    part.rate = this.vendorRate(row);
    const converting = part.rate === undefined ? undefined : this.modelToConvert(row);
    if (part.rate !== undefined && part.model !== undefined && part.model !== converting) {
      this.warn("model-not-used", "The line has a vendor's figure, which is used in place of its model.", row.line);
    }
    part.inputs = this.inputs(row, part.rate === undefined ? part.model : converting);
    if (converting !== undefined) Object.assign(part, withFigureConverted(this.handbook, part));
    const inputs = part.inputs as Record<string, Value>;
    const guesses = this.text(row, own.assumed);
    for (const message of guesses === ""
      ? []
      : markGuesses(part, inputs, this.planFor(part.model ?? "")?.model, guesses)) {
      this.warn("unknown-input", message, row.line, own.assumed?.header);
    }
    const claim = this.read(row, own.claimed, this.claim);
    const unitClaim = this.read(row, own.claimed_unit, this.claim);
    if (claim ?? unitClaim)
      part.claims = [claim, unitClaim && { ...unitClaim, perUnit: true }].filter((each) => each !== undefined);
    for (const column of this.modes) {
      const share = this.read(row, column, this.share);
      if (share !== undefined) part.modes = { ...part.modes, [column.name]: share };
    }
  }

  part(row: SheetRow): Part {
    if (this.designators > MOST_DESIGNATORS) {
      const message = `The list has more than ${MOST_DESIGNATORS} designators. Use the column qty in place of long ranges.`;
      throw new PifactorError("too-large", message, { file: this.sheet.file, line: row.line });
    }
    // Naming the usual fields at once keeps a long list compact in memory.
    const model = this.text(row, this.own.model) || undefined;
    const part: Part = {
      line: row.line,
      model,
      refs: undefined,
      quantity: undefined,
      rate: undefined,
      inputs: undefined,
    };
    for (const name of this.labels) {
      const text = this.text(row, this.own[name]);
      if (text !== "") part[name] = text;
    }
    try {
      this.fill(part, row);
    } catch (error) {
      part.problem = toProblem(error, { file: this.sheet.file, line: row.line });
    }
    return part;
  }

  private isForPeople({ kind, header }: ListColumn): boolean {
    return kind === "remark" || this.reading.meaningOf?.(header)?.isForPeople === true;
  }

  account(): ColumnUse[] {
    return this.columns
      .filter(({ index }) => hasValues(this.sheet, index))
      .map((column) => {
        const { kind, name, index } = column;
        const header = titleOf(column.header, index);
        const input = this.usedAs[this.others.indexOf(column)];
        if (input !== undefined || kind === "own") return { header, status: "used", as: input ?? name };
        if (kind === "mode") return { header, status: "used", as: `mode:${name}` };
        return { header, status: this.isForPeople(column) ? "for-people" : "unused" };
      });
  }

  reportIgnored(): void {
    const plans = [...this.plans.values()].filter((plan) => plan !== undefined);
    const names = [...OWN_COLUMNS, ...plans.flatMap(({ model }) => model.nodes.map(({ name }) => name))];
    for (const [column, lines] of this.ignored) {
      if (plans.some(({ nodes }) => nodes[this.others.indexOf(column)] !== undefined)) {
        for (const [user, line] of lines) {
          this.warn("ignored-input", `The value has no effect: ${user} has no ${column.name}.`, line, column.header);
        }
        continue;
      }
      if (this.isForPeople(column)) continue;
      const guess = /^(?:ta?|temp\w*)$/.test(column.name) ? AMBIENT : nearest(column.name, names);
      const title =
        column.header === ""
          ? `Column ${column.index + 1} has no name, and`
          : `${quote(column.header)} is no input of these models, and`;
      const advice = guess === undefined ? "Start its name with # if it is a remark." : `Did you mean "${guess}"?`;
      this.warn("unknown-column", `${title} has no effect. ${advice}`, this.sheet.headerLine, column.header);
    }
  }
}

export function readParts(
  sheet: Sheet,
  handbook: Handbook,
  reading: ListReading = {},
): Required<Pick<PartsList, "file" | "columns" | "parts" | "problems">> {
  const reader = new PartsReader(sheet, handbook, reading);
  const parts = sheet.rows.map((row) => reader.part(row));
  reader.reportIgnored();
  return { file: sheet.file, columns: reader.account(), parts, problems: reader.problems };
}
