import type { Command } from "commander";
import { type Handbook, identityOf, PifactorError } from "../../engine/core/index.js";
import { listHandbooks, loadOneOf } from "../../engine/packs/disk/index.js";
import { blankPartsList, formatHandbook, formatModel, type HandbookListing } from "../../engine/packs/index.js";
import { formatColumns } from "../../engine/render/index.js";
import { addExamples, addHandbookOptions, type HandbookFlags, handbookFrom } from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { deliver, deliverList, printProblems, toJson } from "../terminal.js";

interface ModelsFlags extends HandbookFlags, OutputFlags<"text" | "json"> {
  template?: boolean;
}

function listingOf(handbook: Handbook): HandbookListing {
  const { description, provenance } = handbook;
  return {
    ...identityOf(handbook),
    description,
    provenance,
    environments: handbook.environments(),
    models: handbook.models(),
  };
}

function overview(flags: ModelsFlags): string {
  const loaded = loadOneOf(flags.handbook, flags.pack);
  printProblems(loaded.problems);
  const handbook = listingOf(loaded);
  const handbooks = listHandbooks({ packs: flags.pack }).map((name) => {
    const { id, title, revision } = loadOneOf(name, flags.pack);
    return { id, title, revision };
  });
  if (flags.format === "json") return toJson({ handbooks, handbook });
  const rows = formatColumns(
    handbooks.map(({ id, title }) => [id, title]),
    "",
    "  ",
  );
  return `${formatHandbook(handbook)}\n\nHandbooks (choose one with --handbook)\n${rows}\n\nFor a model's inputs: pifactor models MODEL`;
}

function details(ids: readonly string[], flags: ModelsFlags): string {
  if (ids.length === 0)
    throw new PifactorError("usage", "Name the models that the blank list is for, before --template.");
  if (flags.template && flags.format === "json")
    throw new PifactorError("usage", "A blank list is CSV. For the inputs as JSON, leave out --template.");
  const handbook = handbookFrom(flags);
  printProblems(handbook.problems);
  const models = ids.map((id) => handbook.describe(id));
  if (flags.template) return blankPartsList(models);
  return flags.format === "json"
    ? toJson({ handbook: identityOf(handbook), models })
    : models.map(formatModel).join("\n\n");
}

export function define(command: Command): void {
  command
    .description("list the handbooks, environments and models, or show a model's inputs")
    .argument("[models...]", "the models to describe")
    .option("--template", "write a blank parts list (CSV) for these models");
  addOutputOptions(addHandbookOptions(command), ["text", "json"]).action((ids: string[], flags: ModelsFlags) => {
    if (flags.template) deliverList(details(ids, flags), flags.out, []);
    else deliver(ids.length === 0 ? overview(flags) : details(ids, flags), flags.out, []);
  });
  addExamples(command, "MODEL", "MODEL MODEL --template --out parts.csv");
}
