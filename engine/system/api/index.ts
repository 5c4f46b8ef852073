/** Systems, for programs. The solver is loaded by the first call, so a program that rates only parts never pays for it. */

import type { PartsOptions } from "../../bom/index.js";
import type { Handbook } from "../../core/index.js";
import { strayOptions } from "../../parts/index.js";
import { numberOfOption, type PredictOptions, profileFrom, readDuty } from "../../prediction/index.js";
import type { SystemResult } from "../result.js";

export type { SystemResult };

export interface PredictSystemOptions
  extends Pick<PredictOptions, "settings" | "profile" | "duty" | "strict" | "hours" | "mode">,
    Pick<PartsOptions, "library" | "method" | "withBoard" | "skip"> {}

const OPTIONS = ["settings", "profile", "duty", "strict", "hours", "mode", "library", "method", "withBoard", "skip"];

/**
 * Solves a system, given by the path of its file or as the object that the file would hold.
 * `handbook` rates all its lists and models; with `undefined`, each file's own does.
 */
export async function predictSystem(
  handbook: Handbook | undefined,
  system: string | object,
  options: PredictSystemOptions = {},
): Promise<SystemResult> {
  const { settings, strict, mode, library, method, withBoard, skip } = options;
  const hours = numberOfOption("hours", options.hours);
  const profile = profileFrom(options.profile, options.profile && options.duty);
  const duty = options.duty === undefined ? undefined : readDuty(options.duty);
  const { loadSystem, rateSystem, analyseSystem } = await import("../index.js");
  const loaded = await loadSystem(system, { handbook, library, method, withBoard, skip });
  loaded.problems.push(...strayOptions(options, OPTIONS, "predictSystem"));
  return analyseSystem(rateSystem(loaded, { settings, profile, duty, strict, hours, mode }));
}
