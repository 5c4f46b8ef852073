/** The numbers of a system file may be written with units, as flags and cells are: "5 years", "33%", "500 FIT". */
import {
  type JsonDocument,
  type JsonPath,
  type Problem,
  RATE_UNIT,
  readQuantity,
  refuseIfAny,
  toProblem,
  warningAt,
} from "../../core/index.js";
import { doubtOfFigure, FIGURE_UNITS, type FigureName } from "../../parts/index.js";

/** The unit of a bare number in each field. */
export const FIELD_UNITS: Readonly<Record<string, string>> = {
  ...FIGURE_UNITS,
  hours: "h",
  mttr: "h",
  testInterval: "h",
  temperature: "degC",
  switchRate: RATE_UNIT,
  switchFailure: "ratio",
  duty: "ratio",
  reliability: "ratio",
  unreliability: "ratio",
  availability: "ratio",
};
/** These hold the inputs of models, which have units of their own. */
const OF_MODELS = ["set", "inputs"];

/** Puts numbers in place of such texts, and gives a warning for each bare figure that is unusual. */
export function readQuantities(document: JsonDocument): Problem[] {
  const problems: Problem[] = [];
  const visit = (holder: Record<string, unknown>, path: JsonPath): void => {
    const isOfNames = path.length === 1 && path[0] === "define";
    for (const [field, value] of Object.entries(holder)) {
      const here = [...path, field];
      if (typeof value === "object" && value !== null) {
        if (isOfNames || !OF_MODELS.includes(field)) visit(value as Record<string, unknown>, here);
      } else if (typeof value === "string" && Object.hasOwn(FIELD_UNITS, field)) {
        try {
          holder[field] = readQuantity(value, FIELD_UNITS[field]);
        } catch (error) {
          const problem = toProblem(error, document.placeOf(here));
          problems.push({ ...problem, message: `${here.join(".")}: ${problem.message}` });
        }
      } else if (typeof value === "number" && Object.hasOwn(FIGURE_UNITS, field) && path.at(-1) !== "target") {
        const doubt = doubtOfFigure(field as FigureName, value);
        if (doubt) problems.push(warningAt("unusual-value", `${here.join(".")}: ${doubt}`, document.placeOf(here)));
      }
    }
  };
  visit(Object(document.value), []);
  refuseIfAny(problems);
  return problems;
}
