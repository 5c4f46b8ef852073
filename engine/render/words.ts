/** Figures and phrases that read the same in every report. */
import { formatNumber, type HandbookIdentity, HOURS_A_YEAR } from "../core/index.js";

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Four significant digits, but never fewer than the whole part has; thousands are set off by commas from 10,000. */
export function figure(value: number): string {
  if (Math.abs(value) < 1000 || Math.abs(value) >= 1e15) return formatNumber(value, 4);
  const whole = String(Math.round(value));
  return Math.abs(value) < 10_000 ? whole : whole.replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function percent(share: number): string {
  // Most shares of a long list are the first, and toFixed is slow.
  return share >= 0 && share < 0.0004 ? "0.0%" : `${(share * 100).toFixed(1)}%`;
}

export function years(hours: number): string {
  const rounded = Number((hours / HOURS_A_YEAR).toPrecision(3));
  return `${figure(rounded)} year${rounded === 1 ? "" : "s"}`;
}

export function hoursAndYears(hours: number): string {
  return `${figure(hours)} h (${years(hours)})`;
}

/** Near 1, enough digits to show how far from 1 it is. */
export function probability(value: number): string {
  return formatNumber(value, Math.min(15, Math.max(4, 2 - Math.floor(Math.log10(1 - value || 1)))));
}

export function nameHandbook({ id, revision, digest }: HandbookIdentity): string {
  return `${id}, revision ${revision}, digest ${digest.slice(0, 12)}`;
}

export function clip(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 3).replace(/\p{Cs}$/u, "")}...` : text;
}
