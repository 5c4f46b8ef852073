/** The command line: finds the command, runs it, and turns a refusal into a message and an exit status. */
import { Command, CommanderError } from "commander";
import { PifactorError, toProblem } from "../engine/core/errors.js";
import manifest from "../package.json" with { type: "json" };
import { EXIT, printNote, printProblems } from "./terminal.js";

interface CommandModule {
  define(command: Command): void;
}

const COMMANDS = ["predict", "explain", "models", "check"];

export async function main(args: readonly string[]): Promise<void> {
  const program = new Command("pifactor").description(manifest.description).version(manifest.version).exitOverride();
  try {
    const [first = ""] = args;
    for (const name of /^[a-z][a-z-]+$/.test(first) && first !== "help" ? [first] : COMMANDS) {
      const module: CommandModule = await import(`./commands/${name}.ts`);
      module.define(program.command(name));
    }
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
      return;
    }
    if (error instanceof PifactorError) printProblems([toProblem(error)]);
    else if (process.env.PIFACTOR_DEBUG) throw error;
    else printNote(`pifactor: internal error: ${error}. Run with PIFACTOR_DEBUG=1 for details, and please report it.`);
    process.exitCode = EXIT.usage;
  }
}
