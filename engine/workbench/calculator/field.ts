/** One input or factor in the form, and the words for the part that it plays in the result. */
import { describeRange, formatValue, type InputDescription } from "../../core/index.js";
import { element, fill, quiet } from "./dom.js";

type Role =
  "needed" | "refused" | "given" | "overridden" | "assumed" | "derived" | "optional" | "unneeded" | "unused" | "open";

export interface FieldState {
  role: Role;
  /** The value that stands in while the field is empty. */
  standIn?: string;
  reason?: string;
}

/** Any other role is its own badge. */
const BADGES: Partial<Record<Role, string>> = { given: "", open: "", unneeded: "not needed", unused: "no effect" };

export function choicesOf({ type, choices }: InputDescription): InputDescription["choices"] {
  return type === "boolean" ? ["true", "false"].map((value) => ({ value, description: "" })) : choices;
}

function controlOf(input: InputDescription, value: string): HTMLInputElement | HTMLSelectElement {
  const choices = choicesOf(input);
  if (choices === undefined) {
    // Text, not a number: a value may carry its unit, and a slip must be refused and not dropped.
    return element("input", { type: "text", value, autocomplete: "off", spellcheck: false });
  }
  const isListed = value === "" || choices.some((choice) => choice.value === value);
  const options = [{ value: "", description: "" }, ...choices, ...(isListed ? [] : [{ value, description: "" }])].map(
    (choice) => new Option([choice.value, choice.description].filter(Boolean).join(": "), choice.value),
  );
  return Object.assign(element("select", {}, options), { value });
}

export class Field {
  readonly root: HTMLElement;
  readonly control: HTMLInputElement | HTMLSelectElement;
  private readonly badge = element("span", { className: "badge" });
  private readonly reason = element("p", { className: "reason" });

  constructor(input: InputDescription, value: string) {
    const { name, unit, description, list } = input;
    const id = `field-${name}`;
    const form = list && `A list: ${list.join(" @ ")}; ...`;
    const about = quiet([description, describeRange(input), form].filter(Boolean).join(" · "));
    about.id = `about-${name}`;
    this.control = Object.assign(controlOf(input, value), { id, name });
    this.control.setAttribute("aria-describedby", about.id);
    const shownUnit = formatValue(0, unit).slice(2);
    this.root = element(
      "div",
      { className: "field" },
      element("div", {}, element("label", { htmlFor: id }, name), this.badge),
      element("div", { className: "control" }, this.control, shownUnit && element("span", {}, shownUnit)),
      about,
      this.reason,
    );
  }

  show({ role, standIn = "", reason }: FieldState): void {
    const { control } = this;
    this.root.dataset.role = role;
    fill(this.badge, BADGES[role] ?? role);
    fill(this.reason, reason);
    control.ariaInvalid = String(role === "refused");
    control.classList.toggle("empty", control.value === "");
    if (control instanceof HTMLInputElement) control.placeholder = standIn;
    else (control.options[0] as HTMLOptionElement).text = control.value === "" ? standIn : "(not stated)";
  }
}
