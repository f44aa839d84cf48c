import { requirement } from '../../verification/judge/measure.js';
import type { CheckResult, Hypothesis, Measure, PartResult, Plot } from '../../verification/core/results.js';
import { type Content, type Markup, markup } from '../markup.js';
import { duration, measuredValue, needsAttention, tightest } from '../wording.js';
import type { Anchors } from './anchors.js';
import { badge, command, dataTable, figure, formula, grid, marginBar, sign } from './elements.js';

const holding = (holds: boolean): Markup => (holds ? sign('pass', 'holds') : sign('fail', 'does not hold'));

export function measureTable(measures: Measure[]): Content {
  const columns = [
    { title: 'Measure' },
    ...['Value', 'Must be', 'Margin'].map((title) => ({ title, style: 'number' })),
  ];
  const rows = measures.map((measure) => ({
    cells: [
      [holding(measure.holds), ' ', measure.name],
      measuredValue(measure),
      requirement(measure),
      marginBar(measure),
    ],
    failed: !measure.holds,
  }));
  return rows.length > 0 && grid(columns, rows);
}

const MOST_MEASURES = 6;

/** Of a long list, only the measures that fail and the tightest one are shown before it is unfolded. */
function measureFold(part: PartResult): Content {
  const { measures } = part;
  if (measures.length <= MOST_MEASURES) return measureTable(measures);
  const least = tightest([part]);
  return markup`${measureTable(measures.filter((measure) => !measure.holds || measure === least))}
    <details class="more"><summary>All ${measures.length} measures</summary>${measureTable(measures)}</details>`;
}

function hypothesisTable(hypotheses: Hypothesis[] = []): Content {
  const rows = hypotheses.map(({ name, holds, evidence }) => ({
    cells: [[holding(holds), ' ', name], evidence],
    failed: !holds,
  }));
  return rows.length > 0 && grid([{ title: 'Hypothesis' }, { title: 'On this run' }], rows);
}

/** Why a part went wrong: what the symptom usually means, and the counterexample or the program's last words. */
export const diagnosis = ({ hint, details, warnings = [] }: PartResult): Content => [
  warnings.map((warning) => markup`<p class="hint"><strong>Warning.</strong> ${warning}</p>`),
  hint && markup`<p class="hint"><strong>What this usually means.</strong> ${hint}</p>`,
  details && markup`<pre>${details}</pre>`,
];

function partFold(part: PartResult, anchors: Anchors, open: boolean): Markup {
  const { plots = [], tables = [] } = part;
  // A table stands beside the plot of the same title. The others follow the line plots, and wide contours come last.
  const figures = (kind: Plot['kind']): Markup[] =>
    plots
      .filter((plot) => plot.kind === kind)
      .flatMap((plot) => [figure(plot), ...tables.filter(({ title }) => title === plot.title).map(dataTable)]);
  const unpaired = tables.filter(({ title }) => !plots.some((plot) => plot.title === title));
  return markup`<details id="${anchors.id(part)}"${open && markup` open`}>
    <summary>${badge(part.verdict)} <strong>${part.title}</strong> <span class="muted">${duration(part.seconds)}</span>
    <span class="gist">${part.summary}</span></summary>
    <div class="body">${diagnosis(part)}${hypothesisTable(part.hypotheses)}${measureFold(part)}
    <div class="evidence">${figures('lines')}${unpaired.map(dataTable)}${figures('map')}${figures('contours')}</div>
    ${command(part.command)}</div>
    </details>\n`;
}

/** How much a part has to show. */
const weightOf = ({ plots = [], tables = [] }: PartResult): number => 2 * plots.length + Math.sign(tables.length);

/** The claim, then its parts. Those that went wrong start open, or else the first of those with most to show. */
export function checkSection(check: CheckResult, anchors: Anchors): Markup {
  const [telling] = check.parts.toSorted((a, b) => weightOf(b) - weightOf(a));
  const open = (part: PartResult): boolean =>
    check.parts.some(needsAttention) ? needsAttention(part) : part === telling;
  return markup`<article class="check" id="${anchors.id(check)}">
    <div class="heading"><h3>${badge(check.verdict)} ${check.title}</h3>
    <span class="muted"><code>${check.id}</code>${check.statements?.map((statement) => ` · ${statement}`)}
    <a class="back" href="#overview">↑ Overview</a></span></div>
    <p>${check.claim}</p>
    ${check.formula && formula(check.formula)}
    ${check.parts.map((part) => partFold(part, anchors, open(part)))}
    ${check.parts.length > 1 && command(check.command, 'Repeat all with')}
    </article>\n`;
}
