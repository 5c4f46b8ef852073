/** A limit on work that does not depend on the machine, so that a file gives the same result everywhere. */
import { unsolvable } from "./structure.js";

/** In multiplications or their like: several seconds' worth. */
const ALLOWANCE = 6e9;

export class Effort {
  private left = ALLOWANCE;

  /** Starts on another figure. */
  renew(): void {
    this.left = ALLOWANCE;
  }

  spend(work: number): void {
    this.left -= work;
    if (this.left >= 0) return;
    throw unsolvable(
      "Solving it exactly would take too long. Give like units the same figures, and choose test intervals that divide one another.",
    );
  }
}
