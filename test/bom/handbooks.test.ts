import { expect, test } from "vitest";
import { loadHandbook } from "../../engine/packs/disk/index.js";
import { folderWith } from "../support/index.js";
import { read, revisionWith } from "./support.js";

const BOARD = `Designator,Description,Footprint
Y1,Crystal 8MHz,
F1,Fuse 2A,1206
R1,RES 10K,0603
M1,Fan 12V,
TP1,Test point,
`;
const outline = ({ parts }) => parts.map(({ model, skip, problem }) => model ?? problem?.code ?? (skip && "skipped"));

function handbookWith(manifest, files = {}) {
  const own = { format: 1, id: "acme", title: "Acme", revision: "1", ...manifest };
  return loadHandbook("acme", { packs: [folderWith({ "formulas/acme/handbook.json": own, ...files })] });
}

test("a second handbook reads the same board, and rates the parts that it covers", async () => {
  const list = await read(BOARD, {}, loadHandbook("radc-tr-83-108"));
  expect(outline(list)).toEqual(["crystal", "fuse", "no-model", "no-model", "skipped"]);
  expect(list.parts[0].inputs.frequency).toBe(8);
  expect(list.parts.map(({ family }) => family)).toEqual((await read(BOARD)).parts.map(({ family }) => family));
});

test("a revision sends a kind to another model with one row", async () => {
  const revision = revisionWith({ "kinds.acme.csv": "kind,model\nother/fan,fuse\n" });
  expect((await read(BOARD, {}, revision)).parts[3].model).toBe("fuse");
});

test("a row for a wider kind holds for the kinds that are like it", async () => {
  const revision = revisionWith({ "kinds.acme.csv": "kind,model\nother/motor,fuse\n" });
  expect((await read(BOARD, {}, revision)).parts[3].model).toBe("fuse");
});

test("a table of clues in a revision replaces the shared one", async () => {
  const revision = revisionWith({ "part-numbers.csv": "pattern,kind,weight\nzz##,fuse,10\n" });
  const list = await read("Ref,MPN\nA1,ZZ12\nA2,BC847\n", {}, revision);
  expect(list.parts[0].family).toBe("fuse");
  expect(list.parts[1].family).not.toBe("transistor");
});

test("a handbook of one's own borrows the shared tables, and needs only kinds.csv", async () => {
  const model = {
    id: "chip",
    title: "Chip",
    inputs: { watts: { type: "number", unit: "W" } },
    rate: "0.01 * watts",
  };
  const handbook = handbookWith(
    { borrows: ["shared-bom"] },
    {
      "formulas/acme/chip.json": model,
      "tables/acme/bom/kinds.csv": "kind,model,inputs\nresistor,chip,watts={rated_power}\n",
    },
  );
  const [part] = (await read("Ref,Description\nR1,RES 10K 1/4W\n", {}, handbook)).parts;
  expect(part).toMatchObject({ model: "chip", inputs: { watts: 0.25 } });
});
