/** Markdown in which a pack's text stays text. */

export const plain = (text: string): string =>
  text.replace(/[\\`*<[\]|~$]|(?<!\w)_|_(?!\w)/g, "\\$&").replace(/\s+/g, " ");

export const code = (text: string): string => `\`${text.replace(/[`\s]+/g, " ")}\``;

/** Nothing, if there are no rows. Cells are Markdown already. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/(?<!\\)\|/g, "\\|")).join(" | ")} |`;
  return rows.length === 0 ? [] : [[line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n")];
}

/** Nothing, if there are no items. */
export function list(lead: string, items: readonly string[]): string[] {
  return items.length === 0 ? [] : [lead, items.map((item) => `- ${item}`).join("\n")];
}
