/** Runs `check` on files that are not yet written, laid over the handbook that they will join. */
import { checkHandbook } from "../../authoring/index.js";
import { type Handbook, openHandbook, PifactorError, type Problem } from "../../core/index.js";
import { resolveHandbook } from "../../packs/index.js";

const DRAFT = "draft";

/** Refuses a fault in the files. Where they make another model fail its check, that is a warning. */
export function checkDraft(texts: ReadonlyMap<string, string>, under: Handbook | undefined): Problem[] {
  const manifest = JSON.stringify({ format: 1, id: DRAFT, title: DRAFT, revision: DRAFT });
  const sources = [...new Map(texts).set("formulas/handbook.json", manifest)].map(([name, text]) => {
    return { name, path: `${DRAFT}:${name}`, text: () => text };
  });
  const own = resolveHandbook([{ handbookIds: [DRAFT], filesOf: () => sources }], DRAFT, () => "");
  const { files = [], manifests = [] } = under?.catalog ?? {};
  const draft = openHandbook({
    ...own,
    files: new Map([
      ...[...files].map(([name, file]) => [name, { ...file, depth: file.depth + 1 }] as const),
      ...own.files,
    ]),
    manifests: [...own.manifests, ...manifests],
  });
  const errors = checkHandbook(draft).problems.filter(({ severity }) => severity === "error");
  const fault = errors.find(({ file }) => file?.startsWith(`${DRAFT}:`));
  if (fault !== undefined) {
    const message = `The fitted model would not pass check, so nothing was written. ${fault.message} To rename a column, use --column.`;
    throw new PifactorError(fault.code, message);
  }
  return errors.map((error) => ({
    ...error,
    severity: "warning",
    message: `With the fitted model, check will report: ${error.message}`,
  }));
}
