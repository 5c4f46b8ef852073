/** The look of every report, on screen and on paper. No state is told by colour alone. */

export const STYLES = `
:root { --ink: #1d2530; --quiet: #5b6675; --rule: #dfe4ea; --wash: #f4f6f9; --main: #1f5a96; --bad: #b3261e; color-scheme: light; }
* { box-sizing: border-box; print-color-adjust: exact; }
html { font: 14px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: var(--ink); background: #fff; }
body { max-width: 1120px; margin: 0 auto; padding: 28px 32px; overflow-wrap: break-word; }
header { border-bottom: 3px solid var(--main); padding-bottom: .7rem; margin-bottom: 1.1rem; }
h1 { font-size: 1.9rem; line-height: 1.2; margin: 0; }
h2 { font-size: 1.25rem; margin: 1.9rem 0 .6rem; padding-bottom: .25rem; border-bottom: 1px solid var(--rule); }
h3 { font-size: 1rem; margin: 1rem 0 .3rem; }
p, ul { margin: .5rem 0; }
a { color: var(--main); }
code { font: .92em ui-monospace, Consolas, "DejaVu Sans Mono", monospace; overflow-wrap: anywhere; }
footer { margin-top: 2rem; padding-top: .5rem; border-top: 1px solid var(--rule); }
footer, .note, figcaption, small { color: var(--quiet); font-size: .88rem; }
.kind { margin: 0; color: var(--main); font-size: .82rem; font-weight: 700; letter-spacing: .09em; text-transform: uppercase; }
.subtitle { margin: .25rem 0 0; color: var(--quiet); }
.banner { padding: .55rem .9rem; border-left: 5px solid; }
.banner.bad { border: 2px solid var(--bad); border-left-width: 10px; background: #fdecea; font-size: 1.08rem; }
.banner.bad strong { color: var(--bad); }
.banner.good { border-color: #1b7a5e; background: #e8f5ef; }
.banner.warning { border-color: #d9730d; background: #fff5e8; }
.headline { display: flex; flex-wrap: wrap; gap: .7rem; margin: 1rem 0; }
.headline > div { flex: 1 1 9rem; padding: .65rem .9rem; background: var(--wash); border-radius: 4px; }
.headline dt { color: var(--quiet); font-weight: 600; }
.headline dd { margin: 0; }
.headline b { font-size: 1.75rem; line-height: 1.25; white-space: nowrap; }
.headline em { display: block; color: var(--bad); font-style: normal; font-weight: 700; }
.headline small { display: block; }
.facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .15rem 1.2rem; margin: .5rem 0; }
.facts dt { color: var(--quiet); }
.facts dd { margin: 0; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 24rem), 1fr)); gap: 0 2rem; }
.columns > div { min-width: 0; }
figure { margin: .5rem 0; }
figure svg { display: block; max-width: 100%; height: auto; }
.scroll { overflow-x: auto; }
table { width: 100%; margin: .4rem 0; border-collapse: collapse; font-size: .93rem; }
th, td { padding: .28rem .55rem; text-align: left; vertical-align: top; border-bottom: 1px solid var(--rule); }
thead th, thead td { color: var(--quiet); vertical-align: bottom; border-bottom: 1.5px solid var(--quiet); }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
tr.bad { background: #fdecea; }
tr.quiet { color: var(--quiet); }
tr.total { font-weight: 700; }
button { font: inherit; color: inherit; cursor: pointer; }
th button, .opener button { padding: 0; border: 0; background: none; text-align: inherit; }
th[aria-sort] { color: var(--ink); }
th[aria-sort="ascending"] button::after { content: "\\a0\\2191"; }
th[aria-sort="descending"] button::after { content: "\\a0\\2193"; }
.opener { width: 1.3rem; padding-right: 0; color: var(--main); }
.opener button::before { content: "\\25b8"; }
.opener button[aria-expanded="true"]::before { content: "\\25be"; }
.sortable > tbody > tr:first-child:not(:only-child):hover { background: var(--wash); cursor: pointer; }
.detail > td { padding: .5rem 1rem .9rem 1.85rem; background: var(--wash); }
@media (max-width: 600px) { body { padding: 16px; } }
@page { margin: 15mm 13mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; color: #5b6675; } }
@media print {
  html { font-size: 8.5pt; }
  body { max-width: none; padding: 0; }
  h2 { margin: 1.2rem 0 .2rem; }
  h3 { margin-top: .5rem; }
  h2, h3 { break-after: avoid; }
  th, td { padding-block: .16rem; }
  figure, tr:not(.detail), .headline, .banner { break-inside: avoid; }
  td:not(.number) { overflow-wrap: anywhere; min-width: 8rem; }
  td.opener.opener { width: 0; min-width: 0; padding: 0; }
  th, td { padding-inline: .35rem; }
  thead { break-inside: avoid; }
  th button { display: contents; }
  .scroll { overflow: visible; }
  .screen-only, .opener button { display: none; }
}
`;
