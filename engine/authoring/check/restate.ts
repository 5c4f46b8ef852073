/** Runs the examples, with what a revision has restated in place of the values that it inherits. */
import {
  type Catalog,
  type ExampleSpec,
  foldKey,
  listSome,
  type Model,
  type Place,
  type Problem,
  quote,
  type RestatementSpec,
  toProblem,
  type Value,
} from "../../core/index.js";
import { agrees, type Example, evaluateExample, examplesOf, expectationsOf, runExample } from "./examples.js";
import { error, warning } from "./lint.js";

const FEWEST_RESTATED_DIGITS = 6;

/** A restatement that would make a failing example pass, but for its reason. */
export type Proposal = Omit<RestatementSpec, "reason">;

interface Restatement {
  spec: RestatementSpec;
  depth: number;
  place: Place;
}

function restate(example: Example, { spec: { rate, factors, refused }, place }: Restatement): Example {
  const { spec } = example;
  const values = { rate: rate ?? spec.rate, factors: { ...spec.factors, ...factors } };
  return { ...example, place, spec: { ...spec, ...values, refused } };
}

function propose(model: Model, { id, spec }: Example): Proposal {
  const lead = { model: model.id, example: id };
  const digits = Math.max(
    FEWEST_RESTATED_DIGITS,
    (spec.digits ?? 0) + 1,
    2 - Math.floor(Math.log10(spec.tolerance ?? 1)),
  );
  const round = (value: Value): Value =>
    typeof value === "number" ? Number(value.toPrecision(Math.min(17, digits))) : value;
  try {
    const result = evaluateExample(model, spec);
    const expected = new Map(expectationsOf(spec).map(([name, value]) => [name.toLowerCase(), { name, value }]));
    const all = { ...result.outputs, ...(expected.size === 0 && result.rate !== undefined && { rate: result.rate }) };
    const moved = Object.entries(all).flatMap(([own, actual]): [string, Value][] => {
      const { name = own, value } = expected.get(own.toLowerCase()) ?? {};
      const stands = value !== undefined && spec.refused === undefined && agrees(actual, value, spec);
      return stands ? [] : [[name, round(actual)]];
    });
    const { rate, ...factors } = Object.fromEntries(moved);
    return {
      ...lead,
      ...(rate !== undefined && { rate: rate as number }),
      ...(Object.keys(factors).length > 0 && { factors }),
    };
  } catch (refusal) {
    return { ...lead, refused: toProblem(refusal).code };
  }
}

export class ExampleRun {
  readonly tally = { run: 0, failed: 0, restated: 0 };
  /** Those that pass as they are written. */
  readonly passed: [Model, ExampleSpec][] = [];
  readonly proposals: Proposal[] = [];
  private readonly catalog: Catalog;
  private readonly problems: Problem[];
  /** The oldest revision's first. */
  private readonly restatements: Restatement[];
  private readonly depths: Map<string | undefined, number>;

  constructor(catalog: Catalog, problems: Problem[]) {
    this.catalog = catalog;
    this.problems = problems;
    this.depths = new Map([...catalog.files.values()].map(({ path, depth }) => [path, depth]));
    this.restatements = catalog.manifests
      .flatMap((manifest, depth) =>
        (manifest.value.restated ?? []).map((spec, index) => ({
          spec,
          depth,
          place: manifest.placeOf(["restated", index]),
        })),
      )
      .sort((a, b) => b.depth - a.depth);
    for (const { spec, depth, place } of this.restatements) {
      if (depth > 0 || catalog.findModelId(spec.model) !== undefined) continue;
      const message = `There is no model ${quote(spec.model)} to restate an example of. Correct the entry, or remove it.`;
      problems.push(error("unmatched-restatement", message, place));
    }
  }

  private runOne(model: Model, written: Example, restatements: readonly Restatement[]): void {
    const { problems } = this;
    const inherited = restatements.filter(({ depth }) => depth > 0).reduce(restate, written);
    const [own, second] = restatements.filter(({ depth }) => depth === 0);
    let example = inherited;
    let faults = runExample(model, inherited);
    if (second !== undefined) {
      problems.push(
        error("duplicate-key", `Example ${written.id} of ${model.id} is restated twice. Keep one.`, second.place),
      );
    }
    if (own !== undefined && faults.length === 0) {
      const message = `Example ${written.id} of ${model.id} passes as it is inherited. Remove its restatement.`;
      problems.push(warning("stale-restatement", message, own.place));
    } else if (own !== undefined) {
      example = restate(inherited, own);
      faults = runExample(model, example);
    }
    this.tally.run++;
    if (example !== written) this.tally.restated++;
    if (faults.length === 0) {
      if (example === written) this.passed.push([model, written.spec]);
      return;
    }
    this.tally.failed++;
    let advice = "Correct the data, or the example.";
    if ((this.depths.get(written.place.file) ?? 0) > 0) {
      const proposal = propose(model, inherited);
      this.proposals.push(proposal);
      const entry = JSON.stringify({ ...proposal, reason: "..." });
      advice = `If the revision means that, restate it: run check --restate REASON, or put ${entry} in the list "restated" of handbook.json.`;
    }
    problems.push(error("example-failed", `${faults.join(" ")} ${advice}`, example.place));
  }

  run(model: Model): void {
    const examples = examplesOf(this.catalog, model, this.problems);
    const waiting = new Set(
      this.restatements.filter(({ spec }) => this.catalog.findModelId(spec.model) === model.id.toLowerCase()),
    );
    for (const example of examples) {
      const writtenAt = this.depths.get(example.place.file) ?? 0;
      const matching = [...waiting].filter(
        ({ spec, depth }) => depth < writtenAt && foldKey(String(spec.example)) === foldKey(example.id),
      );
      for (const restatement of matching) waiting.delete(restatement);
      this.runOne(model, example, matching);
    }
    const ids = examples.filter(({ place }) => this.depths.get(place.file) !== 0).map(({ id }) => id);
    for (const { spec, place } of [...waiting].filter(({ depth }) => depth === 0)) {
      const advice = ids.length > 0 ? `It inherits: ${listSome(ids, 8)}.` : "Edit your own examples where they are.";
      const message = `The model ${model.id} inherits no example ${quote(spec.example)}. ${advice}`;
      this.problems.push(error("unmatched-restatement", message, place));
    }
  }
}
