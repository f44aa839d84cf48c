import type { Diff, NumberChange, VerdictChange } from '../../verification/history/diff.js';
import type { Provenance } from '../../verification/core/results.js';
import { escapeMarkdown, paragraphs } from '../markdown.js';
import { tableToMarkdown } from '../tables/index.js';
import { counted, percent } from '../wording.js';
import { changeText, numberPair, statusText } from './phrases.js';

/** A pull-request comment may have 65,536 characters, and a reader less patience. */
const MOST_ROWS = 25;
const MOST_CHARACTERS = 120;

function section(title: string, columns: string[], all: string[][]): string | false {
  const clip = (text: string): string => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text);
  const rows = all.slice(0, MOST_ROWS).map((row) => row.map(clip));
  const rest = all.length > MOST_ROWS && `And ${all.length - MOST_ROWS} more, which \`--json\` lists.`;
  return all.length > 0 && paragraphs([`### ${title}`, tableToMarkdown({ title, columns, rows }), rest]);
}

const verdictSection = (title: string, changes: VerdictChange[]): string | false =>
  section(
    title,
    ['Check', 'Before', 'After', 'What was found'],
    changes.map(({ id, before, after, summary }) => [
      id,
      statusText(before),
      statusText(after),
      summary ?? 'It is gone.',
    ]),
  );

const movedRow = ({ id, name, before, after }: NumberChange): string[] => [
  id,
  name,
  ...numberPair(before, after),
  changeText(before, after),
];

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
  return Object.keys(settings).filter((name) => settings[name](before) !== settings[name](after));
}

function headline(diff: Diff, regressions: number): string {
  const moved = diff.moved.length > 0 ? `, ${counted(diff.moved.length, 'value')} moved` : '';
  if (regressions > 0) return `✗ ${counted(regressions, 'regression')}${moved}`;
  if (diff.incomplete.length > 0) return '✗ The new run is incomplete';
  if (diff.regression) return `✗ Values changed under \`--strict\`${moved}`;
  return `✓ No regression${moved}${diff.stillFailing.length > 0 ? `, ${diff.stillFailing.length} still failing` : ''}`;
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
  return paragraphs([
    `## nudgecheck: ${headline(diff, regressions.length)}`,
    `From ${before} to ${after}, with ${counted(diff.compared, 'value')} compared.` +
      (differences.length > 0 ? ` The runs differ in ${differences.join(', ')}.` : ''),
    verdictSection('Regressions', regressions),
    section('Not finished', ['Check'], diff.incomplete.map(single)),
    section('Still failing', ['Check'], diff.stillFailing.map(single)),
    verdictSection('Other verdicts that changed', diff.verdicts.filter(harmless)),
    verdictSection('Checks added', diff.added.filter(harmless)),
    section('Values that moved', ['Check', 'Value', 'Before', 'After', 'Change'], diff.moved.map(movedRow)),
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
  ]);
}
