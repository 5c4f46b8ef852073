/**
 * Mean times of a chain with steady rates. States are folded into each other one at a time, in the manner of
 * Grassmann, Taksar and Heyman, which never subtracts and so loses nothing on a stiff chain.
 */
import { sum } from "../../../core/index.js";
import { type Chance, fromUpDown } from "../../chance.js";
import { alwaysReaches, type Chain } from "./chain.js";

/** From each state, the mean hours spent in states that count, until a state that stops the clock. */
function meanHours(chain: Chain, stops: (state: number) => boolean, counts: readonly boolean[]): number[] {
  const size = chain.up.length;
  const rows = chain.transitions.map((transitions, state) => {
    const row = { rates: new Float64Array(size), stopping: 0, reward: counts[state] ? 1 : 0, leaving: 0 };
    if (stops(state)) return { ...row, stopping: 1, reward: 0 };
    for (const { to, rates } of transitions) row.rates[to] = (row.rates[to] as number) + (rates[0] as number);
    return row;
  });
  for (const [folded, gone] of [...rows.entries()].reverse()) {
    gone.leaving = gone.stopping + sum(gone.rates.subarray(0, folded));
    for (const row of rows.slice(0, folded)) {
      const share = (row.rates[folded] as number) / gone.leaving;
      if (share === 0) continue;
      for (let to = 0; to < folded; to++)
        row.rates[to] = (row.rates[to] as number) + share * (gone.rates[to] as number);
      row.stopping += share * gone.stopping;
      row.reward += share * gone.reward;
    }
  }
  const hours: number[] = [];
  for (const { rates, reward, leaving } of rows) {
    hours.push((reward + sum(hours.map((later, to) => later * (rates[to] as number)))) / leaving);
  }
  return hours;
}

/** The chain must be bound to fail. */
export function meanTimeToFailure(chain: Chain): number {
  const hours = meanHours(chain, (state) => !chain.up[state], chain.up);
  return sum(chain.start.map(({ to, probability }) => probability * (hours[to] as number)));
}

/** The shares of time up and down between returns to the first state; undefined if it may never return. */
export function steadyState(chain: Chain): Chance | undefined {
  const isFirst = (state: number): boolean => state === 0;
  if (!alwaysReaches(chain, isFirst)) return undefined;
  // Per hour spent in the first state.
  const hoursIn = (counts: readonly boolean[]): number => {
    const hours = meanHours(chain, isFirst, counts);
    const away = (chain.transitions[0] ?? []).map(({ to, rates }) => (rates[0] as number) * (hours[to] as number));
    return (counts[0] ? 1 : 0) + sum(away);
  };
  const up = hoursIn(chain.up);
  const down = hoursIn(chain.up.map((isUp) => !isUp));
  return Number.isFinite(up + down) ? fromUpDown(up / (up + down), down / (up + down)) : undefined;
}
