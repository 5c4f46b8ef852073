/** The headline figures with all that qualifies them, or the reason why there are none. */

import { formatNumber, formatValue, type PifactorError, type Result, toProblem } from "../../core/index.js";
import { totalOf } from "../../prediction/index.js";
import { count, figure, years } from "../../render/index.js";
import { type Child, element } from "./dom.js";
import { refusedName } from "./outcome.js";

export const NEEDS_LIST =
  "This model adds up the parts inside it, so it needs a parts list. Give each of those a line that names this part in the column parent, and run pifactor predict.";

function card(id: string, label: string, value: string, unit: string): HTMLElement {
  const figures = element("dd", {}, element("b", { id }, value), element("small", {}, unit));
  return element("div", {}, element("dt", {}, label), figures);
}

function banner(tone: string, lead: string, text: Child): HTMLElement {
  return element("div", { className: `banner ${tone}` }, element("strong", {}, lead), " ", text);
}

function rateCards(rate: number): HTMLElement[] {
  const { fit, mtbf } = totalOf(rate);
  const note = mtbf === null ? "the rate is 0" : `hours (${years(mtbf)})`;
  return [
    card("rate", "Failure rate", figure(rate), "per million hours"),
    card("fit", "FIT", figure(fit), "per billion hours"),
    card("mtbf", "MTBF", mtbf === null ? "none" : figure(Number(formatNumber(mtbf, 4))), note),
  ];
}

export function resultView({ rate, outputs, assumptions, warnings, cautions }: Result): Child {
  const others = Object.entries(outputs).map(([name, value]) => card(`output-${name}`, name, formatValue(value), ""));
  const assumed = assumptions.map(({ input, value, unit }) => `${input} = ${formatValue(value, unit)}`);
  const weak = cautions.map(({ evidence, subject }) => `${subject} (${evidence})`);
  return [
    element("dl", { className: "headline" }, rate !== undefined && rateCards(rate), others),
    warnings.map((warning) => banner("warning", "Warning.", warning)),
    assumed.length > 0 && banner("assumed", `Rests on ${count(assumed.length, "assumption")}:`, assumed.join(", ")),
    weak.length > 0 && banner("caution", "Data that is not corroborated:", weak.join("; ")),
  ];
}

export function refusalView(refusal: PifactorError): Child {
  const { code, message, file, line, column } = toProblem(refusal);
  if (code === "missing-input" && column === "parent") return banner("needed", "No rate here.", NEEDS_LIST);
  // The engine's advice is for a parts list; here the form shows the choices.
  if (code === "missing-input") return banner("needed", "No rate yet.", `Fill in ${refusedName(refusal)}.`);
  const place = file === undefined ? "" : ` (${[file, line].filter(Boolean).join(":")})`;
  return banner("refused", "No rate.", message + place);
}
