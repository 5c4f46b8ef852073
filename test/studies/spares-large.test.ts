import { expect, test } from "vitest";
import { pifactor } from "../support/index.js";

// Poisson quantiles from SciPy.
test.each([
  [1200, "90%", 1244],
  [1200, "95%", 1257],
  [50_000, "99%", 50_521],
])("%s expected failures at %s need %s spares", async (fleet, confidence, spares) => {
  const flags = ["--mtbf", 1000, "--hours", 1000, "--fleet", fleet, "--confidence", confidence];
  expect((await pifactor("spares", ...flags, "--format", "json")).json().items[0].spares).toBe(spares);
});
