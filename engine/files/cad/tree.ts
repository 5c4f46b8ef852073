/** KiCad's bracketed files as a tree. */
import { PifactorError } from "../../core/index.js";
import { checkLimit } from "../limits.js";

/** `(property "Value" "10k" (at 1 2))` has a name, two values and one child. */
export interface Item {
  name: string;
  values: string[];
  children: Item[];
  line: number;
}

const TOKEN = /[()\n]|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[^\s()]+/g;

export const childrenOf = (item: Item | undefined, name: string): Item[] =>
  item?.children.filter((child) => child.name === name) ?? [];

export const childOf = (item: Item | undefined, name: string): Item | undefined =>
  item?.children.find((child) => child.name === name);

export const textOf = (item: Item | undefined, name: string): string => childOf(item, name)?.values[0] ?? "";

const unquoted = (token: string): string =>
  token.slice(1, -1).replace(/\\([\s\S])/g, (_, escaped) => (escaped === "n" ? " " : escaped));

export function readTree(text: string, file: string): Item {
  const open: Item[] = [];
  let line = 1;
  let items = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    const item = open.at(-1);
    if (token === "\n") line++;
    else if (token === "(") {
      checkLimit("cadItems", ++items, { file });
      const child: Item = { name: "", values: [], children: [], line };
      item?.children.push(child);
      open.push(child);
    } else if (item === undefined) break;
    else if (token === ")") {
      open.pop();
      if (open.length === 0) return item;
    } else if (item.name === "") item.name = token;
    else item.values.push(token.startsWith('"') ? unquoted(token) : token);
  }
  const message = "The bracket that opens here is never closed, so the file is cut short. Save it again in KiCad.";
  throw new PifactorError("bad-cad-file", message, { file, line: open.at(-1)?.line ?? line });
}
