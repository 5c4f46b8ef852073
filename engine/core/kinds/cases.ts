/** `{ "cases": [{ "when": "x < 1", "formula": 2 }, ...] }`, or `{ "switch": "type", "cases": { "cw": 18, ... } }` */
import { PifactorError } from "../errors.js";
import { Register } from "../evaluator/registers.js";
import { type Action, act, Operation, type Step, step } from "../evaluator/steps.js";
import { listKnown } from "../evaluator/variable.js";
import type { Calculation, Case, Expression, Kind, ModelScope, Node } from "../model/types.js";
import { readNumber } from "../numbers.js";
import type { Site } from "../pack.js";
import { type DefinitionFields, type DefinitionSpec, fieldsOf, type Value } from "../spec.js";
import { quote } from "../suggest.js";
import { alternativesOf, readTruth } from "../table/keys.js";

export interface Cases extends Calculation {
  kind: "cases";
  cases: Case[];
}

const DEEPEST_CASES = 6;

const badDefinition = (message: string): PifactorError => new PifactorError("bad-definition", message);

function literalOf(key: string, { type, text }: Expression): string {
  if (type === "text") return key.includes("'") ? JSON.stringify(key) : `'${key}'`;
  const value = type === "boolean" ? readTruth(key) : readNumber(key);
  if (value !== undefined) return String(type === "boolean" ? value === 1 : value);
  const advice =
    type === "boolean" ? "Write true or false." : 'Write a number, or use a list of cases with "when" for a range.';
  throw new PifactorError("bad-key", `${quote(key)} cannot be a case of ${text}. ${advice}`);
}

function compileCases(spec: DefinitionFields, site: Site, owner: Node, scope: ModelScope): Case[] {
  const compileCase = (when: Value | undefined, written: DefinitionSpec, where: Site): Case => ({
    when: scope.condition(when, where, owner.name),
    definition: scope.definition(written, where, owner, when !== undefined),
  });
  const { cases: written = [], otherwise } = spec;
  if (Array.isArray(written) === (spec.switch !== undefined)) {
    throw badDefinition('Write cases as an object with "switch", and as a list without it.');
  }
  if (Array.isArray(written)) {
    if (written.slice(0, -1).some((item) => fieldsOf(item).when === undefined)) {
      throw badDefinition('Only the last case may go without "when": it hides those after it.');
    }
    return written.map((item, index) => compileCase(fieldsOf(item).when, item, site.at("cases", index)));
  }
  const subject = scope.expression(spec.switch as string, site.at("switch"), owner.name);
  const seen = new Set<string>();
  const all = Object.entries(written).map(([keys, item]) => {
    for (const key of alternativesOf(keys.toLowerCase())) {
      if (seen.has(key)) throw new PifactorError("duplicate-key", `${quote(key)} has two cases. Keep one.`);
      seen.add(key);
    }
    if (fieldsOf(item).when !== undefined) {
      throw badDefinition(`The case ${quote(keys)} cannot have "when". Nest a list of cases in it.`);
    }
    const tests = alternativesOf(keys).map((key) => `${subject.text} == ${literalOf(key, subject)}`);
    return compileCase(tests.join(" or "), item, site.at("cases", keys));
  });
  return otherwise === undefined ? all : [...all, compileCase(undefined, otherwise, site.at("otherwise"))];
}

export const cases: Kind<Cases> = {
  compile(spec, site, owner, scope) {
    if (site.path.filter((field) => field === "cases" || field === "otherwise").length >= DEEPEST_CASES) {
      const message = `Cases nest more than ${DEEPEST_CASES} deep. Move some to a factor of their own.`;
      throw new PifactorError("too-large", message);
    }
    const all = compileCases(spec, site, owner, scope);
    const valued = all.map(({ definition }) => definition).filter(({ kind }) => kind !== "refuse");
    const isText = valued.some((definition) => definition.isText);
    if (valued.some((definition) => definition.isText !== isText)) {
      throw badDefinition(`Some cases of ${owner.name} give text and others a number.`);
    }
    const refuseUncovered: Action = () => {
      const values = listKnown(all.flatMap(({ when }) => when?.reads ?? []));
      const covered = all.map(({ when }) => when?.text).join("; ");
      const message = `${owner.name} has no case for ${values || "this part"}. It covers: ${covered}.`;
      throw new PifactorError("no-case", message, { factor: owner.name });
    };
    const taken = new Register();
    return {
      kind: "cases",
      cases: all,
      isText,
      reads: all.flatMap(({ when, definition }) => [...(when?.reads ?? []), ...definition.reads]),
      describe: () =>
        all.flatMap(({ when, definition }) =>
          definition.describe().map((line) => `${when === undefined ? "otherwise" : `if ${when.text}`}: ${line}`),
        ),
      link: (next) =>
        all.reduceRight((otherwise: Step, { when, definition }, index) => {
          const take = step(Operation.Copy, definition.link(next), { target: taken, a: new Register(index) });
          return when === undefined ? take : when.branch(take, otherwise);
        }, act(refuseUncovered)),
      trace: () => all[taken.value],
    };
  },

  usesOf(input, spec) {
    if (spec.switch !== input) return [];
    const keys = Object.keys(spec.cases ?? {}).flatMap(alternativesOf);
    return [{ keys: keys.map((key) => [key, ""]), isComplete: spec.otherwise === undefined }];
  },
};
