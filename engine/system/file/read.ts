/** Reads a system file and those that it includes, and puts each named block in its place. */

import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { advise, type JsonPath, PifactorError, type Problem, quote, systemSchema, validate } from "../../core/index.js";
import { hashOf, readBytes } from "../../files/disk/index.js";
import { decodeText, readJson } from "../../files/index.js";
import { cached } from "../cached.js";
import { checkDiagram, checkMission, kindOf } from "./checks.js";
import {
  type BlockFields,
  type BlockSpec,
  type Diagram,
  type DiagramBlock,
  refusalAt,
  type SystemFile,
  type SystemSpec,
  warningAt,
  within,
} from "./diagram.js";
import { readQuantities } from "./quantities.js";

const DEEPEST_BLOCK = 240;
/** Counted after every `use` and `system` is replaced, but before quantities. */
const MOST_BLOCKS = 20_000;

/** How a block was reached. */
interface Route {
  files: readonly SystemFile[];
  /** The files and definitions that are being expanded. */
  open: readonly { spec: BlockSpec; name: string }[];
  depth: number;
}

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** Comments become spaces, so that a message's line and column stay true. */
function withoutComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, (found) => (found.startsWith('"') ? found : found.replace(/[^\r\n]/g, " ")));
}

/** Names a system that a program gives as an object. The paths in it start at the working folder. */
const GIVEN = "system";

function readFile(file: string): SystemFile {
  const bytes = readBytes(file);
  if (/\.(?:csv|tsv|xlsx?|ods)$/i.test(file)) {
    const message = 'This is a table, not a system file. Name it in a block\'s "parts", or use: pifactor predict';
    throw new PifactorError("unsupported-format", message, { file });
  }
  const { text, problems } = decodeText(bytes, file);
  return parseSystem(text, file, hashOf(bytes), problems);
}

function readGiven(system: object): SystemFile {
  let text: string;
  try {
    text = JSON.stringify({ format: 1, ...system }, null, 2);
  } catch {
    throw new PifactorError("bad-json", "The system holds itself, or a value that JSON lacks. Give plain data.");
  }
  return parseSystem(text, GIVEN, hashOf(text), []);
}

function parseSystem(text: string, file: string, sha256: string, problems: readonly Problem[]): SystemFile {
  const written = readJson(withoutComments(text), file);
  const doubts = readQuantities(written);
  const document = validate<SystemSpec>(systemSchema, written);
  return {
    file,
    sha256,
    spec: document.value,
    problems: [...problems, ...doubts],
    // Finding a line takes a pass over the text, so it waits until a message needs it.
    placeOf: (path) => ({
      file,
      path: path.join("."),
      get line(): number | undefined {
        return document.placeOf(path).line;
      },
    }),
    resolve: (path) => (isAbsolute(path) ? path : join(dirname(file), path.replaceAll("\\", "/"))),
  };
}

function realPathOf(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}

/** A file's block with a quantity is that many in series, wherever the file is used. */
export function asOneUnit(block: DiagramBlock): DiagramBlock {
  return (block.fields.quantity ?? 1) === 1 ? block : { ...block, kind: "series", fields: {}, blocks: [block] };
}

function overlaid(named: BlockFields, mention: BlockFields): BlockFields {
  const fields = { ...named, ...mention, quantity: (named.quantity ?? 1) * (mention.quantity ?? 1) };
  if (named.set && mention.set) fields.set = { ...named.set, ...mention.set };
  if (named.inputs && mention.inputs) fields.inputs = { ...named.inputs, ...mention.inputs };
  return fields;
}

class Expansion {
  readonly files = new Map<string, SystemFile>();
  readonly used = new Set<BlockSpec>();
  private blocks = 0;

  read(file: string): SystemFile {
    return cached(this.files, realPathOf(file), () => readFile(file));
  }

  whole(file: SystemFile, { files, open, depth }: Route): DiagramBlock {
    const { block } = file.spec;
    const route = { files: [...files, file], open: [...open, { spec: block, name: file.file }], depth };
    return asOneUnit(this.block(block, ["block"], route));
  }

  private block(spec: BlockSpec, path: JsonPath, route: Route): DiagramBlock {
    const file = route.files.at(-1) as SystemFile;
    const place = file.placeOf(path);
    if (route.depth > DEEPEST_BLOCK) {
      throw refusalAt(place, "too-large", `Blocks nest more than ${DEEPEST_BLOCK} deep. Flatten the system.`);
    }
    this.blocks++;
    if (this.blocks > MOST_BLOCKS) {
      const message = `The system has more than ${MOST_BLOCKS} blocks, counting each time that one is used. Give like blocks a quantity.`;
      throw refusalAt(place, "too-large", message);
    }
    const kind = kindOf(spec, place);
    const { series, parallel, standby, system, use, ...fields } = spec;
    // The field may be laid over a block of another file.
    if (fields.profile !== undefined) fields.profile = file.resolve(fields.profile);
    const inner = { ...route, depth: route.depth + 1 };
    if (kind !== "system" && kind !== "use") {
      const blocks = (series ?? parallel ?? standby ?? []).map((each, index) =>
        this.block(each, [...path, kind, index], inner),
      );
      return { kind, fields, place, files: route.files, blocks };
    }
    const refuseCycle = (named: BlockSpec, name: string): void => {
      const start = route.open.findIndex((each) => each.spec === named);
      if (start < 0) return;
      const cycle = [...route.open.slice(start).map((each) => each.name), name].join(" -> ");
      throw refusalAt(place, "cycle", `This block would hold itself: ${cycle}. Remove one of these steps.`);
    };
    if (system !== undefined) {
      const included = within(place, () => this.read(file.resolve(system)));
      refuseCycle(included.spec.block, included.file);
      const root = this.whole(included, inner);
      const own = { name: included.spec.name ?? system, ...root.fields };
      return { ...root, place, definition: included.spec.block, fields: overlaid(own, fields) };
    }
    const name = use as string;
    const defined = file.spec.define ?? {};
    if (!Object.hasOwn(defined, name)) {
      const message = `"define" has no block ${quote(name)}. ${advise(name, Object.keys(defined))}`;
      throw refusalAt(place, "unknown-name", message);
    }
    const named = defined[name] as BlockSpec;
    refuseCycle(named, name);
    this.used.add(named);
    const block = this.block(named, ["define", name], { ...inner, open: [...route.open, { spec: named, name }] });
    return { ...block, place, definition: named, fields: overlaid({ name, ...block.fields }, fields) };
  }
}

export function readSystem(source: string | object): Diagram {
  const expansion = new Expansion();
  const main = typeof source === "string" ? expansion.read(source) : readGiven(source);
  checkMission(main);
  const root = expansion.whole(main, { files: [], open: [], depth: 0 });
  const problems = checkDiagram(root, main);
  const files = [...new Set([main, ...expansion.files.values()])];
  for (const file of files) {
    problems.push(...file.problems);
    for (const [name, block] of Object.entries(file.spec.define ?? {})) {
      if (expansion.used.has(block)) continue;
      const message = `No block uses ${quote(name)}, so it is not counted. Add { "use": ${quote(name)} } where it belongs.`;
      problems.push(warningAt(file.placeOf(["define", name]), "unused-block", message));
    }
    if (file.spec.phases !== undefined && JSON.stringify(file.spec.phases) !== JSON.stringify(main.spec.phases)) {
      const message = `These phases are not used: the mission is that of ${main.file}.`;
      problems.push(warningAt(file.placeOf(["phases"]), "no-effect", message));
    }
  }
  return { main, files, root, problems };
}
