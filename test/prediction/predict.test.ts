import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fanFiles } from "../support/fan.js";
import { expectClose, folderWith, pifactor } from "../support/index.js";

const BALL = 20 / 3;

function project(list, files = {}) {
  const folder = folderWith({ ...fanFiles(), "list.csv": list, ...files });
  const file = join(folder, "list.csv");
  const run = (command, ...args) =>
    pifactor(command, file, "--pack", folder, "--handbook", "acme", "--env", "GF", ...args);
  const json = async (...args) => {
    const result = await run("predict", "--format", "json", ...args);
    return { ...result.json(), status: result.status };
  };
  return { folder, file, run, json };
}

test("a new handbook and a revision of it predict with no code change", async () => {
  const { json } = project('ref,model,bearing,speed\n"M1, M2",fan,ball,3000\n', {
    "formulas/acme-b/handbook.json": { format: 1, id: "acme-b", title: "Acme parts", revision: "2", extends: "acme" },
    "tables/acme-b/fan-base.csv": "bearing,lambda_b\nball,3\n",
  });
  const [first, revised] = [await json("--hours", "10000"), await json("--handbook", "acme-b")];
  expect(first).toMatchObject({ status: 0, complete: true, handbook: { id: "acme", revision: "1" }, problems: [] });
  expect(first.parts).toMatchObject([
    { line: 2, refs: ["M1", "M2"], quantity: 2, status: "rated", model: "fan", share: 1, assumed: ["ambient_temp"] },
  ]);
  expectClose(first.total.fit, 2000 * BALL);
  expectClose(first.total.mtbf, 75_000);
  expectClose(first.mission.reliability, Math.exp(-10_000 / 75_000));
  expectClose(revised.total.rate, 20);
  expect(revised.handbook.digest).not.toBe(first.handbook.digest);
});

describe("a parts list", () => {
  test("a cell beats a flag, which beats the default", async () => {
    const { json } = project("Model,Bearing,Speed,Environment,Ambient Temp (degF)\nfan,,0,GB,176\nfan,ball,0,,\n");
    expect((await json("--temp", "20", "--set", "bearing=sleeve")).parts.map(({ rate }) => rate)).toEqual([
      5 * 4,
      2 * 0.5 * 3,
    ]);
  });

  test("a vendor's figure stands in for a model", async () => {
    const { parts } = await project("ref,qty,rate,fit,mtbf\nU1,1,0.5,,\n,3,,20,\nU3,,,,2000000\nU4,,7 FIT,,\n").json();
    for (const [index, rate] of [0.5, 0.06, 0.5, 0.007].entries()) expectClose(parts[index].rate, rate);
  });

  test("decimal commas, a mark and semicolons read like a clean file", async () => {
    const { total } = await project(
      "\ufeffref;model;bearing;speed;pi_W\r\nM1;fan;ball;0;1,25\r\nM2;fan;ball;0;1,500\r\n",
    ).json();
    expectClose(total.rate, 6 * 2.75);
  });

  test("what may be a slip is a warning", async () => {
    const list =
      "ref,model,qty,bearing,speed,ambient_tmp,note\nM1-M3,fan,2,ball,0,70,x\nM3,fan,1,ball,0,,\nM4,fan,0,,,,\n";
    const { status, problems, parts } = await project(list).json();
    expect(status).toBe(0);
    expect(problems.map(({ code, line }) => [code, line])).toEqual([
      ["unknown-column", 1],
      ["quantity-clash", 2],
      ["repeated-ref", 3],
    ]);
    expect(problems[0].message).toContain('"ambient_temp"');
    expect(parts.map((part) => [part.status, part.rate])).toEqual([
      ["rated", 12],
      ["rated", 6],
      ["skipped", undefined],
    ]);
  });

  test("a bad line is named, the others are rated, and the total is incomplete", async () => {
    const bad = [
      "fan,1,bal,0",
      "fen,1,ball,0",
      "fan,1,ball,",
      'fan,1,ball,"1,500"',
      "fan,-1,ball,0",
      ",1,ball,0",
      "fan,1,ball,0,9",
    ];
    const { json, run, file } = project(["model,qty,bearing,speed", "fan,1,ball,0", ...bad].join("\n"));
    const { status, complete, total, parts, problems } = await json();
    expect({ status, complete, rate: total.rate }).toEqual({ status: 1, complete: false, rate: 6 });
    expect(parts.slice(1).map((part) => [part.status, part.rate, typeof part.reason])).toEqual(
      bad.map(() => ["unrated", undefined, "string"]),
    );
    const errors = problems.filter(({ severity }) => severity === "error");
    expect(errors.map(({ line }) => line)).toEqual([3, 4, 5, 6, 7, 8, 9]);
    expect(errors[0]).toMatchObject({
      code: "unknown-key",
      file,
      column: "bearing",
      message: expect.stringContaining('"ball"?'),
    });
    expect((await run("predict")).stdout).toMatch(/INCOMPLETE: 7 lines[\s\S]*at least 6 /);
  });

  test("--strict refuses assumptions, those that the list marks too", async () => {
    const { json } = project(
      "model,bearing,speed,ambient_temp,assumed\nfan,ball,0,,\nfan,ball,0,40,speed\nfan,ball,0,40,\n",
    );
    expect((await json()).parts.map(({ assumed }) => assumed)).toEqual([["ambient_temp"], ["speed"], []]);
    expect((await json("--strict")).parts.map(({ status }) => status)).toEqual(["unrated", "unrated", "rated"]);
  });

  test("assemblies are summed at any depth, in any row order", async () => {
    const { assemblies } = await project(
      "rate,assembly\n1,radio/psu/filter\n2,mast\n4,Radio\n8,radio / psu\n16,\n",
    ).json();
    expect(assemblies.map(({ path, rate }) => [path, rate])).toEqual([
      ["mast", 2],
      ["radio", 13],
      ["radio/psu", 9],
      ["radio/psu/filter", 1],
    ]);
  });

  test("a mode counts its share, and all of a part that states none", async () => {
    const { json, run } = project("rate,mode:open,mode:short\n10,25%,0.75\n2,,\n7,0,1\n");
    expect(await json("--mode", "open")).toMatchObject({
      total: { rate: 4.5 },
      parts: [{}, { assumed: ["mode:open"] }, { rate: 0 }],
    });
    expect((await run("predict", "--mode", "opne")).status).toBe(2);
  });

  test("a target decides the exit status", async () => {
    const { json } = project("ref,rate\nA,10\n");
    expect(await json("--target-mtbf", "100000")).toMatchObject({ status: 0, target: { met: true } });
    expect(await json("--target-rate", "9.9")).toMatchObject({ status: 1, target: { met: false } });
  });

  test("a claimed rate is held to its printed rounding, or to the tolerance", async () => {
    const { json } = project("qty,rate,claimed,claimed_unit\n4,0.0843,0.34,0.084\n4,0.0843,0.340,\n4,0.0843,0.0337,\n");
    const lines = async (...args) => (await json(...args)).problems.map(({ code, line }) => `${code} ${line}`);
    expect(await lines()).toEqual(["claim-differs 3", "claim-differs 4"]);
    expect(await lines("--tolerance", "1%")).toEqual(["claim-differs 4"]);
    expect(await json()).toMatchObject({ status: 1, complete: true });
  });

  test("child parts are counted once, in their parent", async () => {
    const box = { id: "box", factors: { sum: { children: [{ set: { pi_E: 1 } }] } }, rate: "10 * sum" };
    const list = "ref,model,parent,bearing,speed\nM1 M2,fan,B1,ball,0\nB1,box,,,\nM3,fan,B9,ball,0\n";
    const { parts, total } = await project(list, { "formulas/acme/box.json": box }).json();
    expect(total.rate).toBe(40);
    expect(parts).toMatchObject([{ status: "skipped", unitRate: 2 }, { rate: 40 }, { status: "unrated" }]);
  });
});

describe("output", () => {
  test("CSV keeps a formula as text, and ends with the total", async () => {
    const { stdout } = await project('ref,rate,description\nA,2,"=SUM(A1,A2)"\n').run("predict", "--format", "csv");
    expect(parse(stdout, { columns: true })).toMatchObject([
      { description: "'=SUM(A1,A2)", line_rate: "2" },
      { ref: "TOTAL", status: "complete" },
    ]);
  });

  test("a total of 0 has no MTBF, and no Infinity", async () => {
    const { json, run } = project("ref,rate\nA,0\n");
    expect((await json()).total).toEqual({ rate: 0, fit: 0, mtbf: null });
    expect((await run("predict")).stdout).not.toMatch(/Infinity|NaN/);
  });

  test("never replaces the input", async () => {
    const { run, file } = project("ref,rate\nA,1\n");
    expect((await run("predict", "--out", file)).status).toBe(2);
    expect(readFileSync(file, "utf8")).toBe("ref,rate\nA,1\n");
  });

  test.each([
    ["--temp", "warm"],
    ["--hours", "-1"],
    ["--set", "sped=1"],
    ["--format", "pdf"],
    ["--handbook", "acne"],
    ["--pack", "nowhere"],
  ])("%s %s is wrong usage", async (...args) => {
    const { status, stdout, stderr } = await project("model,bearing,speed\nfan,ball,0\n").run("predict", ...args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).not.toMatch(/internal error|\n\s+at /);
  });
});

describe("explain", () => {
  test("gives each factor's equation or table row, and each input's origin", async () => {
    const { stdout, status } = await project("ref,model,bearing,speed\nM1,fan,sleeve,0\nM2,fan,ball,3000\n").run(
      "explain",
      "m2",
    );
    expect(status).toBe(0);
    for (const text of [
      "speed = 3000 rpm  [given]",
      "ambient_temp = 40 degC  [assumed]",
      "fan-base.csv:2",
      "= 1 + (3000 / 9000) ^ 2",
      "rate = 6.66667",
    ]) {
      expect(stdout).toContain(text);
    }
    expect(stdout).not.toContain("sleeve");
  });

  test("takes a model with inputs, and shows evidence", async () => {
    const { stdout } = await pifactor("explain", "crystal", "frequency=10MHz", "quality=lower", "--env", "GF");
    expect(stdout).toMatch(/section 19\.1; evidence: corroborated[\s\S]*rate = 0\.13908/);
    expect((await pifactor("explain", "crystal", "frequency=-1", "--env", "GF")).status).toBe(1);
  });
});

describe("models", () => {
  test("lists the handbooks and describes a model", async () => {
    expect((await pifactor("models")).stdout).toMatch(/resistor[\s\S]*radc-tr-83-108/);
    expect((await pifactor("models", "crystal")).stdout).toMatch(/frequency \(MHz/);
  });

  test("writes a blank list that can be filled in", async () => {
    const { folder } = project("");
    const { stdout } = await pifactor("models", "fan", "--template", "--pack", folder, "--handbook", "acme");
    expect(stdout).toBe("ref,model,qty,description,bearing,speed (rpm),ambient_temp (degC),environment\n,fan,,,,,,\n");
    expectClose((await project(stdout.replace(",fan,,,,", "M1,fan,,,ball,3000")).json()).total.rate, BALL);
  });
});

describe("what would miscount or be lost", () => {
  test("a name with spaces is one part, and an unclear list gets a warning", async () => {
    const { parts, problems } = await project(
      "ref,rate,Qty.\nPower supply fan,1,\nR1 R2,1,\nR3/R4,1,\nMain fan,1,5\n",
    ).json();
    expect(parts.map(({ quantity }) => quantity)).toEqual([1, 2, 1, 5]);
    expect(problems.map(({ code, line }) => [code, line])).toEqual([["unclear-count", 4]]);
  });

  test("a child's fault, assumption and overruled cell are reported", async () => {
    const box = { id: "box", rate: { children: [{ set: { pi_E: 1 } }] } };
    const list =
      "ref,model,parent,bearing,speed,pi_E,assumed\nB1,box\nM1,fan,B1,ball,0,7,speed\nB2,box\nM2,fan,B2,bal,0\n";
    const { parts, problems } = await project(list, { "formulas/acme/box.json": box }).json();
    expect(parts[0].assumed).toContain("M1.speed");
    expect(problems.map(({ code, line }) => [code, line])).toEqual([
      ["model-warning", 2],
      ["unknown-key", 5],
    ]);
  });

  test("a setting that displaces a line's temperature says so", async () => {
    const list = join(folderWith({ "list.csv": "model,style,ambient_temp\nresistor,RM,85\n" }), "list.csv");
    expect((await pifactor("predict", list, "--env", "GB", "--set", "case_temp=40")).stderr).toContain(
      "ambient_temp does not decide",
    );
    expect((await pifactor("predict", list, "--temp", "30", "--set", "ambient_temp=80")).status).toBe(2);
  });
});

test("a long list's JSON is whole, on standard output and in a file", async () => {
  const { folder, json, run } = project(`rate\n${"2\n".repeat(5050)}`);
  const printed = await json();
  expect([printed.parts.length, printed.total.rate]).toEqual([5050, 10_100]);
  await run("predict", "--out", join(folder, "out.json"));
  expect(JSON.parse(readFileSync(join(folder, "out.json"), "utf8")).parts).toEqual(printed.parts);
});

test("progress shows on a terminal only, and is wiped before the result", async () => {
  const { run } = project("rate\n1\n");
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1e6));
  onTestFinished(() => {
    clock.mockRestore();
    process.stderr.isTTY = undefined;
  });
  expect((await run("predict")).stderr).toBe("");
  process.stderr.isTTY = true;
  const { stderr } = await run("predict");
  expect(stderr).toContain("Rating: 0%");
  expect(stderr.endsWith("\r\u001b[K")).toBe(true);
});
