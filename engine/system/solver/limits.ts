/** Where the solver gives up. No limit depends on the machine, so a file gives the same result everywhere. */
import { PifactorError } from "../../core/index.js";

/** In multiplications or their like: several seconds' worth. */
const MOST_WORK = 6e9;
/** How many proof tests and phase changes are walked through one by one. */
export const MOST_EVENTS = 200_000;

export function unsolvable(message: string): PifactorError {
  return new PifactorError("unsolvable", message);
}

export function checkEvents(count: number): void {
  if (count <= MOST_EVENTS) return;
  throw unsolvable(
    `The proof tests and phases make a pattern of more than ${MOST_EVENTS} events before it repeats. Choose intervals that divide one another.`,
  );
}

/** For a figure that the result can do without. */
export function orUnsolved<T>(solve: () => T, explain?: (reason: string) => void): T | undefined {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof PifactorError) || error.code !== "unsolvable") throw error;
    explain?.(error.message);
    return undefined;
  }
}

export class WorkLimit {
  private left = MOST_WORK;

  /** Starts on another figure. */
  renew(): void {
    this.left = MOST_WORK;
  }

  spend(multiplications: number): void {
    this.left -= multiplications;
    if (this.left >= 0) return;
    throw unsolvable(
      "Solving it exactly would take too long. Give like units the same figures, and choose test intervals that divide one another.",
    );
  }
}
