/** JSON that knows its line numbers. A repeated field is refused: JSON.parse would silently keep the last. */
import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { type JsonDocument, type JsonPath, PifactorError, type Place, quote } from "../core/index.js";

const DEEPEST_JSON = 500;

function lineFinder(text: string): (offset: number) => number {
  const starts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (match) => match.index + match[0].length)];
  return (offset) => {
    let low = 0;
    let high = starts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

const lineAt = (text: string, offset: number): number => lineFinder(text)(offset);

/** One pass over the strings and brackets, which gives the number of fields that are written. */
function countWrittenFields(text: string, file: string): number {
  let fields = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      for (index++; index < text.length && text[index] !== '"'; index++) if (text[index] === "\\") index++;
    } else if (character === ":") fields++;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > DEEPEST_JSON) {
      const message = `The file nests more than ${DEEPEST_JSON} deep. Flatten it.`;
      throw new PifactorError("too-large", message, { file, line: lineAt(text, index) });
    }
  }
  return fields;
}

function countFields(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const values = Object.values(value);
  return values.reduce<number>((sum, item) => sum + countFields(item), Array.isArray(value) ? 0 : values.length);
}

function syntaxError(text: string, file: string): PifactorError {
  const errors: ParseError[] = [];
  parseTree(text, errors, { disallowComments: true });
  const { error, offset = 0 } = errors[0] ?? {};
  const cause = error === undefined ? "it is empty" : printParseErrorCode(error).replace(/\B([A-Z])/g, " $1");
  const line = lineAt(text, offset);
  const position = offset - text.lastIndexOf("\n", offset - 1);
  const message = `This is not valid JSON: ${cause.toLowerCase()} at character ${position}. Check the commas, quotes and brackets there.`;
  return new PifactorError("bad-json", message, { file, line });
}

function refuseRepeatedField(text: string, file: string): void {
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty: (name, offset) => {
      if (open.at(-1)?.has(name)) {
        const message = `The field ${quote(name)} is written twice. Keep one.`;
        throw new PifactorError("duplicate-key", message, { file, line: lineAt(text, offset) });
      }
      open.at(-1)?.add(name);
    },
  });
}

export function readJson(written: string, file: string): JsonDocument {
  const text = written.replace(/^\ufeff/, "");
  const fields = countWrittenFields(text, file);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw syntaxError(text, file);
  }
  if (countFields(value) !== fields) refuseRepeatedField(text, file);

  let tree: Node | undefined;
  let lineOf: ((offset: number) => number) | undefined;
  const placeOf = (path: JsonPath): Place => {
    tree ??= parseTree(text) as Node;
    lineOf ??= lineFinder(text);
    let node = tree;
    for (const step of path) {
      const next = findNodeAtLocation(node, [node.type === "array" ? Number(step) : String(step)]);
      if (next === undefined) break;
      node = next;
    }
    return { file, line: lineOf((node.parent?.type === "property" ? node.parent : node).offset) };
  };
  return { file, value, placeOf };
}
