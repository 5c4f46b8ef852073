/** Compiles a schema. The build swaps this module, and each imported schema, for ajv's standalone code, which needs no `eval`. */
import { Ajv, type Options, type ValidateFunction } from "ajv";
import modelSchema from "../../schemas/model.schema.json" with { type: "json" };

export const AJV_OPTIONS: Options = { allErrors: true, allowUnionTypes: true, strictTypes: false, ownProperties: true };

let ajv: Ajv | undefined;

export function validatorOf(schema: object): ValidateFunction {
  ajv ??= new Ajv(AJV_OPTIONS).addSchema(modelSchema);
  return ajv.compile(schema);
}
