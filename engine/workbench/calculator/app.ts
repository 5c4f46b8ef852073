/** The calculator's script. The address holds the model and its inputs, so a link or a reload keeps them. */
import { AMBIENT, ENVIRONMENT } from "../../core/index.js";
import { loadBundle } from "../../packs/index.js";
import { element, fill, quiet } from "./dom.js";
import { Form } from "./form.js";
import { attempt, exampleOf, type FormValues, outcomeOf } from "./outcome.js";
import { Plot } from "./plot.js";
import { NEEDS_LIST, refusalView, resultView } from "./result.js";
import { traceView } from "./trace.js";

const handbook = loadBundle(JSON.parse(document.getElementById("bundle")?.textContent ?? ""));
const models = handbook.models().sort((a, b) => a.title.localeCompare(b.title, "en"));

function optionGroup(label: string, hasRate: boolean): HTMLElement | false {
  const options = models.filter((model) => model.hasRate === hasRate).map(({ id, title }) => new Option(title, id));
  return options.length > 0 && element("optgroup", { label }, options);
}

const picker = element(
  "select",
  { id: "model" },
  optionGroup("Failure rates", true),
  optionGroup("Other results", false),
);
const left = element("div");
const results = element("div", { id: "result", role: "status" });
const right = element("div");
let form: Form | undefined;
let update = (): void => {};

function button(text: string, onclick: () => void): HTMLElement {
  return element("button", { type: "button", onclick }, text);
}

function open(id: string, values: FormValues, origin?: string): void {
  const { result: model, refusal } = attempt(() => handbook.describe(id));
  picker.value = model?.id ?? id;
  if (refusal !== undefined) {
    form = undefined;
    update = () => {};
    fill(left);
    fill(right);
    fill(results, refusalView(refusal));
    return;
  }
  const opened = new Form(model, values);
  const plot = new Plot(handbook, model);
  const trace = element("section", { id: "trace" });
  const example = exampleOf(handbook, model.id);
  const originNote = quiet(origin);
  const remarks = [...model.notes, ...model.errata.map((erratum) => `Erratum: ${erratum}`)].map((text) => quiet(text));
  fill(
    left,
    quiet([model.source, model.description].filter(Boolean).join(". ")),
    element(
      "p",
      { className: "buttons" },
      example &&
        button("Fill in an example", () => open(id, example.values, `Example: ${example.source ?? model.title}`)),
      button("Clear", () => open(id, new Map())),
    ),
    model.takesChildren && element("p", { className: "banner" }, NEEDS_LIST),
    originNote,
    opened.root,
    remarks.length > 0 && element("details", {}, element("summary", {}, "Notes on this model"), remarks),
  );
  fill(right, plot.root, trace);
  opened.root.addEventListener("input", () => originNote.remove());
  form = opened;
  update = (): void => {
    const stated = opened.values();
    // Should the engine fail, no figure of the last inputs may stay in sight.
    fill(results);
    fill(trace);
    const outcome = outcomeOf(handbook, model.id, stated, true);
    const { result, refusal: reason } = outcome;
    opened.show(outcome);
    fill(results, result === undefined ? refusalView(reason) : resultView(result));
    fill(trace, result?.trace && [element("h2", {}, "How it comes about"), traceView(result.trace)]);
    plot.show(stated, outcome);
    history.replaceState(null, "", `#${model.id}?${new URLSearchParams([...stated])}`);
  };
  update();
}

function openAddress(): void {
  const [, id, query] = /^#([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  open(id || picker.value, new Map(new URLSearchParams(query)));
}

/** The conditions of use are the same for the next part. */
function openPicked(): void {
  const { result: next } = attempt(() => handbook.describe(picker.value));
  const shared = [ENVIRONMENT, AMBIENT].filter((condition) => next?.inputs.some(({ name }) => name === condition));
  open(picker.value, new Map([...(form?.values() ?? [])].filter(([name]) => shared.includes(name))));
}

const heading = element("h2", {}, element("label", { htmlFor: "model" }, "Model"));
fill(
  document.querySelector("main") as HTMLElement,
  element("section", { className: "part" }, heading, picker, left),
  element("div", { className: "answer" }, results, right),
);
picker.addEventListener("change", openPicked);
for (const side of [left, right]) side.addEventListener("input", () => update());
addEventListener("resize", () => update());
addEventListener("hashchange", openAddress);
openAddress();
