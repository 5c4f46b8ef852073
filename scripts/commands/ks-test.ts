import { type Command, Option } from "commander";
import { PifactorError } from "../../engine/core/index.js";
import {
  formatKolmogorovTest,
  type Hypothesis,
  LIFE_COLUMNS,
  readLives,
  type SimulationOptions,
  testKolmogorov,
} from "../../engine/field-data/index.js";
import {
  about,
  addRecordOptions,
  addSimulationOptions,
  deliverResult,
  type RecordFlags,
  tableFrom,
} from "../field-data.js";
import { addOutputOptions, quantity } from "../options.js";
import { progressOf } from "../progress.js";

interface Flags extends RecordFlags, SimulationOptions {
  distribution?: "exponential" | "weibull";
  shape?: number;
  scale?: number;
}

function hypothesisFrom({ distribution, shape, scale }: Flags): Hypothesis {
  if (distribution === "exponential" && (shape ?? 1) !== 1) {
    throw new PifactorError(
      "usage",
      "An exponential distribution has the shape 1. Leave out --shape or --distribution.",
    );
  }
  if (shape !== undefined || distribution !== "weibull") return { shape: shape ?? 1, scale };
  if (scale === undefined) return {};
  throw new PifactorError("usage", "A Weibull --scale needs its --shape. Give both, or neither to have them fitted.");
}

async function run(file: string, flags: Flags): Promise<void> {
  const hypothesis = hypothesisFrom(flags);
  const table = await tableFrom(file, flags, LIFE_COLUMNS);
  deliverResult(
    table,
    about(table, () => testKolmogorov(readLives(table), hypothesis, flags, progressOf("Simulating"))),
    flags,
    formatKolmogorovTest,
  );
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
