/** The parts of a zipped workbook. Sizes are counted as they inflate, since an archive's own figures can be wrong. */
import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { checkLimit } from "../limits.js";

// Deflate expands a thousandfold at most, so a step overshoots the limit by little.
const STEP_BYTES = 2 ** 14;
const WANTED = /^xl\/(?:[^/]+\.xml|_rels\/[^/]+\.rels|(?:work|chart)sheets\/[^/]+\.xml)$/;

/** The names of all entries, and the text of those that hold cells or describe them. */
export function unzipWorkbook(bytes: Uint8Array, file: string): { names: string[]; parts: Map<string, string> } {
  const names: string[] = [];
  let declared = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      names.push(name);
      if (WANTED.test(name)) declared += originalSize;
      return false;
    },
  });
  checkLimit("unzippedBytes", declared, { file });

  const parts = new Map<string, string>();
  let inflated = 0;
  let failure: unknown;
  const archive = new Unzip((entry) => {
    if (!WANTED.test(entry.name)) return;
    const decoder = new TextDecoder();
    let text = "";
    entry.ondata = (error, chunk, isLast) => {
      failure ??= error;
      if (error) return;
      inflated += chunk.length;
      text += decoder.decode(chunk, { stream: !isLast });
      if (isLast) parts.set(entry.name, text);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES) {
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    if (failure) throw failure;
    checkLimit("unzippedBytes", inflated, { file });
  }
  return { names, parts };
}
