import { describe, expect, test } from "vitest";
import { createHandbook } from "../../engine/index.js";
import { fanFiles, handbookWith } from "../support/fan.js";
import { expectClose, refusal } from "../support/index.js";

const FAN = { bearing: "ball", speed: 3000, environment: "GF" };

describe("a model from memory", () => {
  const acme = createHandbook("acme", fanFiles());

  test("gives its rate, factors, assumptions and handbook, and no trace unasked", () => {
    const result = acme.evaluate("FAN", FAN);
    expectClose(result.rate, 20 / 3);
    expect(result).toMatchObject({
      factors: { lambda_b: 2, pi_E: 3 },
      assumptions: [{ input: "ambient_temp", value: 40 }],
    });
    expect(result.handbook).toMatchObject({
      id: "acme",
      revision: "1",
      digest: expect.stringMatching(/^[0-9a-f]{64}$/),
    });
    expect(result.trace).toBeUndefined();
  });

  test("an overridden factor needs none of its inputs", () => {
    const { rate, trace } = acme.evaluate(
      "fan",
      { lambda_b: 4, speed: 0, environment: "GB", PI_T: "2" },
      { trace: true },
    );
    expect(rate).toBe(8);
    expect(trace.steps.filter(({ origin }) => origin === "overridden").map(({ name }) => name)).toEqual([
      "lambda_b",
      "pi_T",
    ]);
  });

  test.each([
    [{ speed: undefined }, "missing-input"],
    [{ speed: "" }, "missing-input"],
    [{ speed: 9001 }, "out-of-range"],
    [{ speed: Number.NaN }, "bad-number"],
    [{ speed: "5 V" }, "bad-unit"],
    [{ sped: 1 }, "unknown-input"],
    [{ SPEED: 1 }, "duplicate-input"],
    [{ pi_W: -1 }, "negative-rate"],
  ])("%j is refused as %s", (change, code) =>
    expect(refusal(() => acme.evaluate("fan", { ...FAN, ...change })).code).toBe(code),
  );

  test("strict refuses an assumption, and so does a prepared model", () => {
    expect(refusal(() => acme.evaluate("fan", FAN, { strict: true })).code).toBe("assumption");
    const fan = acme.prepare("fan");
    expect(refusal(() => fan(FAN)).code).toBe("assumption");
    expectClose(fan({ ...FAN, ambient_temp: 60 }), (20 / 3) * 2.5);
    expect(refusal(() => fan({ ambient_temp: 60 })).code).toBe("missing-input");
  });

  test("describes its inputs, with choices from its tables", () => {
    expect(acme.models()).toEqual([{ id: "fan", title: "Cooling fan", source: "Acme study", hasRate: true }]);
    expect(acme.describe("fan").inputs[0].choices).toEqual([
      { value: "ball", description: "Ball race" },
      { value: "sleeve", description: "Plain" },
    ]);
  });

  test("the digest follows the values, not the way they are saved", () => {
    const digestWith = (text) =>
      createHandbook("acme", { ...fanFiles(), "tables/acme/fan-temperature.csv": text }).digest;
    expect(digestWith("\ufeffambient_temp;pi_T\r\n40;1\r\n20;0,50\r\n80;4\r\n")).toBe(acme.digest);
    expect(digestWith("ambient_temp,pi_T\n20,0.51\n40,1\n80,4\n")).not.toBe(acme.digest);
  });
});

describe("derived inputs, cases and limits", () => {
  const handbook = handbookWith({
    part: {
      aliases: ["thing"],
      inputs: {
        kind: { aliases: { commercial: "plain" } },
        volts: { unit: "V", synonyms: ["voltage"] },
        rating: { unit: "V" },
        stress: {
          max: 1,
          reason: "Overstress",
          warnOutside: [0, 0.9],
          derive: [{ given: ["volts"], formula: "volts / rating" }],
          default: 0.5,
        },
        hottest: { unit: "degC" },
      },
      factors: {
        f: { switch: "kind", cases: { plain: "10 * stress", "fixed | other": 7, none: { refuse: "No such part" } } },
      },
      limits: [{ require: "hottest < 100", reason: "Too hot" }],
      warnings: [{ when: "stress == 0", message: "No stress" }],
      rate: "f",
    },
  });
  const evaluate = (inputs, options) => handbook.evaluate("thing", { kind: "commercial", ...inputs }, options);

  test("an input is derived when absent, and assumed only as a last resort", () => {
    expect(evaluate({ voltage: "500mV", rating: 2 })).toMatchObject({ rate: 2.5, assumptions: [] });
    expect(evaluate({})).toMatchObject({ rate: 5, assumptions: [{ input: "stress" }] });
    expect(refusal(() => evaluate({ volts: 1 }))).toMatchObject({
      code: "missing-input",
      details: { column: "rating" },
    });
  });

  test("a case that does not read an input does not assume it", () => {
    expect(evaluate({ kind: "other" })).toMatchObject({ rate: 7, assumptions: [], warnings: [] });
  });

  test("a part's own values beat a setting, even by way of a derivation", () => {
    const settings = { stress: 0.1, "part.stress": 0.2, absent: 1 };
    expect(
      [{}, { stress: 0.3 }, { volts: 4, rating: 10 }].map((inputs) => evaluate(inputs, { settings }).rate),
    ).toEqual([2, 3, 4]);
  });

  test("refusals give the data's reason", () => {
    expect(refusal(() => evaluate({ volts: 3, rating: 2 })).message).toContain("Overstress");
    expect(refusal(() => evaluate({ hottest: 100 }))).toMatchObject({
      code: "limit",
      message: expect.stringContaining("Too hot"),
    });
    expect(refusal(() => evaluate({ kind: "none" })).message).toBe("No such part.");
  });

  test("warnings go with the result", () => {
    expect(evaluate({ stress: 0 }).warnings).toEqual(["No stress."]);
    expect(evaluate({ stress: 0.95 }).warnings).toEqual([expect.stringContaining("extrapolation")]);
  });
});

describe("models made of models", () => {
  const handbook = handbookWith({
    cell: {
      inputs: { power: { unit: "W", default: 1 }, ambient_temp: { unit: "degC", default: 20 } },
      factors: { k: 2 },
      rate: "k * power + ambient_temp",
    },
    pack: {
      inputs: { load: { unit: "mW" } },
      factors: { one: { model: "cell", inputs: { power: "load" } } },
      rate: "3 * one",
    },
    duty: { inputs: { steps: { list: ["power", "ambient_temp"] } }, rate: { sum: "steps", model: "cell" } },
    box: {
      inputs: { inside: { default: 50 } },
      rate: {
        children: [{ models: ["cell"], set: { k: 1 }, defaults: { ambient_temp: "inside" } }, { skip: "Negligible" }],
      },
    },
  });

  test("units are converted, the ambient is passed on, and inner assumptions come out", () => {
    expect(handbook.evaluate("pack", { load: 500 }, { settings: { ambient_temp: 30 } })).toMatchObject({
      rate: 93,
      assumptions: [],
    });
    expect(handbook.evaluate("pack", { "one.ambient_temp": 0 })).toMatchObject({
      rate: 6,
      assumptions: [{ input: "one.power" }],
    });
  });

  test("a list is summed item by item", () => {
    expect(handbook.evaluate("duty", { steps: "1 @ 10; 500mW @ -1e+0 + 2 @ 30" }).rate).toBe(12 + 0 + 34);
  });

  test("children are summed under their parent's rules", () => {
    const children = [{ model: "cell", quantity: 2, inputs: { power: 3, k: 9 } }, { model: "pack" }];
    expect(handbook.evaluate("box", {}, { children }).rate).toBe(2 * (3 + 50));
    expect(refusal(() => handbook.evaluate("box", {})).code).toBe("missing-input");
    expect(refusal(() => handbook.evaluate("cell", {}, { children })).code).toBe("unused-children");
  });
});

describe("what would pass for a right number", () => {
  const handbook = handbookWith(
    {
      m: {
        inputs: {
          volts: { unit: "V" },
          rating: { unit: "V" },
          stress: { unit: "ratio", max: 1, derive: [{ given: ["volts"], formula: "volts / rating" }] },
        },
        factors: { k: { table: "bands", by: ["stress"] } },
        rate: "k",
      },
      kelvin: { inputs: { ambient_temp: { unit: "K" }, q: { default: 1 } }, rate: "ambient_temp * q" },
      outer: { factors: { inner: { model: "kelvin" } }, rate: "inner" },
      falling: {
        inputs: { x: {} },
        rate: { table: "line", column: "k", by: ["x"], interpolate: "linear", outside: "extrapolate" },
      },
      ranges: { inputs: { x: { type: "number" } }, rate: { switch: "x", cases: { "1-5": 70 }, otherwise: 1 } },
    },
    { bands: 'stress,k\n"[0, 0.3]",1\n"(0.3, 1]",2\n', line: "x,k\n0,2\n1,1\n" },
  );

  test("a quotient on a band's edge stays on it", () => {
    const inputs = { volts: 2.7, rating: 9 };
    expect([handbook.evaluate("m", inputs).rate, handbook.prepare("m")(inputs)]).toEqual([1, 1]);
  });

  test("a part's own value with a set rating beats a set ratio", () => {
    expect(handbook.evaluate("m", { volts: 45 }, { settings: { stress: 0.2, rating: 50 } }).rate).toBe(2);
  });

  test("a value that a setting displaces, a wrong one that is not read, and an override of 0 get warnings", () => {
    const warnings = (inputs, settings) => handbook.evaluate("m", inputs, { settings }).warnings;
    expect(warnings({ stress: 0.5 }, { k: 3 })).toEqual([expect.stringContaining("stress does not decide")]);
    expect(warnings({ stress: 50, k: 3 })).toEqual([expect.stringContaining("50%")]);
    expect(warnings({ k: 0 })).toEqual([expect.stringContaining("overridden")]);
  });

  test("settings reach an inner model, and the ambient is set in degC", () => {
    expectClose(handbook.evaluate("outer", {}, { settings: { ambient_temp: 50, q: 2 } }).rate, 646.3);
  });

  test("an extrapolation through 0 and a range as a case are refused", () => {
    expect(refusal(() => handbook.evaluate("falling", { x: 2 })).code).toBe("out-of-range");
    expect(refusal(() => handbook.evaluate("ranges", { x: 3 })).code).toBe("bad-key");
  });
});
