/** Checks a JSON document against one of the schemas, and words each fault for the person who edits the file. */
import type { ErrorObject, ValidateFunction } from "ajv";
import { PifactorError, type Problem } from "./errors.js";
import type { JsonDocument } from "./pack.js";
import { quote } from "./suggest.js";

const MOST_PROBLEMS = 200;

function describe({ keyword, params }: ErrorObject): string {
  switch (keyword) {
    case "additionalProperties":
      return `has an unknown field ${quote(params.additionalProperty)}. Correct its spelling or remove it`;
    case "required":
      return `lacks the field ${quote(params.missingProperty)}. Add it`;
    case "dependencies":
      return `has ${quote(params.property)} without ${quote(params.missingProperty)}. Add that field`;
    case "enum":
      return `must be one of: ${params.allowedValues.join(", ")}`;
    case "const":
      return `must be ${JSON.stringify(params.allowedValue)}`;
    case "propertyNames":
      return `has a bad name ${quote(params.propertyName)}. Start with a letter, and use letters, digits and _`;
    case "type":
      return `must be of type ${String(params.type).replaceAll(",", " or ")}`;
    case "maxProperties":
    case "maxItems":
      return `has more than ${params.limit} entries. Split it`;
    case "pattern":
      return "has a character that a name cannot have. Start with a letter, and use no spaces or slashes";
    case "minLength":
    case "minItems":
      return params.limit === 1 ? "must not be empty" : `must have at least ${params.limit} entries`;
    case "maxLength":
      return `has more than ${params.limit} characters. Shorten it`;
    case "uniqueItems":
      return "has the same entry twice. Keep one";
    default:
      return "comparison" in params ? `must be ${params.comparison} ${params.limit}` : "has none of the allowed forms";
  }
}

export function schemaProblems(schema: ValidateFunction, document: JsonDocument): Problem[] {
  if (schema(document.value)) return [];
  const errors = (schema.errors ?? []).filter((error) => error.propertyName === undefined && error.keyword !== "if");
  return errors.slice(0, MOST_PROBLEMS).map((error) => {
    const steps = error.instancePath.split("/").slice(1);
    const path = steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
    const field: string | undefined = error.params.additionalProperty ?? error.params.propertyName;
    return {
      severity: "error",
      code: "schema",
      message: `${path.length > 0 ? path.join(".") : "The file"} ${describe(error)}.`,
      ...document.placeOf(field === undefined ? path : [...path, field]),
    };
  });
}

/** Throws the first of `problems` that is an error, with all of them in its details. */
export function refuseIfAny(problems: readonly Problem[]): void {
  const first = problems.find(({ severity }) => severity === "error");
  if (first === undefined) return;
  const { code, message, file, line, column } = first;
  throw new PifactorError(code, message, {
    file,
    line,
    column,
    problems: [...new Set(problems)].slice(0, MOST_PROBLEMS),
  });
}

export function validate<T>(schema: ValidateFunction, document: JsonDocument): JsonDocument<T> {
  refuseIfAny(schemaProblems(schema, document));
  return document as JsonDocument<T>;
}
