/** Refuses options that are wrong for the whole list, before any line is rated. */
import {
  AMBIENT,
  advise,
  at,
  definitionsOf,
  ENVIRONMENT,
  findNode,
  foldKey,
  type Handbook,
  type Inputs,
  listSome,
  type Model,
  nearest,
  orElse,
  PifactorError,
  type Problem,
  quote,
  RATE_UNIT,
  readQuantity,
  warningAt,
} from "../core/index.js";
import { type Part, strayOptions } from "../parts/index.js";
import { columnsOfProfile, dutyOf, type Profile, profileFrom } from "./profile/profile.js";
import type { NumericOptions, PredictOptions } from "./types.js";

const UNITS = { hours: "h", tolerance: "ratio", targetRate: RATE_UNIT } as const;
const OPTIONS = [
  ...Object.keys(UNITS),
  "settings",
  "profile",
  "duty",
  "strict",
  "trace",
  "mode",
  "omitsFactors",
  "onProgress",
];

export function numberOfOption(name: keyof typeof UNITS, given: number | string | undefined): number | undefined {
  const value = typeof given === "string" ? readQuantity(given, UNITS[name]) : given;
  if (value === undefined || (value >= 0 && Number.isFinite(value))) return value;
  throw new PifactorError("bad-number", `${name} must be a number, 0 or more.`);
}

export function readOptions(options: PredictOptions): NumericOptions {
  return {
    ...options,
    profile: profileFrom(options.profile, options.duty),
    duty: undefined,
    hours: numberOfOption("hours", options.hours),
    tolerance: numberOfOption("tolerance", options.tolerance),
    targetRate: numberOfOption("targetRate", options.targetRate),
  };
}

function modelsNamed({ catalog }: Handbook, names: Iterable<string>): Model[] {
  return [...names].flatMap((name) => orElse([], () => catalog.model(name)));
}

export function modelsOf(handbook: Handbook, parts: readonly Pick<Part, "model">[]): Model[] {
  return modelsNamed(handbook, new Set(parts.flatMap(({ model }) => model ?? [])));
}

function adviceFor(setting: string, models: readonly Model[]): string {
  const names = models.flatMap(({ nodes }) => nodes.map(({ name }) => name));
  const guess = nearest(setting.slice(setting.lastIndexOf(".") + 1), names);
  return guess === undefined ? "" : ` Did you mean "${guess}"?`;
}

export function takes(model: Model, name: string): boolean {
  const models = new Set([model]);
  for (const outer of models) for (const use of definitionsOf(outer, "model")) models.add(use.model);
  return [...models].some((each) => {
    const prefix = `${each.id.toLowerCase()}.`;
    const node = findNode(each, name.toLowerCase().startsWith(prefix) ? name.slice(prefix.length) : name);
    return node !== undefined && (each === model || node.kind === "input");
  });
}

/** A setting that no model of the handbook has is a misspelling. One that only other models have gets a warning. */
function checkSettings(handbook: Handbook, parts: readonly Part[], names: string[]): Problem[] {
  if (names.length === 0) return [];
  const used = modelsOf(handbook, parts);
  return names
    .filter((name) => !used.some((model) => takes(model, name)))
    .map((name) => {
      const advice = adviceFor(name, used);
      if (modelsNamed(handbook, handbook.catalog.modelIds()).some((model) => takes(model, name))) {
        return warningAt("unused-setting", `No model in this list has ${name}, so setting it has no effect.${advice}`);
      }
      throw new PifactorError(
        "unknown-input",
        `${quote(name)} cannot be set: no model of ${handbook.id} has it.${advice}`,
        { key: name },
      );
    });
}

/** A profile may be written for several handbooks, so a column that these models lack is no error. */
function checkProfile(handbook: Handbook, parts: readonly Part[], profile: Profile, settings: Inputs): Problem[] {
  const { file, phases, problems = [] } = profile;
  for (const { settings: own, line } of phases)
    at({ file, line, column: ENVIRONMENT }, () => checkEnvironment(handbook, own));
  const used = modelsOf(handbook, parts);
  const strangers = columnsOfProfile(profile).filter((name) => !used.some((model) => takes(model, name)));
  // Many strangers are a profile written for another handbook, not misspellings.
  const advice = strangers.length > 2 ? "" : (strangers.map((name) => adviceFor(name, used)).find(Boolean) ?? "");
  const beaten = Object.keys(settings).filter(
    (name) =>
      settings[name] !== undefined && phases.every((phase) => Object.hasOwn(phase.settings, name.toLowerCase())),
  );
  const warnings = {
    "unknown-column":
      strangers.length > 0 && `No model in this list has ${listSome(strangers, 20)}, so that has no effect.${advice}`,
    "unused-setting":
      beaten.length > 0 && `Every phase states its own ${beaten.join(" and ")}, so setting it has no effect.`,
    "never-operating": dutyOf(profile) === 0 && "No phase is operating. Check the column, unless this is storage.",
  };
  const place = file === undefined ? {} : { file };
  return [
    ...problems,
    ...Object.entries(warnings).flatMap(([code, text]) => (text ? warningAt(code, text, place) : [])),
  ];
}

function checkEnvironment(handbook: Handbook, settings: Inputs): void {
  const environment = settings[ENVIRONMENT];
  const codes = handbook.environments().map(({ code }) => code);
  if (environment !== undefined && codes.length > 0 && !codes.map(foldKey).includes(foldKey(String(environment)))) {
    const message = `${quote(environment)} is not among the environments of ${handbook.id}. ${advise(String(environment), codes)}`;
    throw new PifactorError("unknown-key", message, { key: environment, allowed: codes });
  }
}

export function checkOptions(handbook: Handbook, parts: readonly Part[], options: NumericOptions): Problem[] {
  const { settings = {}, mode, profile } = options;
  checkEnvironment(handbook, settings);
  if (mode !== undefined) {
    const modes = [...new Set(parts.flatMap((part) => Object.keys(part.modes ?? {})))];
    if (!modes.map(foldKey).includes(foldKey(mode))) {
      const advice = modes.length > 0 ? advise(mode, modes) : `Add a column "mode:${mode}" with each part's share.`;
      throw new PifactorError("unknown-mode", `No part has a share in the mode ${quote(mode)}. ${advice}`, {
        key: mode,
      });
    }
  }
  const names = Object.keys(settings).filter((name) => name !== ENVIRONMENT && name !== AMBIENT);
  return [
    ...handbook.problems,
    ...strayOptions(options, OPTIONS, "predict"),
    ...checkSettings(handbook, parts, names),
    ...(profile ? checkProfile(handbook, parts, profile, settings) : []),
  ];
}
