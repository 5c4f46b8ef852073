import fc from "fast-check";
import { expect, test } from "vitest";
import { PifactorError } from "../../engine/core/errors.js";
import { expandDesignators } from "../../engine/parts/designators.js";
import { refusal } from "../support/index.js";

test.each([
  "R1,R2,R3",
  "R1, R2,R3,",
  "R1 R2  R3",
  "R1;R2\nR3",
  "R1，R2、R3",
  "R1-R3",
  "R1-3",
  "R1..R3",
  "R1...3",
  "R1…R3",
  "R1~R3",
  "R1–R3",
  "R1 - R3",
  "R1 – 3",
  "R1 -R3",
  "R1- R3",
  "R1 to R3",
  "R1-r3",
  "R1-R2, R3",
])("%j is R1, R2 and R3", (text) => {
  expect(expandDesignators(text)).toEqual(["R1", "R2", "R3"]);
});

test.each([
  ["C9-C11,C4", "C9 C10 C11 C4"],
  ["R08-R11", "R08 R09 R10 R11"],
  ["R009-10", "R009 R010"],
  ["U$1-U$3", "U$1 U$2 U$3"],
  ["C9A-C9C", "C9A C9B C9C"],
  ["C1A-C2A", "C1A C2A"],
  ["A1R1-A1R2", "A1R1 A1R2"],
  ["USB-UART1-USB-UART2", "USB-UART1 USB-UART2"],
  ["R1, R1", "R1 R1"],
])("%s is %s", (text, expected) => {
  expect(expandDesignators(text)).toEqual(expected.split(" "));
});

test.each(["C9A", "U$1", "RESET", "LAN_CON1", "USB-UART1", "P3V3", "A1-R5", "J1-A", "R?", "P3V3-5", "X-1"])(
  "%s is one part",
  (text) => {
    expect(expandDesignators(text)).toEqual([text]);
  },
);

test.each(["", " ", "-", "~", ","])("%j names no part", (text) => {
  expect(expandDesignators(text)).toEqual([]);
});

test.each(["R4-R1", "R10-4", "R1-R99999999", "R1..C4", "R1 - C4", "R1-", "U1D-U1A", "R1-R4-R9", "R1-R60000 C1-C60000"])(
  "%s is refused",
  (text) => {
    const error = refusal(() => expandDesignators(text));
    expect(error.code).toBe("bad-designator-range");
    expect(error.message).toContain(text.replace(" - ", ".."));
  },
);

test("a range has both its ends and every number between", () => {
  const parts = [
    fc.constantFrom("R", "LED", "U$", "TP_"),
    fc.nat(5000),
    fc.nat(50),
    fc.constantFrom("-", "..", "~", " - "),
  ];
  fc.assert(
    fc.property(...parts, fc.boolean(), (prefix, first, more, mark, repeats) => {
      const found = expandDesignators(`${prefix}${first}${mark}${repeats ? prefix : ""}${first + more}`);
      expect(found).toEqual([...Array(more + 1).keys()].map((step) => prefix + (first + step)));
    }),
    { seed: 1 },
  );
});

test("any text gives designators or a coded error", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."RCa019-.~, –$\n", " to ") }), (text) => {
      try {
        for (const designator of expandDesignators(text)) expect(designator).toMatch(/^[^\s,]+$/);
      } catch (error) {
        if (!(error instanceof PifactorError)) throw error;
      }
    }),
    { seed: 2, numRuns: 2000 },
  );
});
