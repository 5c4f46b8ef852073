/** The names that mean something in parts lists and on the command line, which every handbook must live with. */
import { type Conventions, ENVIRONMENT } from "../core/index.js";

/** A parts list's own columns, with their other names. */
export const LIST_COLUMNS: Readonly<Record<string, readonly string[]>> = {
  ref: ["refs", "reference", "references", "refdes", "ref_des", "designator", "designators"],
  model: [],
  qty: ["quantity", "qnty"],
  rate: [],
  fit: [],
  mtbf: [],
  claimed: [],
  claimed_unit: [],
  assembly: [],
  parent: [],
  skip: ["dnp"],
  assumed: [],
  family: [],
  rule: [],
  description: [],
  source: [],
  doubt: [],
};

/** Those that only label a line, so that a model may have an input of the same name. */
export const LABEL_COLUMNS = ["description", "family", "rule", "source", "doubt"];

export const CONVENTIONS: Conventions = {
  reservedNames: Object.entries(LIST_COLUMNS)
    .filter(([name]) => !LABEL_COLUMNS.includes(name))
    .flatMap(([name, synonyms]) => [name, ...synonyms]),
  whereToState: new Map([[ENVIRONMENT, "in a column or with --env"]]),
};
