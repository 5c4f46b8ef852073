import { expect, test } from "vitest";
import { decodeText } from "../../engine/files/decode.js";
import { refusal } from "../support/index.js";

const TEXT = "ref,value\nC1,47 µF – 不焊接\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(TEXT).swap16()],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
])("reads %s", (_, bytes) => {
  expect(decodeText(bytes, "a.csv").text).toBe(TEXT);
});

test("reads Windows-1252, also where it is not Latin-1", () => {
  expect(decodeText(Buffer.from("R1\x96R4 \xb5F \x80 \x93a\x94 \x9f", "latin1"), "a.csv").text).toBe(
    "R1–R4 µF € “a” Ÿ",
  );
});

test("mends UTF-8 that was once saved as Windows-1252", () => {
  expect(decodeText(Buffer.from("1ÂµF 2Î© 3â„¦ R1â€“R4 SÃO"), "a").text).toBe("1µF 2\u03a9 3\u2126 R1–R4 SÃO");
});

test("reads lines pasted together from UTF-8 and Windows-1252", () => {
  expect(decodeText(Buffer.concat([Buffer.from("1µF\n"), Buffer.from("2µF\n", "latin1")]), "a").text).toBe(
    "1µF\n2µF\n",
  );
});

test.each([
  ["a picture", "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0", "not-text"],
  ["a PDF", "%PDF-1.7\n", "not-text"],
  ["UTF-32", "\xff\xfe\0\0a\0\0\0", "bad-encoding"],
  ["UTF-16 cut short", "\xff\xfea\0b", "bad-encoding"],
])("refuses %s", (_, content, code) => {
  expect(refusal(() => decodeText(Buffer.from(content, "latin1"), "a"))).toMatchObject({
    code,
    details: { file: "a" },
  });
});
