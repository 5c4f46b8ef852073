/** What a diagram's files state that is easily taken for something else, or that has no effect. */
import { listSome, quote } from "../../core/index.js";
import type { Note } from "../result.js";
import { type BlockSpec, type Diagram, type DiagramBlock, everyBlock } from "./diagram.js";

/** The names that stand in two branches of a redundant group, and are not themselves such branches. */
function inSeveralBranches(root: DiagramBlock): string[] {
  const names = new Set<string>();
  for (const group of everyBlock(root).filter(({ kind }) => kind === "parallel" || kind === "standby")) {
    const seen = new Map<BlockSpec, DiagramBlock>();
    for (const branch of group.blocks) {
      // What lies inside a named branch was copied with it on purpose.
      const inside = branch.definition === undefined ? everyBlock(branch).slice(1) : [];
      for (const { definition, fields } of inside) {
        if (definition === undefined) continue;
        if ((seen.get(definition) ?? branch) !== branch) names.add(quote(fields.name));
        seen.set(definition, branch);
      }
    }
  }
  return [...names];
}

export function diagramNotes({ root, main, files }: Diagram): Note[] {
  const repeated = inSeveralBranches(root);
  const notes = files.flatMap(({ file, spec }): Note[] => {
    const idle = file === main.file ? [] : (["hours", "target"] as const).filter((field) => spec[field] !== undefined);
    const message = `Inside ${main.file}, the ${idle.join(" and ")} of ${file} are not used.`;
    return idle.length === 0 ? [] : [{ code: "included-mission", message }];
  });
  if (repeated.length === 0) return notes;
  const message = `${listSome(repeated, 5)} is used in two redundant branches, and each use is a unit of its own. If it is one unit that both need, put it once in series with the group.`;
  return [...notes, { code: "repeated-use", message }];
}
