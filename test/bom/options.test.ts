import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadHandbook } from "../../engine/packs/disk/index.js";
import { predict } from "../../engine/prediction/predict.js";
import { expectClose, pifactor } from "../support/index.js";
import { assumed, fileWith, handbook, read } from "./support.js";

const IN_GF = { settings: { environment: "GF" } };
const BOM =
  "Reference,Value,Footprint,MPN\nR1 R2,4k7,0603,RC0603\nU1,LM358,DIP-8,LM358N\nBZ1,Buzzer,,PS1240\nU2,DNP,SO-8,LM358N\n";
const withLibrary = (text, library, options) => read(text, { library: fileWith(library, "library.csv"), ...options });

describe("columns", () => {
  test("a chip resistor has the rate that section 9.1's equations give", async () => {
    const list = await read("Reference,Value,Footprint\nR1,4k7,0603\n");
    const piT = Math.exp((-0.08 / 8.617e-5) * (1 / 313 - 1 / 298));
    expectClose(
      predict(handbook, list, IN_GF).total.rate,
      0.0037 * piT * 0.05 ** 0.39 * 0.71 * Math.exp(0.55) * 10 * 4,
      1e-9,
    );
  });

  test("a rating is never an operating condition", async () => {
    const header =
      "Designator,Value,Voltage,Power (mW),Current,Max Operating Temperature,Junction Temperature,Temperature";
    const { parts } = await read(`${header}\nC1,1uF,25,,1A,125,150,85\nR1,1k,75V,250,1A,155,150,85\n`);
    expect(parts.map(({ inputs }) => inputs)).toEqual([
      { capacitance: 1, rated_voltage: 25, rated_temp: "125" },
      { rated_power: 0.25, rated_voltage: 75, rated_temp: "155" },
    ]);
  });

  test("the unmistakable columns of a parts list are used", async () => {
    const { parts } = await read(
      "Ref,Value,junction_temp,environment,assembly,FIT\nU1,LM358,70,GM,psu,\nBZ1,Buzzer,,,panel,40\n",
    );
    expect(parts[0]).toMatchObject({
      inputs: { junction_temp: "70", environment: "GM" },
      assembly: "psu",
      refs: ["U1"],
    });
    expect(predict(handbook, parts.slice(1)).total.rate).toBe(0.04);
  });

  test("--column names an unknown header, as a role or as an input", async () => {
    const text = "Plats,Storlek,Vop\nC1,1uF 50V,12\n";
    await expect(read(text)).rejects.toMatchObject({ code: "missing-column" });
    await expect(read(text, { columns: { Storlek: "valu" } })).rejects.toThrow(/Did you mean "value"/);
    const { parts } = await read(text, { columns: { Plats: "ref", Storlek: "value", Vop: "voltage" } });
    expect(parts[0]).toMatchObject({ refs: ["C1"], inputs: { rated_voltage: 50, voltage: "12 V" } });
  });

  test("order numbers are not taken for designators", async () => {
    const { parts } = await read("Code,Description,Qty\nC1525,CAP CER 100nF,3\nC2574,RES 10K,2\n");
    expect(parts).toMatchObject([
      { refs: [], quantity: 3 },
      { refs: [], quantity: 2 },
    ]);
  });
});

describe("telling the kind of file", () => {
  test("a misspelt model column is named", async () => {
    await expect(read("ref,modle,description\nR1,resistor,pull-up\n")).rejects.toThrow(/--column "modle=model"/);
  });

  test("a misspelt model does not make a bill of materials of a parts list", async () => {
    expect((await read("ref,model,value\nR1,resistr,1k\n")).parts[0].model).toBe("resistr");
  });

  test("a buyer's Model column holds part numbers", async () => {
    expect((await read("Ref,Model,Package\nU1,LM358,SO-8\n")).parts[0].model).toBe("ic-linear");
  });

  test("a list of vendors' figures with a gap is not classified", async () => {
    expect((await read("ref,description,fit\nU1,IC,3\nR1,resistor,\n")).parts[1].model).toBeUndefined();
  });

  test("a handbook without the tables says so", async () => {
    const other = loadHandbook("radc-tr-83-108");
    const bare = loadHandbook("acme", { packs: ["test/fixtures/released/format-1/acme"] });
    await expect(read(BOM, {}, bare)).rejects.toThrow(/no tables in tables\/bom/);
    await expect(read("ref,model\nF1,fuse\n", { method: "parts-count" }, other)).rejects.toThrow(
      /no parts count method/,
    );
  });
});

describe("--library", () => {
  test("a figure or a model beats the rules, but does not fit a part", async () => {
    const { parts } = await withLibrary(BOM, "part_number,model,fit,gates\nps1240,,30,\nLM358N,ic-logic,,12\n");
    expect(parts[1]).toMatchObject({
      model: "ic-logic",
      inputs: { gates: "12" },
      rule: expect.stringContaining("library.csv:3"),
    });
    expect(assumed(parts[1]).pins).toBe(8);
    expect(predict(handbook, parts, IN_GF).parts.slice(1)).toMatchObject([
      { status: "rated" },
      { rate: 0.03 },
      { status: "skipped" },
    ]);
  });

  test("inputs alone replace the assumptions", async () => {
    const { parts } = await withLibrary(BOM, "MPN,rated_power\nRC0603,200 mW\n");
    expect([parts[0].inputs, parts[0].assumptions]).toEqual([{ style: "RM", rated_power: "200 mW" }, []]);
  });

  test("a parts list takes what its lines leave open", async () => {
    const list = "ref,model,part_number,pins\nU1,,LM358N,14\nU2,ic-linear,X1,8\n";
    const { parts } = await withLibrary(
      list,
      "part_number,model,transistors,pins,fit\nLM358N,ic-linear,50,8,\nX1,,,,7\n",
    );
    expect(parts[0]).toMatchObject({ model: "ic-linear", inputs: { transistors: "50", pins: "14" } });
    expect(parts[1]).toMatchObject({ model: undefined, rate: 0.007 });
  });

  test.each([
    ["part_number,fit\nA,1\na,2\n", "duplicate-key"],
    ["part_number,fit\nA,many\n", "bad-number"],
    ["name,fit\nA,1\n", "missing-column"],
    ["part_number,model\nLM358N,ic-linaer\n", "unknown-model"],
    ["part_number,rated_power\nRC0603,n/a\n", "bad-number"],
  ])("%j is refused", async (library, code) => {
    await expect(withLibrary(BOM, library)).rejects.toMatchObject({
      code,
      details: { file: expect.stringContaining("library.csv") },
    });
  });

  test.each([
    ["part_number,fit\nZZ,1\n", "library-not-used"],
    ["part_number,rated_pwr\nRC0603,1\n", "unknown-column"],
  ])("%j gets a warning", async (library, code) => {
    expect((await withLibrary(BOM, library)).problems).toMatchObject([{ code }]);
  });
});

describe("--method parts-count", () => {
  test("a fuse and a crystal have Appendix A's rates in GF", async () => {
    const list = await read("Reference,Value\nF1,Fuse 1A\nY1,Crystal 8MHz\n", { method: "parts-count" });
    const { parts } = predict(handbook, list, IN_GF);
    expectClose(parts[0].rate, 0.02);
    expectClose(parts[1].rate, 0.096 * 2.1);
  });

  test("a parts list is mapped too, and a model with no row is unrated", async () => {
    const text =
      "ref,model,style,gates,quality\nR1,resistor,rnc,,M\nU1,ic-logic,,101,\nV1,magnetron,,,\nR2,resistor,,,\n";
    const { parts } = await read(text, { method: "parts-count" });
    expect(parts[0].inputs).toEqual({ type: "resistor-rnr", quality: "M" });
    expect(assumed(parts[1]).type).toBe("mos-logic-101-1k-gates");
    expect(parts.slice(2).map(({ problem }) => problem.code)).toEqual(["no-count-type", "no-count-type"]);
  });
});

describe("--with-board", () => {
  test("is offered where it is not used", async () => {
    expect((await read(BOM)).notes[0]).toMatch(/solder joints.*leaves them out/);
  });

  test("counts each joint once", async () => {
    const text =
      "Reference,Value,Footprint\nU1 U2,LM358,DIP-8\nJ1,Conn,PinHeader_2x05\nU3,DNP,DIP-8\nR1-R3,1k,R_0603\n";
    const added = (await read(text, { withBoard: true })).parts.filter(({ family }) => family === "board");
    expect(added.map(({ model }) => model)).toEqual(["board-pth", "board-smt"]);
    expectClose(predict(handbook, [added[0]], IN_GF).total.rate, 0.000017 * 26 * 0.65 * 3 ** 0.63 * 2 * 2);
  });

  test("is refused for a parts list", async () => {
    await expect(read("ref,model\nF1,fuse\n", { withBoard: true })).rejects.toMatchObject({ code: "not-a-bom" });
  });
});

describe("import", () => {
  test("keeps a formula as text", async () => {
    const { stdout } = await pifactor(
      "import",
      fileWith('Reference,Value,Description\nR1,+1k,"=SUM(A1:A9) resistor"\n'),
    );
    expect(stdout).toContain("'=SUM(A1:A9) resistor");
    expect((await read(stdout)).parts[0].description).toBe("=SUM(A1:A9) resistor");
  });

  test("keeps its numbers beside values with decimal commas", async () => {
    const { stdout } = await pifactor("import", fileWith("Reference;Value\nC1;4,7u\nY1;1,843MHz\nC2;2,2u\n"));
    expect(predict(handbook, await read(stdout), IN_GF).complete).toBe(true);
  });

  test("never writes over the library", async () => {
    const library = fileWith("part_number,fit\nPS1240,30\n");
    expect((await pifactor("import", fileWith(BOM), "--library", library, "--out", library)).status).toBe(2);
    expect(readFileSync(library, "utf8")).toContain("PS1240");
  });

  test("refuses a parts list", async () => {
    expect((await pifactor("import", fileWith("ref,model\nF1,fuse\n"))).stderr).toContain("not-a-bom");
  });
});
