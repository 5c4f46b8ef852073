/** Systems, for programs. The solver is loaded by the first call, so a program that rates only parts never pays for it. */

import type { PartsOptions } from "../../bom/index.js";
import type { Handbook } from "../../core/index.js";
import type { PredictOptions } from "../../prediction/index.js";
import type { SystemResult } from "../result.js";

export type { SystemResult };

export interface PredictSystemOptions
  extends Pick<PredictOptions, "settings" | "strict" | "hours" | "mode">,
    Pick<PartsOptions, "library" | "method" | "withBoard"> {}

/** Solves a system file. `handbook` rates all its lists and models; with `undefined`, each file's own does. */
export async function predictSystem(
  handbook: Handbook | undefined,
  path: string,
  options: PredictSystemOptions = {},
): Promise<SystemResult> {
  const { settings, strict, hours, mode, library, method, withBoard } = options;
  const { loadSystem, rateSystem, analyseSystem } = await import("../index.js");
  const system = await loadSystem(path, { handbook, library, method, withBoard });
  return analyseSystem(rateSystem(system, { settings, strict, hours, mode }));
}
