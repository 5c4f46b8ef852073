/** Small random systems against methods that share no code or idea with the solver. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectClose } from "../support/index.js";
import { fails, solve, total } from "./support.js";

const SEEDED = { seed: 217, numRuns: 60 };

const inside = (block) => block.series ?? block.parallel ?? block.standby;
const leavesOf = (block) => (inside(block) ? inside(block).flatMap(leavesOf) : [block]);
const needOf = (block) => (block.series ? block.series.length : block.need);
const works = (block, isUp) =>
  inside(block) ? inside(block).filter((each) => works(each, isUp)).length >= needOf(block) : isUp(block);

function systems(leaf, kinds, mostLeaves) {
  const group = (unit) =>
    fc
      .tuple(fc.constantFrom(...kinds), fc.array(unit, { minLength: 2, maxLength: 3 }), fc.nat(2))
      .map(([kind, blocks, need]) => ({ [kind]: blocks, need: 1 + (need % blocks.length) }));
  return group(fc.oneof(leaf, group(fc.oneof(leaf, leaf, group(leaf)))))
    .map((block) => JSON.parse(JSON.stringify(block)))
    .filter((block) => leavesOf(block).length <= mostLeaves);
}

/** Every mix of leaves that are up and down: bit i of the number is set if leaf i is down. */
function mixes(block) {
  const leaves = leavesOf(block);
  return Array.from({ length: 2 ** leaves.length }, (_, mix) => {
    const isUp = (leaf) => !((mix >> leaves.indexOf(leaf)) & 1);
    const chance = (down) => leaves.reduce((p, leaf) => p * (isUp(leaf) ? 1 - down(leaf) : down(leaf)), 1);
    return { up: works(block, isUp), chance };
  });
}

const chanceDown = (block, down) => total(mixes(block).map(({ up, chance }) => (up ? 0 : chance(down))));

/** Classical Runge-Kutta on the forward equations. `moves[state]` is a list of [to, rate]. */
function march(start, moves, hours, steps = 400) {
  const flows = moves.flatMap((each, from) => each.map(([to, rate]) => ({ from, to, rate })));
  const h = hours / steps;
  const p = Float64Array.from(start);
  const [k1, k2, k3, k4] = Array.from({ length: 4 }, () => new Float64Array(p.length));
  /** Puts into `change` the slope at the point that lies `share` of a step along `k`. */
  const slope = (change, k, share) => {
    change.fill(0);
    for (const { from, to, rate } of flows) {
      const flow = rate * (p[from] + share * h * k[from]);
      change[from] -= flow;
      change[to] += flow;
    }
  };
  for (let step = 0; step < steps; step++) {
    slope(k1, k4, 0);
    slope(k2, k1, 0.5);
    slope(k3, k2, 0.5);
    slope(k4, k3, 1);
    for (let i = 0; i < p.length; i++) p[i] += (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
  }
  return [...p];
}

/** One state for each mix; a failed system goes no further. `rateOf` gives the rate at which a leaf changes side. */
function chainOver(block, rateOf) {
  const states = mixes(block);
  const moves = states.map(({ up }, mix) =>
    up ? leavesOf(block).map((leaf, i) => [mix ^ (1 << i), rateOf(leaf, mix, Boolean((mix >> i) & 1))]) : [],
  );
  return {
    moves,
    start: states.map((_, mix) => Number(mix === 0)),
    down: (p) => total(p.filter((_, mix) => !states[mix].up)),
    /** Without repair every move sets a bit, so the mean times follow from the last mix back. */
    meanLife: () => {
      const life = [];
      for (let mix = states.length - 1; mix >= 0; mix--) {
        const onward = moves[mix].filter(([, rate]) => rate > 0);
        const leaving = total(onward.map(([, rate]) => rate));
        life[mix] = states[mix].up ? (1 + total(onward.map(([to, rate]) => rate * life[to]))) / leaving : 0;
      }
      return life[0];
    },
  };
}

const wideRates = fc.integer({ min: -12, max: 8 }).map((power) => ({ rate: 10 ** (power / 3) }));
const closeRates = fc.constantFrom(300, 300, 500, 800).map((rate) => ({ rate }));

it("agrees with enumeration on series and k out of n: unreliability, MTTF and importance", () => {
  fc.assert(
    fc.property(systems(wideRates, ["series", "parallel"], 9), (block) => {
      const result = solve(block, 1000);
      const down = chanceDown(block, (leaf) => fails(leaf.rate, 1000));
      expectClose(result.unreliability, down, 1e-12);
      expectClose(result.mttf, chainOver(block, (leaf, _, isDown) => (isDown ? 0 : leaf.rate * 1e-6)).meanLife(), 1e-8);
      const rows = result.blocks.filter(({ kind }) => kind === "rate");
      leavesOf(block).forEach((flawless, index) => {
        const without = chanceDown(block, (leaf) => (leaf === flawless ? 0 : fails(leaf.rate, 1000)));
        expect(rows[index].importance).toBeCloseTo(1 - without / down, 11);
      });
    }),
    SEEDED,
  );
});

/** The leaves that run: in a standby group, those of the first `need` units that have not failed. */
function running(block, isUp) {
  if (!works(block, isUp)) return [];
  if (!inside(block)) return [block];
  const alive = inside(block).filter((each) => works(each, isUp));
  return (block.standby ? alive.slice(0, block.need) : alive).flatMap((each) => running(each, isUp));
}

it("agrees with one chain over all leaves on nested cold standby", () => {
  fc.assert(
    fc.property(systems(closeRates, ["series", "parallel", "standby", "standby"], 7), (block) => {
      const leaves = leavesOf(block);
      const chainWithout = (flawless) =>
        chainOver(block, (leaf, mix) => {
          const runs = running(block, (each) => !((mix >> leaves.indexOf(each)) & 1)).includes(leaf);
          return runs && leaf !== flawless ? leaf.rate * 1e-6 : 0;
        });
      const [chain, improved] = [chainWithout(), chainWithout(leaves.at(-1))];
      const [down, without] = [chain, improved].map(({ down, start, moves }) => down(march(start, moves, 1000)));
      const result = solve(block, 1000);
      expectClose(result.unreliability, down, 1e-8);
      expectClose(result.mttf, chain.meanLife(), 1e-8);
      expect(result.blocks.at(-1).importance).toBeCloseTo(1 - without / down, 7);
    }),
    SEEDED,
  );
});

it("agrees with one chain over all leaves on nested repair, through two phases", () => {
  // Repair times differ, so that no series is taken as one unit.
  const repaired = systems(closeRates, ["series", "parallel", "parallel"], 6).map((block) => {
    for (const [index, leaf] of leavesOf(block).entries()) leaf.mttr = 200 + 50 * index;
    return { ...block, mttr: 1 };
  });
  fc.assert(
    fc.property(repaired, (block) => {
      const steady = chanceDown(block, ({ rate, mttr }) => 1 - 1 / (1 + rate * 1e-6 * mttr));
      expectClose(solve(block, 1).unavailability, steady, 1e-11);
      for (const leaf of leavesOf(block)) leaf.rate = [leaf.rate, 1000 - leaf.rate];
      const chains = [0, 1].map((phase) =>
        chainOver(block, (leaf, _, isDown) => (isDown ? 1 / leaf.mttr : leaf.rate[phase] * 1e-6)),
      );
      const spans = [100, 200, 100, 200, 50];
      const end = spans.reduce((p, hours, index) => march(p, chains[index % 2].moves, hours, 100), chains[0].start);
      expectClose(solve(block, 650, [100, 200]).unreliability, chains[0].down(end), 1e-8);
    }),
    { ...SEEDED, numRuns: 25 },
  );
});

it("agrees with a sum over test intervals on the MTTF of tested systems", () => {
  fc.assert(
    fc.property(systems(closeRates, ["series", "parallel"], 6), (block) => {
      const states = mixes(block).filter(({ up }) => up);
      const reliability = (t) => total(states.map(({ chance }) => chance((leaf) => fails(leaf.rate, t))));
      const area = total(
        Array.from({ length: 100 }, (_, i) => (reliability(i) + 4 * reliability(i + 0.5) + reliability(i + 1)) / 6),
      );
      const once = chanceDown(block, (leaf) => fails(leaf.rate, 100));
      expectClose(solve({ ...block, testInterval: 100 }, 1).mttf, area / once, 1e-8);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

it("agrees with one chain over all leaves where each has its own tests, through two phases", () => {
  const leaf = fc.record({
    rate: closeRates.map(({ rate }) => [rate, 1000 - rate]),
    every: fc.constantFrom(100, 150, 1e9),
  });
  fc.assert(
    fc.property(systems(leaf, ["series", "parallel", "parallel"], 5), fc.boolean(), (block, overhauled) => {
      const leaves = leavesOf(block);
      for (const each of leaves) if (each.every < 1e9) each.testInterval = each.every;
      const chains = [0, 1].map((phase) =>
        chainOver(block, (each, _, isDown) => (isDown ? 0 : each.rate[phase] * 1e-6)),
      );
      const states = mixes(block);
      let p = chains[0].start;
      for (let time = 50; time <= 1900; time += 50) {
        const before = march(p, chains[Number((time - 50) % 200 >= 50)].moves, 50, 60);
        const age = overhauled ? time % 450 : time;
        const kept = total(leaves.map(({ every }, i) => (age % every === 0 ? 0 : 1 << i)));
        p = before.map(() => 0);
        before.forEach((chance, mix) => {
          p[states[mix].up ? mix & kept : mix] += chance;
        });
      }
      const whole = overhauled ? { series: [block], testInterval: 450 } : block;
      expectClose(solve(whole, 1900, [50, 150]).unreliability, chains[0].down(p), 1e-8);
    }),
    { ...SEEDED, numRuns: 12 },
  );
});
