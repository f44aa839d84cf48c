import { THEME } from './theme.js';

const TEXT = `
* { box-sizing: border-box; }
body { margin: 0; background: var(--ground); color: var(--ink); overflow-wrap: break-word;
  font: 15px/1.5 -apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif; }
h1 { font-size: 1.75rem; line-height: 1.2; margin: 0; }
h2 { font-size: 1.3rem; margin: 2.5rem 0 0.75rem; }
h3 { font-size: 1.1rem; line-height: 1.35; margin: 0; }
p { margin: 0.5rem 0; max-width: 46rem; }
a { color: var(--link); text-decoration: none; }
a:hover, p a { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
code, pre { font: 0.82rem/1.45 ui-monospace, Menlo, Consolas, 'Liberation Mono', monospace; }
pre { margin: 0.75rem 0; padding: 0.6rem 0.8rem; background: var(--raised); border-radius: 6px; white-space: pre-wrap; }
button, input { font: inherit; font-size: 0.85rem; color: inherit; background: var(--ground); padding: 0.15rem 0.6rem;
  border: 1px solid var(--rule); border-radius: 5px; }
button { cursor: pointer; white-space: nowrap; }
.muted { color: var(--muted); font-weight: normal; }
h3 .muted { font-size: 0.9rem; }
.unseen, .skip:not(:focus) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.skip:focus { position: fixed; z-index: 1; padding: 0.5rem; background: var(--ground); }
.formula { margin: 0.75rem 0; padding: 0.2rem 0; }
math { font-size: 1.15rem; font-family: 'Cambria Math', 'STIX Two Math', 'Latin Modern Math', 'Noto Sans Math',
  'STIX Math', 'DejaVu Math TeX Gyre', math; }
.formula math { width: max-content; padding-left: 1.5rem; }
.tml-left { text-align: left; text-align: -webkit-left; } .tml-right { text-align: right; text-align: -webkit-right; }
`;

const LAYOUT = `
.page { display: grid; grid-template-columns: 15rem minmax(0, 1fr); gap: 2rem; max-width: 82rem; margin: auto; padding: 0 1.5rem; }
main { padding: 1.5rem 0 4rem; }
nav { position: sticky; top: 0; max-height: 100vh; overflow-y: auto; padding: 1.5rem 4px; font-size: 0.86rem; }
nav ul { list-style: none; margin: 0.6rem 0 0; padding: 0.6rem 0 0; border-top: 1px solid var(--rule); }
nav a { display: block; padding: 0.1rem 0.3rem; color: inherit; border-radius: 4px; }
nav a[aria-current] { background: var(--raised); font-weight: 600; }
.back { display: none; }
.banner, .card { border: 1px solid var(--rule); border-left: 5px solid var(--tone, var(--rule)); border-radius: 8px;
  padding: 1rem 1.25rem; margin-bottom: 1rem; }
.banner { background: color-mix(in srgb, var(--tone) 7%, var(--ground)); }
.banner h1 { color: var(--tone); }
.facts { display: flex; flex-wrap: wrap; gap: 0.1rem 1.25rem; margin: 0.6rem 0 0; font-size: 0.85rem; }
.facts div { min-width: 0; } .facts dt, .facts dd { display: inline; margin: 0; } .facts dt { color: var(--muted); }
.heading { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 0 1rem; }
.lead { font-size: 1.05rem; font-weight: 600; }
.check { margin-top: 2rem; padding-top: 1.25rem; border-top: 2px solid var(--ink); }
.evidence { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: flex-start; }
.evidence > * { max-width: 100%; }
figure { margin: 0.75rem 0; width: 28.5rem; max-width: 100%; }
figure.contours { width: 44rem; }
details { border-top: 1px solid var(--rule); }
summary { padding: 0.5rem 0; cursor: pointer; }
details.more { border: 0; font-size: 0.88rem; } .more > summary { padding: 0; color: var(--link); }
summary .gist { display: block; margin-left: 1.05rem; color: var(--muted); font-size: 0.9rem; }
details[open] > summary .gist { color: inherit; }
details > .body { padding: 0 0 0.75rem 1.05rem; }
.command { display: flex; gap: 0.6rem; align-items: baseline; margin: 0.75rem 0 0; font-size: 0.85rem; }
.command code { min-width: 0; padding: 0.2rem 0.5rem; background: var(--raised); border-radius: 5px; user-select: all; }
.command .muted { white-space: nowrap; }
.cause { flex: 1 1 24rem; min-width: 0; }
.key { font-size: 0.85rem; color: var(--muted); margin: 0.3rem 0; max-width: none; }
.hint { padding-left: 0.75rem; border-left: 3px solid var(--rule); }
`;

const TABLES = `
.scroll { position: relative; overflow-x: auto; overflow-y: hidden; }
table { border-collapse: collapse; margin: 0.75rem 0; font-size: 0.88rem; font-variant-numeric: tabular-nums; }
table.wide { width: 100%; }
caption { text-align: left; font-weight: 600; padding-bottom: 0.3rem; }
th, td { padding: 0.25rem 0.6rem; text-align: left; vertical-align: baseline; border-bottom: 1px solid var(--grid); }
th { color: var(--muted); font-weight: 600; vertical-align: bottom; border-bottom-color: var(--muted); }
th:first-child, td:first-child { padding-left: 0; }
th.number, td.number { text-align: right; } td.number { white-space: nowrap; }
tr.fail td { color: var(--tone); font-weight: 600; }
.badge { color: var(--tone); font-weight: 700; font-size: 0.85rem; white-space: nowrap; padding: 0.05rem 0.5rem;
  border-radius: 1rem; background: color-mix(in srgb, var(--tone) 11%, var(--ground)); }
.sign { display: inline-block; width: 1.1em; color: var(--tone); font-weight: 700; text-align: center; }
@media (min-width: 40rem) { td.name { white-space: nowrap; } }
td > code { white-space: nowrap; }
.margin { white-space: nowrap; }
.bar { display: inline-block; width: 3.5rem; height: 0.45rem; margin-left: 0.5rem; border-radius: 2px; background: var(--grid); }
.bar span { display: block; height: 100%; border-radius: 2px; background: var(--muted); }
.spark { display: block; width: 12rem; height: 1.8rem; fill: none; stroke: var(--link); stroke-width: 3;
  stroke-linecap: round; stroke-linejoin: round; }
.spark .event { stroke: var(--muted); stroke-width: 2; stroke-dasharray: 3 6; }
`;

const MEDIA = `
@media (max-width: 60rem) {
  .page { display: block; padding: 0 0.8rem; }
  nav { position: static; padding-bottom: 0; }
  nav ul { display: flex; flex-wrap: wrap; gap: 0.3rem 0.6rem; } nav a { color: var(--link); } nav .checks { display: none; }
  .back { display: inline; }
}
@media (max-width: 40rem) {
  h1 { font-size: 1.4rem; }
  .banner, .card { padding: 0.75rem 0.6rem; }
  .optional, .bar { display: none; }
  th, td { padding: 0.25rem 0.35rem; }
  details > .body, .formula math { padding-left: 0; }
  .command { flex-wrap: wrap; gap: 0.2rem 0.6rem; }
}
@media print {
  html { font-size: 10.5pt; }
  body { font-size: 10pt; print-color-adjust: exact; }
  .page { display: block; padding: 0; }
  nav, button, input, .skip, .back { display: none; }
  .scroll { overflow: visible; }
  table { font-size: 8pt; } figure { width: 24rem; }
  figure, tr, .banner, .formula { break-inside: avoid; }
  h2, h3, summary, caption, .heading { break-after: avoid; }
}
`;

export const STYLE = THEME + TEXT + LAYOUT + TABLES + MEDIA;
