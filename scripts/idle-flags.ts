/** Names the flags that have no effect: those that a later one replaces, and those that this use of a command does not read. */
import type { Command } from "commander";
import { addTo, warningAt } from "../engine/core/index.js";
import { collect, collectPair } from "./options.js";
import { printProblems } from "./terminal.js";

export const LIST_FLAGS = ["sheet", "column", "library", "method", "withBoard", "skip"];

export function warnOfIdleFlags(flags: object, names: readonly string[], since: string): void {
  const given = names.filter((name) => flags[name as keyof object] !== undefined);
  const spelt = given.map((name) => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`);
  const message = `${spelt.join(" and ")} ${given.length > 1 ? "have" : "has"} no effect, since ${since}.`;
  if (given.length > 0) printProblems([warningAt("unused-flag", message)]);
}

export function warnOfRepeatedFlags(command: Command): void {
  const given = new Map<string, string[]>();
  for (const option of command.options) {
    const parse: unknown = option.parseArg;
    // Two values of one setting are refused.
    if (parse === collect || option.long === "--set") continue;
    command.on(`option:${option.name()}`, (value = "") => {
      addTo(given, parse === collectPair ? `${option.long} ${value.split("=")[0]}` : `${option.long}`, value);
    });
  }
  command.hook("preAction", () => {
    for (const [flag, values] of given) {
      const message = `${flag} is given as ${values.join(" and as ")}. Only the last is used.`;
      if (new Set(values).size > 1) printProblems([warningAt("repeated-flag", message)]);
    }
  });
}
