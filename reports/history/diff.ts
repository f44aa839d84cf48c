import type { Diff, NumberChange, VerdictChange } from '../../verification/history/diff.js';
import { brief } from '../../verification/core/format-number.js';
import { escapeMarkdown, paragraphs } from '../markdown.js';
import { tableToMarkdown } from '../tables/index.js';
import { counted, percent } from '../wording.js';
import { groupBy } from './groups.js';
import { changeText, distanceText, numberPair, reasonText, statusText } from './phrases.js';

type Provenance = Diff['before'];

/** A pull-request comment may have 65,536 characters, and a reader less patience. */
const MOST_ROWS = 25;
const MOST_CHARACTERS = 120;
const MOVED = ['Check', 'Value', 'Before', 'After', 'Change'];

function section(title: string, columns: string[], all: string[][]): string | false {
  const clip = (text: string): string => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text);
  const rows = all.slice(0, MOST_ROWS).map((row) => row.map(clip));
  const rest = all.length > MOST_ROWS && `And ${all.length - MOST_ROWS} more, which \`--json\` lists.`;
  return all.length > 0 && paragraphs([`### ${title}`, tableToMarkdown({ title, columns, rows }), rest]);
}

/** Two long settings start where they differ, since their ends are cut off. */
function fromDifference(before: string, after: string): string[] {
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const start = Math.max(before.length, after.length) > MOST_CHARACTERS ? shared - MOST_CHARACTERS / 4 : 0;
  return [before, after].map((text) => (start > 0 ? `…${text.slice(start)}` : text));
}

const verdictSection = (title: string, changes: VerdictChange[]): string | false =>
  section(
    title,
    ['Check', 'Before', 'After', 'What was found'],
    changes.map(({ id, before, after, summary }) => [
      id,
      statusText(before),
      statusText(after),
      summary ?? (after === 'absent' ? 'It is gone.' : ''),
    ]),
  );

const movedRow = ({ id, name, before, after }: NumberChange): string[] => [
  id,
  name,
  ...numberPair(before, after),
  changeText(before, after),
];

/** The column that a number is drawn from: "order of error on the finest pair" and "error at n = 8" are of "error". */
const quantityOf = (name: string): string =>
  name
    .replace(
      /^(?:(?:apparent order|order|GCI|rms|minimum|maximum|central row|worst difference) of|finest|extrapolated) /,
      '',
    )
    .replace(/(?: (?:on the|at|in) |, in tolerances| \(| *[<>≤≥]).*/, '');

/** One number for each quantity of a check: its order if that moved, or else its largest move. */
function leadingMoves(moved: NumberChange[]): NumberChange[] {
  const rank = ({ name }: NumberChange): number =>
    name.startsWith('order of ') ? Number(name.includes(' on the ')) : name.endsWith('in tolerances') ? 3 : 2;
  const quantities = groupBy(moved, ({ id, name }) => `${id}\n${quantityOf(name)}`);
  return [...quantities.values()].map((numbers) => numbers.toSorted((a, b) => rank(a) - rank(b))[0]);
}

function fold(title: string, blocks: (string | false)[]): string | false {
  return blocks.some(Boolean) && paragraphs([`<details><summary>${title}</summary>`, ...blocks, '</details>']);
}

/** What, other than the code, may explain a difference. */
function caveats(before: Provenance, after: Provenance): string[] {
  const settings: Record<string, (run: Provenance) => unknown> = {
    'their suite': (run) => run.suite?.digest,
    '`--set`': (run) => run.set?.join(),
    '`--full`': (run) => run.full,
    '`--only`': (run) => run.only?.join(),
    '`--shard`': (run) => run.shard && `${run.shard.index}/${run.shard.count}`,
    '`--seed`': (run) => run.seed,
    'their platform': (run) => run.platform,
  };
  // The record of a commit knows neither its platform nor the digest of its suite.
  const known = Object.keys(settings).filter(
    (name) => !name.startsWith('their') || (before.platform && after.platform),
  );
  return known.filter((name) => settings[name](before) !== settings[name](after));
}

function headline(diff: Diff, regressions: number, moved: number): string {
  const some = (count: number, noun: string, verb: string): string[] =>
    count > 0 ? [`${counted(count, noun)} ${verb}`] : [];
  const checks = (entries: { id: string }[]): number => new Set(entries.map(({ id }) => id)).size;
  const weaker = checks(diff.weakened.filter(({ change }) => change === 'weaker'));
  const edits = [
    ...some(weaker, 'check', 'weakened'),
    ...some(checks(diff.weakened) - weaker, 'check', 'changed'),
    ...some(new Set(diff.rewritten.map(({ file }) => file)).size, 'golden file', 'rewritten'),
    ...some(diff.uncompared.length, 'check', 'not compared'),
  ];
  const found = [...edits, ...some(moved, 'value', 'moved')];
  const failures = [
    ...(regressions > 0 ? [counted(regressions, 'regression')] : []),
    ...some(checks(diff.breaches), 'check', 'would have failed before'),
  ];
  if (failures.length > 0) return `✗ ${[...failures, ...found].join(', ')}`;
  if (diff.incomplete.length > 0) return `✗ ${['The new run is incomplete', ...edits].join(', ')}`;
  if (diff.regression) return `✗ ${['Changes under `--strict`', ...found].join(', ')}`;
  if (diff.stillFailing.length > 0) found.push(`${diff.stillFailing.length} still failing`);
  return edits.length > 0 ? `⚠ ${found.join(', ')}` : `✓ ${['No regression', ...found].join(', ')}`;
}

/** Markdown for a pull-request comment. */
export function renderDiff(diff: Diff): string {
  const changes = [...diff.verdicts, ...diff.gone, ...diff.added];
  const regressions = changes.filter((change) => change.regression);
  const harmless = (change: VerdictChange): boolean => !change.regression;
  const [before, after] = [diff.before, diff.after].map(({ commit, dirty, startedAt }) =>
    escapeMarkdown(`${commit?.slice(0, 10) ?? startedAt}${dirty ? ' (modified)' : ''}`),
  );
  const differences = caveats(diff.before, diff.after);
  const single = (id: string): string[] => [id];
  const leading = leadingMoves(diff.moved);
  const shown = new Set(leading);
  return paragraphs([
    `## nudgecheck: ${headline(diff, regressions.length, leading.length)}`,
    `From ${before} to ${after}, with ${counted(diff.compared, 'value')} compared.` +
      (differences.length > 0 ? ` The runs differ in ${differences.join(', ')}.` : ''),
    diff.unreviewed.length > 0 &&
      `The settings and golden files of ${counted(diff.unreviewed.length, 'check')} could not be compared, since a run is from an older nudgecheck. Only the limits of their measures were.`,
    ...diff.notes.map(escapeMarkdown),
    section(
      'Checks that were weakened or changed',
      ['Check', 'Setting', 'Before', 'After', 'It is'],
      diff.weakened
        .toSorted((a, b) => Number(a.change === 'changed') - Number(b.change === 'changed'))
        .map(({ id, setting, before, after, change }) => [id, setting, ...fromDifference(before, after), change]),
    ),
    section(
      'Values that fail their old limits',
      ['Check', 'Measure', 'Now', 'Old limit'],
      [...groupBy(diff.breaches, ({ id, name }) => `${id}\n${quantityOf(name)}`).values()].map(
        ([{ id, name, value, limit }]) => [id, name, brief(value, 6), limit],
      ),
    ),
    section(
      'Golden files that were rewritten',
      ['Check', 'File', 'Moved', 'Reason'],
      diff.rewritten.map((rewrite) => [rewrite.id, rewrite.file, distanceText(rewrite), reasonText(rewrite)]),
    ),
    verdictSection('Regressions', regressions),
    section('Not finished', ['Check'], diff.incomplete.map(single)),
    section('Still failing', ['Check'], diff.stillFailing.map(single)),
    verdictSection('Other verdicts that changed', diff.verdicts.filter(harmless)),
    verdictSection('Checks added', diff.added.filter(harmless)),
    section('Values that moved', MOVED, leading.map(movedRow)),
    fold('Further numbers and margins', [
      section('Other values that moved', MOVED, diff.moved.filter((move) => !shown.has(move)).map(movedRow)),
      section(
        'Margins that shrank',
        ['Check', 'Measure', 'Before', 'After'],
        diff.shrunk.map(({ id, name, before, after }) => [id, name, percent(before, 1), percent(after, 1)]),
      ),
      section(
        'Values no longer measured',
        ['Check', 'Value'],
        diff.unmeasured.map(({ id, name }) => [id, name]),
      ),
    ]),
  ]);
}
