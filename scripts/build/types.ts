/** The declarations that the entries reach, and no others. */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { type OutputChunk, rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

/** `entries` are names of files in engine/. */
export async function declarations(entries: readonly string[]): Promise<OutputChunk[]> {
  const folder = mkdtempSync(join(tmpdir(), "pifactor-types-"));
  try {
    const compiler = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json", "--outDir", folder];
    await promisify(execFile)(process.execPath, compiler);
    const bundle = await rollup({
      input: Object.fromEntries(entries.map((name) => [name, join(folder, "engine", `${name}.d.ts`)])),
      plugins: [dts()],
      treeshake: { moduleSideEffects: false },
      // A package's types that stay in the result are caught by the package's test.
      external: (id) => /^[@\w][^:\\]|^node:/.test(id),
      logLevel: "silent",
    });
    const { output } = await bundle.generate({ chunkFileNames: "chunks/types.d.ts", minifyInternalExports: false });
    return output.filter((file) => file.type === "chunk");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
