/** The figures of any block of one system. */
import { quote } from "../core/index.js";
import { type Block, Builder, blocksIn, hasSpares, RATE_HOURS } from "./blocks.js";
import { within } from "./file/design.js";
import type { Figures, Note, RatedSystem } from "./result.js";
import { availabilityOf } from "./solver/availability.js";
import { type Alike, atLeast, type Chance, countOf } from "./solver/chance.js";
import { MeanLife } from "./solver/mttf.js";
import { orUnsolved, type Structure, untilFailure } from "./solver/structure.js";
import { Survival } from "./solver/survival.js";
import { Timeline } from "./solver/timeline.js";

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
  /** Outside all redundant groups, the blocks that state an mttr or hold one that does. */
  private readonly repairedApart = new Set<Block>();
  private readonly availabilities = new Map<Structure, Chance | undefined>();

  constructor({ root, hours, phases }: Pick<RatedSystem, "root" | "hours" | "phases">) {
    const lengths = phases.length > 0 ? phases.map((phase) => phase.hours) : [Number.POSITIVE_INFINITY];
    this.hours = hours;
    this.builder = new Builder([...lengths.keys()]);
    this.survival = new Survival(new Timeline(lengths));
    this.meanLife = new MeanLife(this.survival);
    this.prepare(root, false);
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
        ? orUnsolved(() => this.steady(block), missing("availability"))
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

  /** In a plain series, a block with its own mttr is up or down whatever the others do, so availabilities multiply. */
  private steady(block: Block): Chance | undefined {
    const { builder, availabilities } = this;
    const apart = blocksIn(block).filter((each) => this.repairedApart.has(each));
    if (!("blocks" in block) || apart.length === 0 || block.testInterval !== undefined) {
      return availabilityOf(builder.of(block), availabilities);
    }
    const units = apart.map((each) => ({ chance: this.steady(each), count: each.quantity }));
    const blocks = block.blocks.filter((each) => !this.repairedApart.has(each));
    if (blocks.length > 0) {
      const rest = builder.of({ ...block, kind: "series", blocks });
      units.push({ chance: availabilityOf(rest, availabilities), count: 1 });
    }
    const known = units.filter((unit): unit is Alike => unit.chance !== undefined);
    return known.length === units.length ? atLeast(countOf(known), known) : undefined;
  }

  /** From the inside out, so that a refusal names the smallest block that causes it. */
  private prepare(block: Block, withinSpares: boolean): void {
    const inner = blocksIn(block);
    for (const each of inner) this.prepare(each, withinSpares || hasSpares(block));
    const holdsApart = inner.some((each) => this.repairedApart.has(each));
    if (!withinSpares && (block.statesMttr || holdsApart)) this.repairedApart.add(block);
    this.survival.effort.renew();
    within(block.place, () => this.survival.at(this.builder.of(block), this.hours));
  }
}
