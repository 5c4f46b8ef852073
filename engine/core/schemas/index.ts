/** A validator for each schema that files are checked against. The bundles get ajv's standalone code for these exports. */
import { Ajv } from "ajv";
import baseline from "../../../schemas/baseline.schema.json" with { type: "json" };
import bundle from "../../../schemas/bundle.schema.json" with { type: "json" };
import handbook from "../../../schemas/handbook.schema.json" with { type: "json" };
import model from "../../../schemas/model.schema.json" with { type: "json" };
import shared from "../../../schemas/shared.schema.json" with { type: "json" };
import sources from "../../../schemas/sources.schema.json" with { type: "json" };
import system from "../../../schemas/system.schema.json" with { type: "json" };

export const ajv = new Ajv({
  allErrors: true,
  allowUnionTypes: true,
  strictTypes: false,
  ownProperties: true,
  inlineRefs: false,
  messages: false,
});

// First, since others refer to it.
export const modelSchema = ajv.compile<unknown>(model);
export const baselineSchema = ajv.compile<unknown>(baseline);
export const bundleSchema = ajv.compile<unknown>(bundle);
export const handbookSchema = ajv.compile<unknown>(handbook);
export const sharedSchema = ajv.compile<unknown>(shared);
export const sourcesSchema = ajv.compile<unknown>(sources);
export const systemSchema = ajv.compile<unknown>(system);
