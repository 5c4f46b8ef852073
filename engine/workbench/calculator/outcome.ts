/** What the handbook says of the part in the form: a result, or its refusal. */
import { type Handbook, PifactorError, type Result, type Value } from "../../core/index.js";

export type FormValues = ReadonlyMap<string, Value>;
export type Outcome<T = Result> = { result: T; refusal?: undefined } | { result?: undefined; refusal: PifactorError };

export function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { result: work() };
  } catch (error) {
    if (error instanceof PifactorError) return { refusal: error };
    throw error;
  }
}

export function outcomeOf(handbook: Handbook, model: string, values: FormValues, trace = false): Outcome {
  return attempt(() => handbook.evaluate(model, Object.fromEntries(values), { trace }));
}

/** The input or factor that a refusal is about, as it can be stated. */
export function refusedName({ details: { file, part, column } }: PifactorError): string | undefined {
  if (file !== undefined || column === undefined || column === "parent") return undefined;
  return part === undefined ? column : `${part}.${column}`;
}

/** The inputs of the first of the model's own examples that gives a result, with the example's source. */
export function exampleOf(handbook: Handbook, model: string): { values: FormValues; source?: string } | undefined {
  const { examples = [], factors = {} } = handbook.catalog.model(model).document.value;
  return examples
    .filter(({ inputs = {}, file }) => file === undefined && Object.keys(inputs).length > 0)
    .map(({ inputs = {}, source }) => ({ values: new Map(Object.entries(inputs)), source }))
    .map((example) => ({ ...example, overrides: [...example.values.keys()].filter((name) => name in factors).length }))
    .sort((a, b) => a.overrides - b.overrides)
    .find(({ values }) => outcomeOf(handbook, model, values).result !== undefined);
}
