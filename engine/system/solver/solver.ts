/** The figures of any block of one system. */
import { quote, RATE_HOURS } from "../../core/index.js";
import type { Chance } from "../chance.js";
import { within } from "../file/diagram.js";
import type { RatedBlock, RatedSystem } from "../rating/blocks.js";
import type { Figures, Note } from "../result.js";
import { Availability } from "./availability.js";
import { Builder } from "./builder.js";
import { orUnsolved } from "./limits.js";
import { MeanLife } from "./mttf.js";
import { Reliability } from "./reliability.js";
import { untilFailure } from "./structure.js";
import { Timeline } from "./timeline.js";

export interface Solution {
  figures: Figures;
  /** The MTTF is then infinite, and given as null. */
  mayNeverFail: boolean;
  /** Why figures are missing. */
  notes: Note[];
}

/** The constant rate that gives this cumulative hazard in these hours; null if there is none. */
export function equivalentRate(hazard: number, hours: number): number | null {
  const rate = (hazard / hours) * RATE_HOURS;
  return Number.isFinite(rate) ? rate : null;
}

export class Solver {
  readonly hours: number;
  readonly builder: Builder;
  readonly reliability: Reliability;
  private readonly meanLife: MeanLife;
  private readonly availability: Availability;

  constructor({ root, hours, phases }: RatedSystem) {
    const lengths = phases.length > 0 ? phases.map((phase) => phase.hours) : [Infinity];
    this.hours = hours;
    this.builder = new Builder([...lengths.keys()]);
    this.reliability = new Reliability(new Timeline(lengths));
    this.meanLife = new MeanLife(this.reliability);
    this.availability = new Availability(root, this.builder);
    this.checkSolvable(root);
  }

  /** R(t) of one unit of the block. */
  at(block: RatedBlock, hours = this.hours): Chance {
    return this.reliability.at(this.builder.of(block), hours);
  }

  /** `outerTests` are the proof test intervals of the blocks around it, innermost first. */
  solve(block: RatedBlock, outerTests: readonly number[] = []): Solution {
    const { builder, reliability, hours } = this;
    let structure = builder.of(block);
    for (const interval of outerTests) structure = builder.structures.tested(structure, interval);
    structure = untilFailure(structure);
    const notes: Note[] = [];
    const optional = <T>(figure: string, solve: () => T): T | undefined =>
      orUnsolved(solve, (reason) => {
        notes.push({ code: "not-solved", message: `The ${figure} of ${quote(block.name)} is not given. ${reason}` });
      });

    reliability.work.renew();
    const { up, down, hazard } = within(block.place, () => reliability.at(structure, hours));
    const mttf = optional("MTTF", () => this.meanLife.of(structure));
    reliability.work.renew();
    const isRepaired = structure.repairs && outerTests.length === 0;
    const steady = isRepaired ? optional("availability", () => this.availability.of(block)) : undefined;
    const figures = {
      reliability: up,
      unreliability: down,
      mttf: mttf === undefined || mttf === Infinity ? null : mttf,
      equivalentRate: equivalentRate(hazard, hours),
      availability: steady?.up ?? null,
      unavailability: steady?.down ?? null,
    };
    return { figures, mayNeverFail: mttf === Infinity, notes };
  }

  /** From the inside out, so that a refusal names the smallest block that causes it. */
  private checkSolvable(block: RatedBlock): void {
    for (const each of block.blocks) this.checkSolvable(each);
    this.reliability.work.renew();
    within(block.place, () => this.at(block));
  }
}

/** Of one block by itself, over the system's hours; 0 if they are 0. */
export function meanRateOf(block: RatedBlock, system: RatedSystem): number {
  return equivalentRate(new Solver({ ...system, root: block }).at(block).hazard, system.hours) ?? 0;
}
