/** HTML in which text stays text: whatever goes into the `html` template is escaped, unless it is `Html` already. */

/** Wrap a string in this only if no user wrote it, or if it is escaped already, as a chart's SVG is. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

/** `undefined` and `false` give nothing, so that `condition && html`...`` works. */
export type Content = Html | string | number | undefined | false | readonly Content[];

export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === undefined || content === false) return "";
  return typeof content === "object" ? content.map(markupOf).join("") : escapeMarkup(String(content));
}

/** An attribute's value must stand in quotes. */
export function html(strings: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(strings.map((text, index) => text + markupOf(contents[index])).join(""));
}
