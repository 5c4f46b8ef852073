/** The frame and the building blocks of a report: one file that loads nothing, and runs only its own script. */
import { sha256 } from "@noble/hashes/sha2";
import manifest from "../../../package.json" with { type: "json" };
import { type Content, Html, html } from "./markup.js";
import { SCRIPT } from "./script.js";
import { STYLES } from "./styles.js";

export { type Content, Html, html };

export const GENERATOR = `${manifest.name} ${manifest.version}`;

export interface Page {
  /** The kind of report, above the title. */
  kind: string;
  title: string;
  subtitle?: Content;
  body: Content;
  /** CSS for this kind of report alone. */
  styles?: string;
}

export interface Column {
  title: string;
  isNumber?: boolean;
}

/** `order` is what the cell sorts by, in a sortable table. */
export type PageCell = Content | { content: Content; order: number | undefined };

export interface Row {
  cells: readonly PageCell[];
  tone?: "bad" | "quiet" | "total";
  /** Shown under the row when it is opened, in a sortable table. */
  detail?: Content;
}

/** How a Content-Security-Policy allows just this inline script or style. */
export function allowInline(text: string): string {
  return `'sha256-${btoa(String.fromCharCode(...sha256(text)))}'`;
}

export function headTags(policy: Content): Html {
  return html`<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="${GENERATOR}">
<link rel="icon" href="data:,">`;
}

export function page({ kind, title, subtitle, body, styles = "" }: Page): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src ${allowInline(SCRIPT)}; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
<html lang="en">
<head>
${headTags(policy)}
<title>${title}: ${kind}</title>
<style>${new Html(STYLES + styles)}</style>
</head>
<body>
<header><p class="kind">${kind}</p><h1>${title}</h1>${subtitle && html`<p class="subtitle">${subtitle}</p>`}</header>
<main>${body}</main>
<footer>Made by ${GENERATOR}</footer>
<script>${new Html(SCRIPT)}</script>
</body>
</html>
`.markup;
}

/** Its id is the title in lower case, with hyphens. */
export function section(title: string, ...body: Content[]): Html {
  return html`<section id="${title.toLowerCase().replace(/\W+/g, "-")}"><h2>${title}</h2>${body}</section>\n`;
}

/** Side by side, where there is room. */
export function columns(...blocks: Content[]): Html {
  return html`<div class="columns">${blocks.map((block) => block && html`<div>${block}</div>`)}</div>`;
}

/** `bad` is for what no reader may miss, such as an incomplete result. */
export function banner(tone: "bad" | "good" | "warning", lead: string, text?: Content): Html {
  return html`<p class="banner ${tone}"><strong>${lead}</strong> ${text}</p>`;
}

/** The headline figures. `bound` goes before the value, as in "at least". */
export function headline(items: readonly { label: string; value: string; bound?: string; note?: string }[]): Html {
  const cards = items.map(
    ({ label, value, bound, note }) =>
      html`<div><dt>${label}</dt><dd>${bound && html`<em>${bound}</em> `}<b>${value}</b> <small>${note}</small></dd></div>`,
  );
  return html`<dl class="headline">${cards}</dl>`;
}

/** Names with their values. Those with no value are left out. */
export function facts(items: readonly (readonly [name: string, value: Content])[]): Html {
  const stated = items.filter(([, value]) => value !== undefined && value !== false && value !== "");
  return html`<dl class="facts">${stated.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

/** `svg` comes from one of the chart functions. */
export function chart(svg: string, caption?: Content): Html {
  return html`<figure>${new Html(svg)}${caption && html`<figcaption>${caption}</figcaption>`}</figure>`;
}

export function note(text: Content): Html {
  return html`<p class="note">${text}</p>`;
}

const classOf = (name: string | false | undefined): Content => name && html` class="${name}"`;

function cellOf(cell: PageCell, column: Column | undefined): Html {
  const { content, order } = typeof cell === "object" && "content" in cell ? cell : { content: cell, order: undefined };
  return html`<td${classOf(column?.isNumber && "number")}${order !== undefined && html` data-order="${order}"`}>${content}</td>`;
}

/** In a sortable table each row has a `tbody` of its own, which keeps its detail with it. */
export function table(heads: readonly Column[], rows: readonly Row[], { isSortable = false } = {}): Html {
  const hasDetails = rows.some(({ detail }) => detail);
  const head = heads.map(
    ({ title, isNumber }) =>
      html`<th scope="col"${classOf(isNumber && "number")}>${isSortable ? html`<button type="button">${title}</button>` : title}</th>`,
  );
  const body = rows.map(({ cells, tone, detail }) => {
    const opener = detail && html`<button type="button" aria-expanded="false" aria-label="Details"></button>`;
    const row = html`<tr${classOf(tone)}>${hasDetails && html`<td class="opener">${opener}</td>`}${cells.map((cell, index) => cellOf(cell, heads[index]))}</tr>`;
    const opened = detail && html`<tr class="detail" hidden><td colspan="${heads.length + 1}">${detail}</td></tr>`;
    return isSortable ? html`<tbody>${row}${opened}</tbody>\n` : row;
  });
  return html`<div class="scroll"><table${classOf(isSortable && "sortable")}><thead><tr>${hasDetails && html`<td class="opener"></td>`}${head}</tr></thead>${body}</table></div>`;
}
