import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadParts } from "../../engine/bom/load.js";
import { fileWith, fitted, handbook, read } from "../bom/support.js";
import { folderWith } from "../support/index.js";

function symbol(ref, value, { unit = 1, flags = "", lib = "Device:R", uses = {} } = {}) {
  const paths = Object.entries(uses).map(([path, name]) => `(path "${path}" (reference "${name}") (unit ${unit}))`);
  return `(symbol (lib_id "${lib}") (unit ${unit}) ${flags} (uuid "${ref}-${unit}")
    (property "Reference" "${ref}") (property "Value" "${value}") (instances (project "p" ${paths.join(" ")})))`;
}
const sheet = (id, file, flags = "") =>
  `(sheet ${flags} (uuid "${id}") (property "Sheetname" "${id}") (property "Sheetfile" "${file}"))`;
const page = (...items) => `(kicad_sch (version 20231120) (uuid "inner")\n${items.join("\n")})`;
const top = (...items) => `(kicad_sch (version 20231120) (uuid "top")\n${items.join("\n")} (sheet_instances))`;
const project = (files, name = "top.kicad_sch") => loadParts(join(folderWith(files), name), handbook);

describe("a KiCad schematic", () => {
  test("has one part for the units of a symbol, and none for power symbols and flagged parts", async () => {
    const list = await read(
      top(
        symbol("U1", "LM358", { lib: "Amplifier_Operational:LM358" }),
        symbol("U1", "LM358", { lib: "Amplifier_Operational:LM358", unit: 2 }),
        symbol("#PWR01", "GND", { lib: "power:GND" }),
        symbol("R1", "1k"),
        symbol("R2", "1k", { flags: "(dnp yes)" }),
        symbol("R3", "1k", { flags: "(in_bom no)" }),
        symbol("R4", "1k", { flags: "(on_board no)" }),
      ),
    );
    expect(fitted(list)).toEqual(["R1", "R4", "U1"]);
    expect(list.parts.flatMap(({ refs }) => refs).sort()).toEqual(["R1", "R2", "R3", "R4", "U1"]);
  });

  test("counts a sheet once for each use, at any depth", async () => {
    const list = await project({
      "top.kicad_sch": top(sheet("a", "sub/channel.kicad_sch"), sheet("b", "sub/channel.kicad_sch")),
      "sub/channel.kicad_sch": page(
        symbol("R1", "1k", { uses: { "/top/a": "R101", "/top/b": "R201" } }),
        sheet("f", "filter.kicad_sch"),
      ),
      "sub/filter.kicad_sch": page(symbol("R2", "2k", { uses: { "/top/a/f": "R102", "/top/b/f": "R202" } })),
    });
    expect(fitted(list).sort()).toEqual(["R101", "R102", "R201", "R202"]);
  });

  test("leaves out all of a sheet that is not fitted", async () => {
    const list = await project({
      "top.kicad_sch": top(symbol("R1", "1k"), sheet("a", "option.kicad_sch", "(dnp yes)")),
      "option.kicad_sch": page(symbol("R2", "1k")),
    });
    expect(fitted(list)).toEqual(["R1"]);
  });

  test("says when it is only an inner sheet", async () => {
    expect((await read(page(symbol("R1", "1k")))).problems.map(({ code }) => code)).toContain("inner-sheet");
  });

  test.each([
    ["../other.kicad_sch", "outside-project"],
    ["link.kicad_sch", "outside-project"],
    ["gone.kicad_sch", "missing-file"],
    ["top.kicad_sch", "cycle"],
  ])("refuses the sheet %s as %s", async (name, code) => {
    const folder = folderWith({
      "board/top.kicad_sch": top(sheet("a", name)),
      "other.kicad_sch": page(symbol("R1", "1k")),
    });
    symlinkSync(join(folder, "other.kicad_sch"), join(folder, "board/link.kicad_sch"));
    await expect(loadParts(join(folder, "board/top.kicad_sch"), handbook)).rejects.toMatchObject({
      code,
      details: { line: 2 },
    });
  });

  test("is refused if it is cut short", async () => {
    await expect(read(top(symbol("R1", "1k")).slice(0, -30))).rejects.toMatchObject({ code: "bad-cad-file" });
  });
});

test.each([
  [
    "a schematic of KiCad 5",
    `EESchema Schematic File Version 4
$Comp\nL Device:R R1\nU 1 1 5A\nF 0 "R1" H 0 0\nF 1 "1k" H 0 0\n$EndComp
$Comp\nL Device:C C1\nU 1 1 5B\nF 0 "C1" H 0 0\nF 1 "DNP" H 0 0\n$EndComp
$EndSCHEMATC\n`,
  ],
  [
    "a netlist",
    `(export (version "E") (components (comp (ref "R1") (value "1k"))
      (comp (ref "C1") (value "1u") (property (name "dnp")))))`,
  ],
  [
    "the XML list",
    `<?xml version="1.0"?>\n<export version="E"><components><comp ref="R1"><value>1k</value></comp>
      <comp ref="C1"><value>1u</value><property name="dnp"/></comp></components></export>`,
  ],
  [
    "a board",
    `(kicad_pcb (footprint "R_0603" (property "Reference" "R1") (property "Value" "1k"))
      (footprint "C_0603" (attr smd dnp) (property "Reference" "C1") (property "Value" "1u")))`,
  ],
  [
    "a Markdown page",
    "# Parts\n\nSome words.\n\n| Ref | Value |\n|:--|--:|\n| **R1** | [1k](https://example.com) |\n| C1 | DNP |\n",
  ],
])("%s is read", async (_, text) => {
  const list = await read(text);
  expect(fitted(list)).toEqual(["R1"]);
  expect(list.parts.map(({ family }) => family).sort()).toEqual(["capacitor", "resistor"]);
});

test("a Markdown table that is not read is named", async () => {
  const { problems } = await read("| Ref | Value |\n|-|-|\n| R1 | 1k |\n\n| Tool | Use |\n|-|-|\n| Iron | all |\n");
  expect(problems).toMatchObject([{ code: "rows-left-out", message: expect.stringContaining("line 5") }]);
});

test.each([
  ["bom.csv", "%PDF-1.7\n", "a PDF document"],
  ["bom.csv", "version https://git-lfs.github.com/spec/v1\n", "a Git LFS pointer"],
  ["board.sch", '<?xml version="1.0"?>\n<!DOCTYPE eagle SYSTEM "eagle.dtd">', "an Eagle design"],
  ["bom.csv", "<!DOCTYPE html><html></html>", "a web page"],
  ["top.gbr", "G04 Layer*\n", "a Gerber file"],
  ["board.kicad_pro", "{}", "a KiCad project file"],
])("%s that starts with %j is named as %s", async (name, text, what) => {
  await expect(loadParts(fileWith(text, name), handbook)).rejects.toMatchObject({
    code: "unsupported-format",
    message: expect.stringContaining(`This is ${what}`),
  });
});
