import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeText } from "../../engine/files/decode.js";
import { encode } from "../support/encode.js";
import { folderWith, pifactor } from "../support/index.js";

const TEXTS = {
  "windows-1251": ["Блок питания", "Плата", "ИБП", "C1,10 мкФ,16 В", "R1,10 Ом", "C1;Конденсатор керамический 0,1 мкФ"],
  "KOI8-R": ["Блок питания"],
  GBK: ["电源", "电源模块", "主板", "不焊接", "C1,10μF", "R1,1kΩ ±5%", "C1,1,贴片电容 10μF"],
  Big5: ["電源模組", "C1,10μF", "位號,數量,描述,貼片電容"],
  Shift_JIS: ["電源", "電源ユニット", "未実装", "制御基板", "C1,10μF", "C1,ｾﾗﾐｯｸｺﾝﾃﾞﾝｻ"],
  "EUC-JP": ["電源ユニット"],
  "EUC-KR": ["전원 공급 장치", "미삽", "C1,10μF"],
  "windows-1250": ["Zasilacz główny", "Napájecí zdroj řídicí jednotky, součástka, množství"],
  "windows-1253": ["Τροφοδοτικό", "C1,Πυκνωτής 10μF,δεν τοποθετείται"],
};

test.each(Object.entries(TEXTS).flatMap(([page, texts]) => texts.map((text) => [page, text])))(
  "%s: %s is read, and the guess is declared",
  (page, line) => {
    const text = `ref,value,description\n${line}\n`;
    expect(decodeText(encode(text, page), "a.csv")).toMatchObject({
      text,
      problems: [{ severity: "warning", code: "guessed-encoding", line: 2, message: expect.stringContaining(page) }],
    });
  },
);

test.each([
  "Größe,Stück,nicht bestückt",
  "Résistance 10µF ±5% 85°C",
  "Condensateur céramique, non monté, à côté",
  "Descrição,posição,não montado, AÇÃO",
  "¼W ±1% 25°C",
  "Määrä, päällä, pää",
  "Würth®, Ø5×11, ½W",
  "Año, diseño ¿qué?",
  "C1,10\xa0µF,25\xa0°C,\xa0±10%",
  "Þétta, mótstaða",
])("Windows-1252: %s is read without a word", (line) => {
  const text = `ref,value,description\n${line}\n`;
  expect(decodeText(Buffer.from(text, "latin1"), "a.csv")).toEqual({ text, problems: [] });
});

// The second byte of 表 in Shift JIS is a backslash, which would break the JSON.
test.each([
  ["windows-1251", "Блок питания"],
  ["GBK", "电源模块"],
  ["Shift_JIS", "表示基板"],
])("a system file in %s keeps its names", async (page, name) => {
  const system = JSON.stringify({ format: 1, hours: 1000, block: { series: [{ name, rate: 2 }] } });
  const result = (
    await pifactor("system", join(folderWith({ "s.json": encode(system, page) }), "s.json"), "--format", "json")
  ).json();
  expect(JSON.stringify(result)).toContain(name);
  expect(result.problems).toMatchObject([{ code: "guessed-encoding" }]);
});
