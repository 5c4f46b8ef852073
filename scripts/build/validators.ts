/** ajv's standalone code for the exports of engine/core/schemas/. It starts sooner than ajv, and needs no `eval`. */
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import * as schemas from "../../engine/core/schemas/index.js";

/** Standalone code carries its schema along, and has no use for the words in it. */
const withoutWords = (key: string, value: unknown): unknown =>
  ["title", "description", "$schema", "$comment"].includes(key) && typeof value === "string" ? undefined : value;

export function standaloneValidators(): string {
  const { ajv, ...validators } = schemas;
  const forSize = { loopRequired: 1, loopEnum: 1, inlineRefs: 2 };
  const writer = new Ajv({ ...ajv.opts, ...forSize, code: { source: true, esm: true, optimize: 2 } });
  const names = Object.keys(validators);
  for (const [name, { schema }] of Object.entries(validators)) {
    writer.addSchema(JSON.parse(JSON.stringify(schema), withoutWords), name);
  }
  const code = standalone.default(writer, Object.fromEntries(names.map((name) => [name, name])));
  // No message shows where in the schema a rule stands.
  return code.replace(/schemaPath:"[^"]*",/g, "");
}
