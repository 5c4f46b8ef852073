/** The shipped examples against their publications' figures, recomputed where a paper rounds or slips. */
import { describe, expect, it } from "vitest";
import { expectClose, pifactor } from "../support/index.js";
import { named, resultOf } from "./cli-support.js";

const example = (name, ...args) => resultOf("system", `examples/${name}.json`, ...args);

describe("RF receiver", () => {
  it.each([
    ["receiver", 337268, 2e-6],
    ["airborne", 42158.5, 1e-6],
    ["active", 75000, 1e-8],
    ["standby", 100000, 1e-12],
    ["repaired", 625075000, 1e-12],
  ])("%s has an MTTF of %s h", async (name, mttf, tolerance) => {
    const result = await example(`rf-receiver/${name}`);
    expect(result).toMatchObject({ status: 0, problems: [] });
    expectClose(result.mttf, mttf, tolerance);
  });

  it("is 2965 FIT, and 23,720 in an aircraft", async () => {
    expectClose((await example("rf-receiver/receiver")).equivalentRate, 2.965);
    expectClose((await example("rf-receiver/airborne")).equivalentRate, 23.72);
  });

  it("has a site that meets its target", async () => {
    expect(await example("rf-receiver/site")).toMatchObject({ status: 0, problems: [], targets: [{ met: true }] });
  });
});

describe("transmitter monitor", () => {
  it("meets its four wrong-side targets", async () => {
    const result = await example("transmitter-monitor/wrong-side");
    expect(result).toMatchObject({ status: 0, problems: [] });
    expect(result.targets.map(({ met }) => met)).toEqual([true, true, true, true]);
    expectClose(named(result, "Timer 1").equivalentRate, 0.7853 + 0.45);
    expectClose(named(result, "Timer 2").equivalentRate, 0.4854 + 1.1474 + 0.45);
    expectClose(named(result, "Thermostats").unreliability, 2.93382e-5, 2e-6);
    expectClose(named(result, "Over-temperature").equivalentRate, 3.98e-4, 1e-3);
  });

  it("gives the paper's figure for the relays over one test interval", async () => {
    const result = await example("transmitter-monitor/wrong-side", "--hours", 672);
    expectClose(named(result, "Relays").unreliability, 4.22758e-8, 2e-6);
  });
});

describe("ferrite devices", () => {
  it("risks the circulator's bond at launch, and its wire and insulation in orbit", async () => {
    const result = await example("ferrite/circulator");
    const [launch, orbit] = result.phases;
    expectClose(named(result, "Latch wire, W").unreliability, 1.903e-113, 3e-4);
    expectClose(named(result, "Bond, psi").interference.z, 4.8386, 1e-5);
    expectClose(launch.unreliability, 6.538e-7, 1e-4);
    expectClose(orbit.unreliabilityAlone, 3.126e-36, 2e-4);
    expectClose((orbit.rate * orbit.hours) / 1e6, 3.126e-36, 2e-4);
    expectClose(result.unreliability, 6.538e-7, 1e-4);
    expect(result.mttf).toBeNull();
  });

  it("risks the phase shifter's four wires in every phase, and counts them once", async () => {
    const result = await example("ferrite/phase-shifter");
    expectClose(named(result, "Latch wire, W").unreliability, 2.113e-159, 3e-4);
    for (const phase of result.phases) expectClose(phase.unreliabilityAlone, 4 * 5.213e-36, 1e-4);
    expectClose(result.unreliability, 4 * 5.213e-36, 1e-4);
  });

  // Worked separately in Python from the paper's equations, with nothing rounded.
  it.each([
    ["circulator", 27.398453, 2.994469e-36, 6.538e-7],
    ["phase-shifter", 27.405835, 4.99922e-36, 4 * 4.99922e-36],
  ])("derives the %s from its design", async (device, wireZ, insulation, whole) => {
    const result = await example(`ferrite/${device}-from-design`);
    expectClose(named(result, "Latch wire").interference.z, wireZ, 1e-7);
    expectClose(named(result, "Insulation").unreliability, insulation, 1e-6);
    expectClose(result.unreliability, whole, 1e-4);
  });
});

it.each(["ferrite", "rf-receiver"])("the pack in examples/%s passes its check", async (folder) => {
  expect(await pifactor("check", "--pack", `examples/${folder}`)).toMatchObject({ status: 0, stderr: "" });
});
