/** The components of a KiCad netlist, of its XML form, and of a board. */
import { type Component, countPins, fieldsOf, flagFields, propertiesOf } from "./components.js";
import { childOf, childrenOf, type Item, textOf } from "./tree.js";

const symbolName = (item: Item | undefined): string =>
  [textOf(item, "lib"), textOf(item, "part")].filter(Boolean).join(":");

export function netlistComponents(netlist: Item): Component[] {
  const symbols = new Map(childrenOf(childOf(netlist, "libparts"), "libpart").map((part) => [symbolName(part), part]));
  return childrenOf(childOf(netlist, "components"), "comp").map((component) => {
    const source = childOf(component, "libsource");
    const symbol = symbols.get(symbolName(source));
    const own = [...childrenOf(childOf(component, "fields"), "field"), ...childrenOf(component, "property")];
    const has = (flag: string): boolean =>
      childrenOf(component, "property").some((item) => textOf(item, "name") === flag);
    const fields = fieldsOf([
      ["Value", textOf(component, "value")],
      ["Footprint", textOf(component, "footprint")],
      ...flagFields(has("dnp"), has("exclude_from_bom")),
      ...own.map((field) => [textOf(field, "name"), field.values[0] ?? textOf(field, "value")] as const),
      ...[component, source, symbol].map((item) => ["Description", textOf(item, "description")] as const),
      ["Symbol", symbolName(source)],
      ["Pins", countPins(childrenOf(childOf(symbol, "pins"), "pin"), "num")],
    ]);
    return { reference: textOf(component, "ref"), fields, line: component.line };
  });
}

export function boardComponents(board: Item): Component[] {
  return [...childrenOf(board, "footprint"), ...childrenOf(board, "module")].map((footprint) => {
    const texts = new Map(childrenOf(footprint, "fp_text").map(({ values: [role, text] }) => [role, text]));
    const properties = propertiesOf(footprint);
    const flags = childOf(footprint, "attr")?.values ?? [];
    const fields = fieldsOf([
      ["Value", texts.get("value")],
      ["Footprint", footprint.values[0]],
      ...flagFields(flags.includes("dnp"), flags.includes("exclude_from_bom") || flags.includes("virtual")),
      ...properties,
    ]);
    const reference = new Map(properties).get("Reference") ?? texts.get("reference") ?? "";
    return { reference, fields, line: footprint.line };
  });
}
