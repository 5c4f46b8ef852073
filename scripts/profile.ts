/** The flags that give a use profile, and the reading of its file. */
import { type Command, Option } from "commander";
import { loadProfile } from "../engine/prediction/disk/index.js";
import type { Profile } from "../engine/prediction/index.js";
import { quantity } from "./options.js";

export interface ProfileFlags {
  profile?: string;
  duty?: number;
}

export function addProfileOptions(command: Command): Command {
  const share = quantity("ratio", (value) => value > 0 && value <= 1, "above 0 and at most 1, as in 0.5 or 50%");
  const options = [
    new Option("--profile <file>", "a table of the phases of use; rates are then per calendar hour"),
    new Option("--duty <share>", "the share of the time in which it runs, such as 25%")
      .argParser(share)
      .conflicts("profile"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Conditions:"));
  return command;
}

export async function useFrom({ profile, duty }: ProfileFlags): Promise<{ profile?: Profile; duty?: number }> {
  return { profile: profile === undefined ? undefined : await loadProfile(profile), duty };
}
