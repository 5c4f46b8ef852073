/** Builds elements from text nodes alone, so that a pack's words can never become markup. */

/** `undefined`, `false` and "" give nothing. */
export type Child = Node | string | undefined | false | readonly Child[];

function nodesOf(child: Child): (Node | string)[] {
  if (!child) return [];
  return typeof child === "string" || child instanceof Node ? [child] : child.flatMap(nodesOf);
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...nodesOf(children));
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  fill(made, children);
  return made;
}

export function quiet(...children: Child[]): HTMLElement {
  return element("p", { className: "quiet" }, children);
}
