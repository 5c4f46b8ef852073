import { expect, test } from "vitest";
import { importBom } from "../../engine/bom/list-csv.js";
import { predict } from "../../engine/prediction/predict.js";
import { formatCsv } from "../../engine/render/index.js";
import { expectClose } from "../support/index.js";
import { handbook, read } from "./support.js";

const rack = (levels) => `Level,Description,Qty,Reference
${levels[0]},Channel card,4,
${levels[1]},CAP CER 100nF 50V 0603,2,"C1,C2"
${levels[2]},Preamp assembly,3,
${levels[3]},RES 10K 0603,1,R1
${levels[4]},RES 1K 0603,1,R9
`;
const counted = ({ parts }) =>
  parts.filter(({ skip }) => skip === undefined).map(({ refs, quantity, assembly }) => [refs[0], quantity, assembly]);
const totalOf = (list) => predict(handbook, list, { settings: { environment: "GF", ambient_temp: 40 } }).total.rate;

test.each([
  [["1", "2", "2", "3", "1"]],
  [["0", "1", "1", "2", "0"]],
  [[".1", "..2", "..2", "...3", ".1"]],
  [["1", "1.1", "1.2", "1.2.1", "2"]],
])("the levels %j multiply quantities, and become assemblies", async (levels) => {
  expect(counted(await read(rack(levels)))).toEqual([
    ["C1", 8, "Channel card"],
    ["R1", 12, "Channel card/Preamp assembly"],
    ["R9", 1, undefined],
  ]);
});

test("a tree has the total of its flat list, and imports to the same", async () => {
  const tree = await read(rack([1, 2, 2, 3, 1]));
  const flat = await read("Description,Qty\nCAP CER 100nF 50V 0603,8\nRES 10K 0603,12\nRES 1K 0603,1\n");
  const { header, rows } = importBom(tree, "rack.csv");
  expectClose(totalOf(tree), totalOf(flat));
  expectClose(totalOf(await read(formatCsv([header, ...rows]))), totalOf(flat));
});

test("nothing in an assembly that is not fitted counts", async () => {
  const list = await read("Level,Description,Qty,Ref,Note\n1,Option card,1,,DNP\n2,RES 1K,1,R1,\n1,RES 2K,1,R2,\n");
  expect(counted(list)).toEqual([["R2", 1, undefined]]);
});

test("a connector with its screws below it is still a connector", async () => {
  const list = await read("Level,Description,Qty,Ref\n1,CONN D-SUB 9POS,1,J1\n2,Screw M3,2,\n");
  expect(counted(list)).toEqual([["J1", 1, undefined]]);
});

test("an assembly without a count is refused by its line", async () => {
  await expect(read("Level,Description,Qty,Ref\n1,Card,some,\n2,RES 1K,1,R1\n")).rejects.toMatchObject({
    code: "bad-quantity",
    details: { line: 2 },
  });
});
