/** The figures of any block of one system. */
import { quote } from "../../core/suggest.js";
import { within } from "../../input/system-design.js";
import { availabilityOf } from "./availability.js";
import { type Block, Builder, blocksIn, RATE_HOURS } from "./blocks.js";
import type { Chance } from "./chance.js";
import { MeanLife } from "./mttf.js";
import type { Figures, Note, RatedSystem } from "./result.js";
import { orUnsolved, type Structure, untilFailure } from "./structure.js";
import { Survival } from "./survival.js";
import { Timeline } from "./timeline.js";

export const finiteOrNull = (value: number | undefined): number | null =>
  value !== undefined && Number.isFinite(value) ? value : null;

export interface Solution {
  figures: Figures;
  /** The MTTF is null because the block may never fail. */
  endless: boolean;
  /** Why figures are missing. */
  notes: Note[];
}

export class Solver {
  readonly builder: Builder;
  readonly survival: Survival;
  private readonly hours: number;
  private readonly meanLife: MeanLife;
  private readonly availabilities = new Map<Structure, Chance | undefined>();

  constructor({ root, hours, phases }: Pick<RatedSystem, "root" | "hours" | "phases">) {
    const lengths = phases.length > 0 ? phases.map((phase) => phase.hours) : [Number.POSITIVE_INFINITY];
    this.hours = hours;
    this.builder = new Builder([...lengths.keys()]);
    this.survival = new Survival(new Timeline(lengths));
    this.meanLife = new MeanLife(this.survival);
    this.prepare(root);
  }

  /** `tests` are the intervals of the blocks around it, innermost first. */
  solve(block: Block, tests: readonly number[] = []): Solution {
    const { builder, hours } = this;
    const structure = untilFailure(
      tests.reduce((inner, interval) => builder.structures.tested(inner, interval), builder.of(block)),
    );
    this.survival.effort.renew();
    const { up, down, hazard } = within(block.place, () => this.survival.at(structure, hours));
    const notes: Note[] = [];
    const missing = (figure: string) => (reason: string) => {
      notes.push({ code: "not-solved", message: `The ${figure} of ${quote(block.name)} is not given. ${reason}` });
    };
    const mttf = orUnsolved(() => this.meanLife.of(structure), missing("MTTF"));
    this.survival.effort.renew();
    const steady =
      structure.repairs && tests.length === 0
        ? orUnsolved(() => availabilityOf(structure, this.availabilities), missing("availability"))
        : undefined;
    const figures = {
      reliability: up,
      unreliability: down,
      mttf: finiteOrNull(mttf),
      equivalentRate: finiteOrNull((hazard / hours) * RATE_HOURS),
      availability: steady?.up ?? null,
      unavailability: steady?.down ?? null,
    };
    return { figures, endless: mttf === Number.POSITIVE_INFINITY, notes };
  }

  /** From the inside out, so that a refusal names the smallest block that causes it. */
  private prepare(block: Block): void {
    for (const each of blocksIn(block)) this.prepare(each);
    this.survival.effort.renew();
    within(block.place, () => this.survival.at(this.builder.of(block), this.hours));
  }
}
