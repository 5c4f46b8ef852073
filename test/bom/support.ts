import { join } from "node:path";
import { loadParts } from "../../engine/bom/load.js";
import { loadHandbook } from "../../engine/packs/disk/index.js";
import { folderWith } from "../support/index.js";

export const handbook = loadHandbook();

export function fileWith(text, name = "bom.csv") {
  return join(folderWith({ [name]: text }), name);
}

export function read(text, options = {}, by = handbook) {
  return loadParts(fileWith(text), by, options);
}

/** The one part of a line with these cells. */
export async function lineOf(cells) {
  const row = (texts) => texts.map((text) => JSON.stringify(text)).join(",");
  return (await read(`${row(Object.keys(cells))}\n${row(Object.values(cells))}\n`)).parts[0];
}

export function assumed(part) {
  return Object.fromEntries(part.assumptions.map(({ input, value }) => [input, value]));
}

export function fitted({ parts }) {
  return parts.filter(({ skip }) => skip === undefined).flatMap(({ refs }) => refs);
}

/** A handbook that extends the default one with these tables. */
export function revisionWith(tables) {
  const manifest = { format: 1, id: "acme", title: "Acme", revision: "1", extends: handbook.id };
  const files = Object.entries(tables).map(([name, text]) => [`tables/acme/bom/${name}`, text]);
  const pack = folderWith({ "formulas/acme/handbook.json": manifest, ...Object.fromEntries(files) });
  return loadHandbook("acme", { packs: [pack] });
}
