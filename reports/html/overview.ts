import type { CheckResult, PartResult, Results, Verdict } from '../../verification/core/results.js';
import { type Content, type Markup, markup } from '../markup.js';
import { counted, duration, problems, secondsOf, tightest, VERDICT_WORDS } from '../wording.js';
import type { Anchors } from './anchors.js';
import { diagnosis, measureTable } from './check.js';
import { badge, command, figure, grid, marginBar, sign } from './elements.js';
import type { Section } from './page.js';

/** One bug often fails many parts. One part of each of the first few checks is spelled out, and the rest take a line each. */
const MOST_CARDS = 3;
const MOST_MEASURES = 6;

function problemCard(part: PartResult, anchors: Anchors): Markup {
  const broken = part.measures.filter((measure) => !measure.holds).slice(0, MOST_MEASURES);
  const plot = part.plots?.find(({ kind }) => kind === 'map') ?? part.plots?.find(({ kind }) => kind === 'lines');
  return markup`<div class="card ${part.verdict}">
    <h3>${badge(part.verdict)} ${anchors.link(part)} ${part.title !== part.id && markup`<span class="muted">${part.title}</span>`}</h3>
    <div class="evidence"><div class="cause"><p class="lead">${part.summary}</p>
    ${diagnosis(part)}${measureTable(broken)}${command(part.command)}</div>${plot && figure(plot)}</div>
    </div>\n`;
}

export function partList(parts: PartResult[], anchors: Anchors): Markup {
  const rows = parts.map((part) => ({ cells: [[sign(part.verdict), ' ', anchors.link(part)], part.summary] }));
  return grid([{ title: 'Part', style: 'name' }, { title: 'What was found' }], rows, { wide: true });
}

export function problemSection(results: Results, anchors: Anchors): Section | false {
  const { incomplete = [] } = results;
  const parts = problems(results);
  const firsts = new Set(results.checks.map((check) => parts.find((part) => check.parts.includes(part))));
  const cards = parts.filter((part) => firsts.has(part)).slice(0, MOST_CARDS);
  const rest = parts.filter((part) => !cards.includes(part));
  const content = [
    cards.map((part) => problemCard(part, anchors)),
    rest.length > 0 && [markup`<h3>And ${counted(rest.length, 'more part')}</h3>`, partList(rest, anchors)],
    incomplete.length > 0 &&
      markup`<div class="card inconclusive"><h3>The run was interrupted</h3>
        <p>An incomplete run never passes. The verdicts on this page cover only the parts that finished. These did not:</p>
        <p><code>${incomplete.join(', ')}</code></p></div>`,
  ];
  return parts.length + incomplete.length > 0 && { id: 'problems', title: 'What went wrong', content };
}

export function warningSection({ checks }: Results, anchors: Anchors): Section | false {
  const rows = checks
    .flatMap(({ parts }) => parts)
    .flatMap((part) => (part.warnings ?? []).map((warning) => ({ cells: [anchors.link(part, part.id), warning] })));
  return (
    rows.length > 0 && {
      id: 'warnings',
      title: 'Warnings',
      content: grid([{ title: 'Check' }, { title: 'Warning' }], rows),
    }
  );
}

const MEANINGS: Partial<Record<Verdict, string>> = {
  inconclusive: 'The data cannot decide. This fails the run.',
  refuted: 'A statement that was expected to be false is false on its counterexample. This does not fail the run.',
  'not-applicable': 'A hypothesis is not met, so nothing was verified. This never counts as a pass.',
};

function overviewCells(check: CheckResult, anchors: Anchors): Content[] {
  const measure = tightest(check.parts);
  // These links repeat those of the check's own section, so the keyboard passes over them.
  const parts = check.parts.map(
    (part) =>
      markup`<a href="#${anchors.id(part)}" tabindex="-1">${sign(part.verdict, `${part.id}: ${VERDICT_WORDS[part.verdict].word}`)}</a>`,
  );
  return [
    badge(check.verdict),
    [
      anchors.link(check, check.title),
      check.title !== check.id && markup` <code class="muted optional">${check.id}</code>`,
    ],
    parts,
    measure && markup`<span title="${measure.name}">${marginBar(measure)}</span>`,
    duration(secondsOf(check)),
  ];
}

export function overviewSection({ checks }: Results, anchors: Anchors): Section | false {
  const columns = [
    { title: 'Verdict' },
    { title: 'Check' },
    { title: 'Parts', style: 'optional' },
    { title: 'Least margin', style: 'number' },
    { title: 'Time', style: 'number optional' },
  ];
  const rows = checks.map((check) => ({ cells: overviewCells(check, anchors) }));
  const verdicts = new Set(checks.flatMap((check) => [check, ...check.parts].map(({ verdict }) => verdict)));
  const content = [
    grid(columns, rows, { wide: true }),
    markup`<p class="key">A margin is the share of the allowance that is left: 0% at the limit, and negative past it.</p>`,
    [...verdicts].map(
      (verdict) => MEANINGS[verdict] && markup`<p class="key">${badge(verdict)} ${MEANINGS[verdict]}</p>`,
    ),
  ];
  return checks.length > 0 && { id: 'overview', title: 'Overview', content };
}
