/** The command line: finds the command, runs it, and turns a refusal into a message and an exit status. */
import { Command, CommanderError } from "commander";
import { PifactorError, toProblems } from "../engine/core/index.js";
import manifest from "../package.json" with { type: "json" };
import { warnOfRepeatedFlags } from "./idle-flags.js";
import { EXIT, printNote, printProblems } from "./terminal.js";

interface CommandModule {
  define(command: Command): void;
}

/** Under the headings of the help. A command's code is loaded only when it is run or listed. */
const COMMANDS: Record<string, Record<string, () => Promise<CommandModule>>> = {
  "Boards and parts lists:": {
    predict: () => import("./commands/predict.js"),
    explain: () => import("./commands/explain.js"),
    import: () => import("./commands/import.js"),
    models: () => import("./commands/models.js"),
  },
  "Systems and trade studies:": {
    system: () => import("./commands/system.js"),
    sweep: () => import("./commands/sweep.js"),
    spares: () => import("./commands/spares.js"),
  },
  "Handbook data:": {
    check: () => import("./commands/check.js"),
    "new": () => import("./commands/new.js"),
    diff: () => import("./commands/diff.js"),
    bundle: () => import("./commands/bundle.js"),
    calculator: () => import("./commands/calculator.js"),
  },
  "Field data:": {
    estimate: () => import("./commands/estimate.js"),
    validate: () => import("./commands/validate.js"),
    fit: () => import("./commands/fit.js"),
    "env-factors": () => import("./commands/env-factors.js"),
    "merge-test": () => import("./commands/merge-test.js"),
    "ks-test": () => import("./commands/ks-test.js"),
    weibull: () => import("./commands/weibull.js"),
  },
};

export async function main(args: readonly string[]): Promise<void> {
  const program = new Command("pifactor").description(manifest.description).version(manifest.version).exitOverride();
  program
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .commandsGroup("Help:")
    .helpCommand(true);
  program.addHelpText("after", "\nTo start:\n  pifactor predict board.csv --env GF --temp 40");
  try {
    const all = Object.entries(COMMANDS).flatMap(([heading, loaders]) =>
      Object.entries(loaders).map(([name, load]) => ({ heading, name, load })),
    );
    const named = all.filter(({ name }) => name === args[0]);
    for (const { heading, name, load } of named.length > 0 ? named : all) {
      const command = program.command(name).helpGroup(heading).showHelpAfterError(`See: pifactor ${name} --help`);
      (await load()).define(command);
      warnOfRepeatedFlags(command);
    }
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
      return;
    }
    if (error instanceof PifactorError) printProblems(toProblems(error));
    else if (process.env.PIFACTOR_DEBUG) throw error;
    else printNote(`pifactor: internal error: ${error}. Run with PIFACTOR_DEBUG=1 for details, and please report it.`);
    process.exitCode = EXIT.usage;
  }
}
