import fc from "fast-check";
import { expect, test } from "vitest";
import { PifactorError } from "../../engine/core/errors.js";
import { readNumber, roundingOf, withDecimalPoint } from "../../engine/core/numbers.js";
import { readQuantity } from "../../engine/core/units.js";
import { expectClose, refusal } from "../support/index.js";

test.each([
  ["4.7uF", "uF", 4.7],
  ["100nF", "uF", 0.1],
  ["100n", "uF", 0.1],
  ["470PF", "uF", 0.00047],
  ["2u2", "uF", 2.2],
  ["4,7 \u00b5F", "uF", 4.7],
  ["100 mW", "W", 0.1],
  ["2 MW", "W", 2e6],
  ["1/8W", "W", 0.125],
  ["5V1", "V", 5.1],
  ["4k7", "ohm", 4700],
  ["50%", "ratio", 0.5],
  ["50 %", undefined, 0.5],
  ["50%", "percent", 50],
  ["32.768kHz", "MHz", 0.032768],
  ["10 mhz", "GHz", 0.01],
  ["104 F", "degC", 40],
  ["313.15K", "degC", 40],
  ["\u221240 °C", "degC", -40],
  ["18 degF", "deltaC", 10],
  ["70 K/W", "degC/W", 70],
  ["10years", "h", 87_600],
  ["1 /min", "1/h", 60],
  ["50 mm^2", "cm^2", 0.5],
  ["25.4mm", "inch", 1],
  ["64Ki", "count", 65_536],
  ["3000 RPM", "rpm", 3000],
  ["1,234.5", "W", 1234.5],
  ["1 500", "W", 1500],
  ["640.5K", "h", 640_500],
  ["1.2M", "h", 1.2e6],
  ["500 khrs", "h", 500_000],
  ["250K hrs min.", "h", 250_000],
  ["2 Mh", "h", 2e6],
  ["1.2 million hours", "h", 1.2e6],
  ["1.2 x 10^6 hrs.", "h", 1.2e6],
  ["1.5\u00d710\u2076", "h", 1.5e6],
  ["5 years", "h", 43_800],
  ["18 months", "h", 13_140],
  ["30 min", "h", 0.5],
  ["2e-6/h", "FPMH", 2],
  ["2\u00d710\u207b\u2076 per hour", "FPMH", 2],
  ["12 FIT", "FPMH", 0.012],
  ["3 failures per 10^6 h", "FIT", 3000],
  ["3/10^9 hours", "FIT", 3],
  ["3 f/Mh", "FPMH", 3],
  ["3 per million hours", "FPMH", 3],
  ["0.1%/1000h", "FPMH", 1],
  ["0.876 %/year", "FPMH", 1],
])("%s in %s is exactly %s", (text, unit, value) => expect(readQuantity(text, unit)).toBe(value));

test.each([
  ["5 V", "W", "bad-unit"],
  ["5m", "h", "bad-unit"],
  ["5 mhrs", "h", "bad-unit"],
  ["5k", "min", "bad-unit"],
  ["5 Hz", "FPMH", "bad-unit"],
  ["5/1000", "FPMH", "bad-number"],
  ["5 h", "FIT", "bad-unit"],
  ["86 MOHM", "ohm", "bad-unit"],
  ["10MF", "uF", "bad-unit"],
  ["5 kg", undefined, "bad-unit"],
  ["50%", "count", "bad-unit"],
  ["0x10", "W", "bad-unit"],
  ["1,500", "W", "ambiguous-number"],
  ["hot", "degC", "bad-number"],
  ["1e999", "W", "bad-number"],
  ["1.2.3", "W", "bad-number"],
  ["Infinity", "W", "bad-number"],
])("%s in %s is refused as %s", (text, unit, code) => expect(refusal(() => readQuantity(text, unit)).code).toBe(code));

test("a file's decimal mark settles what a lone cell cannot", () => {
  expect(readNumber("1,500", ",")).toBe(1.5);
  expect(withDecimalPoint("1,500 uF", ",")).toBe("1.5uF");
  expect(refusal(() => readNumber("1.500", ",")).code).toBe("ambiguous-number");
});

test.each([
  ["1.20", 0.005],
  ["0.084", 0.0005],
  ["12", 0.5],
  ["2.18E-03", 0.000005],
])("%s is rounded to within %s", (text, rounding) => expectClose(roundingOf(text), rounding));

test("any text in any unit gives a finite number or a coded error", () => {
  const pieces = fc.constantFrom(..."1 0 9e 300 , . - / ^ * k M u F W % degC h __proto__ constructor".split(" "), " ");
  const texts = fc.oneof(
    fc.array(pieces, { maxLength: 8 }).map((list) => list.join("")),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(texts, fc.oneof(texts, fc.constantFrom("W", "degC", "uF")), (text, unit) => {
    try {
      return Number.isFinite(readQuantity(text, unit));
    } catch (error) {
      return error instanceof PifactorError;
    }
  });
  fc.assert(property, { seed: 3, numRuns: 5000 });
});
