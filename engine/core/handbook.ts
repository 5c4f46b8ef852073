/** A loaded handbook, as programs use it. */

import { Catalog } from "./catalog.js";
import type { Problem } from "./errors.js";
import type { ChildPart, EvaluateOptions, Inputs, Result } from "./evaluator/result.js";
import { lazily } from "./lazily.js";
import { describeModel, type ModelDescription, type ModelSummary, summarize } from "./model/describe.js";
import { evaluateModel, prepareModel } from "./model/evaluate.js";
import type { HandbookFiles } from "./pack.js";
import type { ManifestSpec } from "./spec.js";
import { unknownFields } from "./suggest.js";

/** What every result says of the data behind it. */
export interface HandbookIdentity {
  id: string;
  title: string;
  revision: string;
  /** SHA-256 of the data, inherited files included. */
  digest: string;
  /** One line that a reader of any result must see, such as that the data is provisional. */
  notice?: string;
}

export interface Handbook extends Readonly<HandbookIdentity> {
  readonly description: string | undefined;
  /** How the data was obtained, inherited data included. */
  readonly provenance: string | undefined;
  /** Warnings about files in its packs that are not read. */
  readonly problems: readonly Problem[];
  /** @internal */
  readonly catalog: Catalog;
  environments(): { code: string; name: string }[];
  models(): ModelSummary[];
  describe(model: string): ModelDescription;
  evaluate(model: string, inputs: Inputs, options?: EvaluateOptions): Result & { handbook: HandbookIdentity };
  /** The fastest way to many rates. The function refuses any assumption, since it could not report one. */
  prepare(model: string, options?: { onWarning?: (message: string) => void }): (inputs: Inputs) => number;
}

export function identityOf({ id, title, revision, digest, notice }: Handbook): HandbookIdentity {
  return { id, title, revision, digest, ...(notice !== undefined && { notice }) };
}

function strayIn(options: EvaluateOptions): string[] {
  const inChild = (child: ChildPart): string[] => [
    ...unknownFields(child, ["ref", "model", "quantity", "inputs", "children"], "field of a child", {
      qty: "quantity",
    }),
    ...(child.children ?? []).flatMap(inChild),
  ];
  const stray = unknownFields(options, ["settings", "children", "strict", "trace"], "option of evaluate");
  return options.children === undefined ? stray : [...stray, ...options.children.flatMap(inChild)];
}

export function openHandbook(files: HandbookFiles): Handbook {
  const catalog = new Catalog(files);
  const manifests = catalog.manifests.map(({ value }) => value);
  const { id, title, revision, description } = manifests[0] as ManifestSpec;
  const digest = lazily(() => files.digest());
  const problems = lazily(() => files.problems());
  const handbook: Handbook = {
    id,
    title,
    revision,
    description,
    catalog,
    notice: manifests.find(({ notice }) => notice !== undefined)?.notice,
    provenance: [...new Set(manifests.flatMap(({ provenance }) => provenance ?? []))].join(" ") || undefined,
    get digest(): string {
      return digest();
    },
    get problems(): Problem[] {
      return problems();
    },
    environments: () => [...(catalog.environments() ?? [])].map(([code, name]) => ({ code, name })),
    models: () => catalog.modelIds().map((model) => summarize(catalog.modelDocument(model).value)),
    describe: (model) => describeModel(catalog.model(model)),
    evaluate(model, inputs, options) {
      const result = evaluateModel(catalog.model(model), inputs, options);
      if (options !== undefined) result.warnings.push(...strayIn(options));
      return Object.assign(result, { handbook: identityOf(handbook) });
    },
    prepare(model, options) {
      for (const stray of unknownFields(options, ["onWarning"], "option of prepare")) options?.onWarning?.(stray);
      return prepareModel(catalog.model(model), options?.onWarning);
    },
  };
  return handbook;
}
