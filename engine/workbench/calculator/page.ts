/** The calculator's one file. It loads nothing, and runs only its own script, which draws the page from the bundle. */
import type { HandbookIdentity } from "../../core/index.js";
import type { Bundle } from "../../packs/index.js";
import { nameHandbook } from "../../render/index.js";
import { allowInline, GENERATOR, Html, headTags, html } from "../../render/page/index.js";

/** What the build makes of app.ts and app.css. */
export interface BuiltCalculator {
  script: string;
  styles: string;
  licenses: string;
}

export function calculatorPage(
  handbook: HandbookIdentity & { provenance: string | undefined },
  bundle: Bundle,
  { script, styles, licenses }: BuiltCalculator,
): string {
  const policy = `default-src 'none'; script-src ${allowInline(script)}; style-src ${allowInline(styles)}; img-src data:; base-uri 'none'; form-action 'none'`;
  // Without a "<", no text of the pack can end the element that holds it.
  const data = JSON.stringify(bundle).replaceAll("<", "\\u003c");
  return html`<!doctype html>
<html lang="en">
<head>
${headTags(new Html(policy))}
<title>${handbook.title}: calculator</title>
<style>${new Html(styles)}</style>
</head>
<body>
<header><p class="kind">Failure rate calculator</p><h1>${handbook.title}</h1><p class="quiet">${nameHandbook(handbook)}</p></header>
<main><noscript>The calculator needs JavaScript.</noscript></main>
<footer>
${handbook.provenance && html`<p>${handbook.provenance}</p>`}
<details><summary>Made by ${GENERATOR} (MIT licence), with code from other packages</summary><pre>${licenses}</pre></details>
</footer>
<script type="application/json" id="bundle">${new Html(data)}</script>
<script>${new Html(script)}</script>
</body>
</html>
`.markup;
}
