import fc from "fast-check";
import { expect, test } from "vitest";
import { examplesOf, partsOfExample } from "../../engine/authoring/check/examples.js";
import { listHandbooks, loadHandbook } from "../../engine/index.js";

function outcome(work) {
  try {
    return work();
  } catch (error) {
    return { code: error.code };
  }
}

const asNumber = (value) => (typeof value === "string" && Number.isFinite(Number(value)) ? Number(value) : value);

/** An example's inputs, with some dropped, scaled or taken from another example. */
function variations(examples) {
  const example = fc.constantFrom(...examples);
  const change = fc.oneof({ weight: 12, arbitrary: fc.constant(1) }, fc.constantFrom(undefined, 0, 0.5, 2, 10, -1));
  return fc.tuple(example, example, fc.boolean(), fc.infiniteStream(change)).map(([first, second, mixes, changes]) => {
    const entries = Object.entries({ ...(mixes && second), ...first }).map(([name, written]) => {
      const [value, factor] = [asNumber(written), changes.next().value];
      return [name, factor === undefined ? undefined : typeof value === "number" ? value * factor : value];
    });
    return Object.fromEntries(entries);
  });
}

test.each(listHandbooks())("a prepared model of %s gives just what a strict evaluation gives", (id) => {
  const handbook = loadHandbook(id);
  let rated = 0;
  for (const { id: name } of handbook.models().filter(({ hasRate }) => hasRate)) {
    const model = handbook.catalog.model(name);
    const examples = examplesOf(handbook.catalog, model, []).filter(({ spec }) => spec.rate !== undefined);
    const samples = examples.flatMap(({ spec }) => partsOfExample(model, spec).map(({ inputs }) => inputs));
    // A strict evaluation refuses an example that leaves anything to be assumed.
    const completed = samples.map((inputs) => {
      const { assumptions = [] } = outcome(() => handbook.evaluate(name, inputs));
      return { ...inputs, ...Object.fromEntries(assumptions.map(({ input, value }) => [input, value])) };
    });
    const property = fc.property(variations([...samples, ...completed]), (inputs) => {
      const warnings = [];
      const prepared = handbook.prepare(name, { onWarning: (message) => warnings.push(message) });
      const full = outcome(() => handbook.evaluate(name, inputs, { strict: true }));
      const expected = full.code === undefined ? { rate: full.rate, warnings: full.warnings } : full;
      expect(outcome(() => ({ rate: prepared(inputs), warnings }))).toEqual(expected);
      rated += Number(full.rate >= 0);
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  }
  expect(rated).toBeGreaterThan(Math.min(400, 20 * handbook.models().length));
});
