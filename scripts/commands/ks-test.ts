import { type Command, Option } from "commander";
import { type KolmogorovOptions, runKolmogorovTest } from "../../engine/field-data/index.js";
import { type AnalysisFlags, addRecordOptions, addSimulationOptions, deliverAnalysis } from "../field-data.js";
import { quantity } from "../options.js";
import { addOutputOptions } from "../output.js";
import { progressOf } from "../progress.js";

type KsTestFlags = KolmogorovOptions & AnalysisFlags;

async function run(file: string, flags: KsTestFlags): Promise<void> {
  deliverAnalysis(await runKolmogorovTest(file, flags, progressOf("Simulating")), flags);
}

export function define(command: Command): void {
  command.description("test lives against a constant rate or a Weibull distribution (Kolmogorov-Smirnov)");
  addRecordOptions(command, "lives with the columns hours and status")
    .addOption(
      new Option("--distribution <name>", "what to test (default: exponential)").choices(["exponential", "weibull"]),
    )
    .option(
      "--shape <number>",
      "test this Weibull shape",
      quantity("ratio", (value) => value >= 0.01 && value <= 1000, "from 0.01 to 1000"),
    )
    .option(
      "--scale <hours>",
      "test this scale, which for a constant rate is the MTBF (default: fitted)",
      quantity("h"),
    );
  addOutputOptions(addSimulationOptions(command), ["text", "json"]).action(run);
}
