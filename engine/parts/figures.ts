/** A failure rate or an MTBF that someone gives outright. */
import {
  FIT_PER_RATE,
  findNode,
  formatNumber,
  type Handbook,
  type ManifestSpec,
  orElse,
  PifactorError,
  quote,
  RATE_HOURS,
  RATE_UNIT,
  readQuantity,
  type SheetRow,
} from "../core/index.js";
import type { Part } from "./part.js";
import usual from "./usual-figures.json" with { type: "json" };

/** The three ways to give one, and the unit of a bare number in each. */
export const FIGURE_UNITS = { rate: RATE_UNIT, fit: "FIT", mtbf: "h" } as const;
export type FigureName = keyof typeof FIGURE_UNITS;

/** In failures per 10^6 h. */
export function readFigure(name: FigureName, text: string): number {
  const value = readQuantity(text, FIGURE_UNITS[name]);
  if (name === "mtbf" && value > 0) return RATE_HOURS / value;
  if (name !== "mtbf" && value >= 0) return name === "fit" ? value * (1 / FIT_PER_RATE) : value;
  const cause =
    name === "mtbf" ? "no MTBF. Write a number of hours above 0" : "no failure rate. Write a number, 0 or more";
  throw new PifactorError("bad-number", `${quote(text)} is ${cause}.`);
}

/** Why a bare number may have been meant in another unit. Undefined if it is a usual one. */
export function doubtOfFigure(name: FigureName, value: number | undefined): string | undefined {
  const { unit, low, high, ifLow, ifHigh } = usual[name];
  if (!value || (value >= low && value <= high)) return undefined;
  const side = value < low ? `below ${formatNumber(low)}` : `above ${formatNumber(high)}`;
  return `A figure ${side} ${unit} is unusual, and is used as it stands. ${value < low ? ifLow : ifHigh}.`;
}

const GROUPED = /^[1-9]\d{0,2}(?:([,.])\d{3})(?:(?:\1\d{3})+|(?:\1\d{3})*(?!\1)[,.]\d+)$/;

/** 84,000 alone could be 84, but not in a column that also holds 1,150,000 or 7,300.5, and no other use of that mark. */
export function dropThousandsMarks(rows: readonly SheetRow[], index: number): void {
  const texts = rows.map(({ cells }) => cells[index] ?? "");
  const mark = texts.map((text) => GROUPED.exec(text)?.[1]).find(Boolean);
  if (mark === undefined) return;
  const grouped = new RegExp(`^[1-9]\\d{0,2}(?:[${mark}]\\d{3})+(?:[^${mark}\\d][^${mark}]*)?$`);
  if (!texts.every((text) => !text.includes(mark) || grouped.test(text))) return;
  for (const { cells } of rows) cells[index] = (cells[index] ?? "").replaceAll(mark, "");
}

/** How the handbook moves a vendor's figure to the conditions of use, if it can. */
export function conversionOf({ catalog }: Handbook): ManifestSpec["vendorFigures"] {
  return catalog.manifests.find(({ value }) => value.vendorFigures !== undefined)?.value.vendorFigures;
}

/** The part as that conversion's model rates it, if it has a figure and states where the figure holds. */
export function withFigureConverted(handbook: Handbook, part: Part): Part {
  const { rate, inputs } = part;
  const conversion = rate === undefined ? undefined : conversionOf(handbook);
  if (rate === undefined || conversion === undefined) return part;
  const model = orElse(undefined, () => handbook.catalog.model(conversion.model));
  const isGiven = ([name, value]: [string, unknown]): boolean =>
    (value ?? "") !== "" && ((model && findNode(model, name)?.name) ?? name) === conversion.given;
  if (!Object.entries(inputs ?? {}).some(isGiven)) return part;
  if (inputs?.[conversion.input] !== undefined) {
    const message = `The line has a vendor's figure and also ${conversion.input}. Keep one.`;
    return { ...part, problem: { severity: "error", code: "duplicate-input", message } };
  }
  const figure = `${Number((rate * FIT_PER_RATE).toPrecision(15))} FIT`;
  return { ...part, model: conversion.model, rate: undefined, inputs: { ...inputs, [conversion.input]: figure } };
}
