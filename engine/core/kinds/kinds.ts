/** The kinds of factor. Each is one file here, and is named by the field that marks it in a model's JSON. */
import type { Definition, Kind, Model } from "../model/types.js";
import type { DefinitionFields } from "../spec.js";
import { type Cases, cases } from "./cases.js";
import { type ChildSum, children } from "./children.js";
import { type Formula, formula } from "./formula.js";
import { type ModelUse, modelUse } from "./model.js";
import { type Refusal, refuse } from "./refuse.js";
import { type TableRead, table } from "./table.js";

export type AnyKind = Formula | TableRead | Cases | Refusal | ModelUse | ChildSum;

export const KINDS: { [Each in AnyKind as Each["kind"]]: Kind<Each> } = {
  formula,
  table,
  cases,
  refuse,
  model: modelUse,
  children,
};

export const KIND_NAMES = Object.keys(KINDS) as AnyKind["kind"][];

/** A sound definition has just one. */
export function kindsOf(spec: DefinitionFields): Kind<AnyKind>[] {
  return KIND_NAMES.filter((name) => spec[name] !== undefined).map((name) => KINDS[name]);
}

type OfKind<Name> = Definition & Extract<AnyKind, { kind: Name }>;

export function isKind<Name extends AnyKind["kind"]>(definition: Definition, name: Name): definition is OfKind<Name> {
  return definition.kind === name;
}

export function definitionsOf<Name extends AnyKind["kind"]>({ definitions }: Model, name: Name): OfKind<Name>[] {
  return definitions.filter((definition) => isKind(definition, name));
}
