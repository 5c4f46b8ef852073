import { type Command, Option } from "commander";
import { ENVIRONMENT, PifactorError } from "../../engine/core/index.js";
import {
  deriveFactors,
  FORMS,
  type Form,
  findColumn,
  findRatio,
  formatAssemblyFactors,
  formatStressFactors,
  loadStressRatios,
  poolByEnvironment,
  ratiosOfRows,
  readObservedFactors,
  tabulateFactors,
  valueColumnOf,
  weighFactors,
} from "../../engine/field-data/index.js";
import {
  about,
  addNormalizeOptions,
  addRecordOptions,
  deliverResult,
  identify,
  type NormalizeFlags,
  type RecordFlags,
  recordsFrom,
  tableFrom,
} from "../field-data.js";
import { addOutputOptions, handbookFrom, settingsFrom } from "../options.js";
import { partsFrom } from "../parts.js";

const HEADING = "factor";

interface Flags extends RecordFlags<"text" | "json" | "csv">, NormalizeFlags {
  ratios?: string;
  tabulate?: string;
  form?: Form;
  assembly?: boolean;
  reference?: string;
  factor?: string;
}

async function fromAssembly(file: string, flags: Flags): Promise<void> {
  const handbook = handbookFrom(flags);
  const list = await partsFrom(file, handbook, flags);
  const factors = weighFactors(handbook, list, flags.reference, {
    settings: settingsFrom(flags),
    strict: flags.strict,
  });
  deliverResult(
    { file, hash: list.hash as string, problems: [] },
    { ...factors, ...identify({ handbook }) },
    flags,
    (result) =>
      flags.format === "csv" ? tabulateFactors(result, flags.factor ?? HEADING) : formatAssemblyFactors(result),
  );
}

async function fromStressRatios(file: string, ratiosFile: string, flags: Flags): Promise<void> {
  const { tabulate = ratiosFile } = flags;
  const table = await tableFrom(file, flags, [ENVIRONMENT, "failures", "hours"]);
  const ratios = await loadStressRatios(ratiosFile);
  const wanted = tabulate === ratiosFile ? ratios : await loadStressRatios(tabulate);
  const column =
    findColumn(table, "failures") === undefined && flags.normalize === undefined
      ? valueColumnOf(table, flags.factor)
      : undefined;
  const { records = [], normalization = {} } = column === undefined ? recordsFrom(table, flags) : {};
  const pooled =
    column === undefined
      ? poolByEnvironment(records, ratiosOfRows(table, ratios))
      : { observed: readObservedFactors(table, column, ratios), problems: [] };
  const reference = flags.reference === undefined ? undefined : findRatio(wanted, flags.reference);
  const factors = about(table, () => deriveFactors(pooled.observed, wanted, { reference, form: flags.form }));
  deliverResult(
    table,
    { ...factors, ...normalization, problems: [...pooled.problems, ...factors.problems] },
    flags,
    (result) =>
      flags.format === "csv"
        ? tabulateFactors(result, flags.factor ?? column?.name ?? HEADING)
        : formatStressFactors(result),
    [ratiosFile, tabulate],
  );
}

function run(file: string, flags: Flags): Promise<void> {
  if (flags.assembly) return fromAssembly(file, flags);
  if (flags.ratios !== undefined) return fromStressRatios(file, flags.ratios, flags);
  throw new PifactorError(
    "usage",
    "Give --ratios FILE to relate observations to stress ratios (see examples/field-data/stress-ratios.csv), or --assembly for a parts list.",
  );
}

export function define(command: Command): void {
  command.description("derive a series of environment factors from stress ratios, or from an assembly's parts");
  addRecordOptions(command, "records or observed factors by environment, or with --assembly a parts list")
    .option("--ratios <file>", "a table with the columns environment and stress_ratio")
    .option("--tabulate <file>", "give factors for the environments of this table of ratios (default: --ratios)")
    .addOption(
      new Option("--form <form>", "the relation to use (default: the one that correlates best)").choices(FORMS),
    )
    .addOption(
      new Option("--assembly", "weigh the factors of the file's parts").conflicts([
        "ratios",
        "tabulate",
        "form",
        "where",
        "normalize",
        "model",
        "env",
      ]),
    )
    .option(
      "--reference <code>",
      "the environment whose factor is 1 (default: the least stress, or the handbook's first)",
    )
    .option("--factor <name>", "the column of observed values, and the heading of the CSV table");
  addOutputOptions(addNormalizeOptions(command), ["text", "json", "csv"]).action(run);
}
