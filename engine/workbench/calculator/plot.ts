/** The plot of the result against one input, with its controls. */
import type uPlot from "uplot";
import {
  AMBIENT,
  formatValue,
  type Handbook,
  type InputDescription,
  type ModelDescription,
  readQuantity,
  type Value,
} from "../../core/index.js";
import { barsView, drawLine } from "./charts.js";
import { type PlotPoint, plottedOf, pointsOf, spanOf, valuesBetween } from "./curve.js";
import { element, fill, quiet } from "./dom.js";
import { choicesOf } from "./field.js";
import { attempt, type FormValues, type Outcome, refusedName } from "./outcome.js";

function remarksOn(name: string, points: readonly PlotPoint[]): string[] {
  const refused = points.find(({ refusal }) => refusal !== undefined);
  const warned = points.find(({ warning }) => warning !== undefined);
  const heights = new Set(points.flatMap(({ y }) => y ?? []));
  if (heights.size === 0) return ["Nothing to plot until there is a result."];
  const from = ({ x }: PlotPoint): string => `at ${name} = ${formatValue(x)}`;
  return [
    heights.size === 1 && refused === undefined ? `${name} has no effect here.` : "",
    refused ? `Some values have no rate, as ${from(refused)}: ${refused.refusal}` : "",
    warned ? `Orange marks a warning, as ${from(warned)}: ${warned.warning}` : "",
  ].filter(Boolean);
}

export class Plot {
  readonly root: HTMLElement;
  private readonly handbook: Handbook;
  private readonly model: ModelDescription;
  private readonly inputs: InputDescription[];
  private readonly against = element("select", { id: "against" });
  private readonly low = element("input", { id: "from", type: "text", ariaLabel: "From" });
  private readonly high = element("input", { id: "to", type: "text", ariaLabel: "To" });
  private readonly logarithmic = element("input", { id: "logarithmic", type: "checkbox" });
  private readonly span: HTMLElement;
  private readonly figure = element("div", { id: "plot" });
  private readonly remarks = element("div", { id: "remarks" });
  private isChosen = false;
  private width = 0;
  private line: uPlot | undefined;

  constructor(handbook: Handbook, model: ModelDescription) {
    this.handbook = handbook;
    this.model = model;
    this.inputs = model.inputs.filter((input) => input.type === "number" || choicesOf(input) !== undefined);
    this.against.append(...this.inputs.map(({ name }) => new Option(name)));
    this.against.addEventListener("input", () => {
      this.isChosen = true;
      this.clearSpan();
    });
    const scale = element("label", {}, this.logarithmic, "log scale");
    this.span = element("span", {}, "from", this.low, "to", this.high, scale);
    const heading = element("h2", {}, element("label", { htmlFor: "against" }, "Plot against"));
    const controls = element("div", { className: "controls" }, heading, this.against, this.span);
    this.root = element("section", { hidden: this.inputs.length === 0 }, controls, this.figure, this.remarks);
  }

  private clearSpan(): void {
    this.low.value = "";
    this.high.value = "";
  }

  /** Until one is chosen: an input that the result read, a number if possible, or else the one that is missing. */
  private suggested({ result, refusal }: Outcome): string | undefined {
    const steps = result?.trace?.steps.filter(({ origin }) => origin !== "derived") ?? [];
    const read = this.inputs.filter(({ name }) => steps.some((step) => step.name === name));
    const missing = this.inputs.find(({ name }) => refusal !== undefined && name === refusedName(refusal));
    const number = read.find(({ name }) => name === AMBIENT) ?? read.find((input) => choicesOf(input) === undefined);
    return (number ?? read[0] ?? missing)?.name;
  }

  show(values: FormValues, outcome: Outcome): void {
    if (!this.isChosen) {
      const name = this.suggested(outcome) ?? this.against.value;
      if (name !== this.against.value) this.clearSpan();
      this.against.value = name;
    }
    const input = this.inputs.find(({ name }) => name === this.against.value);
    if (input === undefined) return;
    // Measured while the old plot stands: a layout without it would move the scroll bar.
    this.width = this.figure.clientWidth;
    this.line?.destroy();
    this.line = undefined;
    fill(this.figure);
    const choices = choicesOf(input)?.map(({ value }) => value);
    this.span.hidden = choices !== undefined;
    const current = outcome.result?.trace?.steps.find(({ name }) => name === input.name)?.value;
    const remarks = choices
      ? this.showBars(input.name, choices, values, current)
      : this.showLine(input, values, outcome, typeof current === "number" ? current : undefined);
    fill(this.remarks, ...remarks.map((remark) => quiet(remark)));
  }

  private showBars(name: string, choices: string[], values: FormValues, current: Value | undefined): string[] {
    const { label, points } = pointsOf(this.handbook, this.model.id, values, name, choices);
    if (points.some(({ y }) => y !== undefined)) fill(this.figure, barsView(label, points, current?.toString()));
    return remarksOn(name, points);
  }

  private showLine(input: InputDescription, values: FormValues, { result }: Outcome, x: number | undefined): string[] {
    const { name, unit, integer = false } = input;
    const usual = spanOf(input, x);
    const { result: span, refusal } = attempt(() =>
      [this.low, this.high].map((box, end) => {
        box.placeholder = formatValue(usual[end] as number);
        return box.value.trim() === "" ? (usual[end] as number) : readQuantity(box.value, unit);
      }),
    );
    if (refusal !== undefined) return [refusal.message];
    const [low = 0, high = 0] = span;
    if (!(high > low && Number.isFinite(high - low))) return ["The span must run from a lower value to a higher one."];
    const { label, points } = pointsOf(this.handbook, this.model.id, values, name, valuesBetween(low, high, integer));
    if (points.some(({ y }) => y !== undefined)) {
      this.line = drawLine(this.figure, {
        xLabel: unit === undefined ? name : `${name} (${unit})`,
        yLabel: label,
        width: this.width,
        points,
        here: x === undefined || result === undefined ? undefined : { x, y: plottedOf(result)?.[1] },
        isLogarithmic: this.logarithmic.checked && points.some(({ y = 0 }) => y > 0),
      });
    }
    return remarksOn(name, points);
  }
}
