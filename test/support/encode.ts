/** Node writes no code pages, so each is turned round from its decoder. */
const tables = new Map();

function tableOf(name) {
  const decoder = new TextDecoder(name);
  const table = new Map();
  for (let lead = 0xfe; lead >= 0x81; lead--) {
    for (let trail = 0xfe; trail >= 0x40; trail--) table.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
  }
  for (let byte = 0; byte < 0x100; byte++) table.set(decoder.decode(Uint8Array.of(byte)), [byte]);
  return table;
}

export function encode(text, name) {
  if (!tables.has(name)) tables.set(name, tableOf(name));
  return Buffer.from([...text].flatMap((character) => tables.get(name).get(character)));
}
