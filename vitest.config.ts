import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: 2,
    // Loading the engine anew for each file would take as long as the tests do.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
