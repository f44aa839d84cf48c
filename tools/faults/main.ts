// `npm run faults`: measures what the harness catches. docs/faults.md has the method.
import { randomInt } from 'node:crypto';
import { Command } from 'commander';
import { tableToMarkdown } from '../../reports/tables/index.js';
import type { Cell, Results } from '../../verification/core/results.js';
import { GROUPS, readCatalogue, type Change, type Group } from './catalogue.js';
import { scoreMutants } from './random.js';
import { Sandbox } from './sandbox.js';
import { alarmsIn, score, type Trial } from './score.js';

const program = new Command('npm run faults --')
  .option('--sample <n>', 'try only this many faults of the solver, drawn at random', Number)
  .option('--only <id...>', `try only these changes or groups (${GROUPS.join(', ')})`)
  .option('--checks <id...>', 'run only these checks or parts on each change, and not the whole of verify')
  .option('--random <n>', 'in place of the catalogue, make mutants by machine until so many count', Number)
  .option('--seed <s>', 'the seed of every verify, and of the mutants', Number, 1)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const { sample, only, checks, seed, random } = program.opts<{
  random?: number;
  sample?: number;
  only?: string[];
  checks?: string[];
  seed: number;
}>();
const known = GROUPS.flatMap((group) => [group, ...readCatalogue(group).map(({ id }) => id)]);
for (const id of only ?? []) if (!known.includes(id)) program.error(`--only: no change is called "${id}"`);
for (const [name, count] of Object.entries({ sample, random }))
  if (count !== undefined && !(Number.isInteger(count) && count > 0))
    program.error(`--${name} takes a whole number above 0`);

function chosen(group: Group): Change[] {
  const changes = readCatalogue(group).filter(({ id }) => !only || only.includes(id) || only.includes(group));
  if (sample === undefined) return changes;
  while (changes.length > (group === 'solver' ? sample : 0)) changes.splice(randomInt(changes.length), 1);
  return changes;
}

/** The orders of ‖e‖ that a change leaves, which the hints of failing checks rest on. */
function orders({ checks }: Results): Cell[] {
  const parts = checks.flatMap((check) => check.parts);
  return ['time-order/cnle', 'time-order/bdf2', 'space-order/scott-vogelius'].map((id) => {
    const order = parts.find((part) => part.id === id)?.values?.['order of ‖e‖'];
    return order === undefined ? '–' : String(Number(order.toFixed(1)));
  });
}

const sandbox = new Sandbox();
process.on('exit', () => sandbox.remove()).on('SIGINT', () => process.exit(130));
const JUDGE_TESTS = ['verification/judge', 'verification/compare', 'verification/runner/run.test.ts'];

// An alarm proves nothing unless the unchanged source raises none.
console.error('Checking the unchanged source');
if (
  chosen('solver').length + chosen('harmless').length > 0 &&
  (await sandbox.verify(seed, checks)).verdict !== 'pass'
) {
  program.error('verify does not pass on the unchanged source');
}
if (random) process.exit((await scoreMutants(sandbox, random, seed)) ? 0 : 1);
if (chosen('judges').length > 0 && !(await sandbox.passesTests(...JUDGE_TESTS)))
  program.error('the tests fail on the unchanged source');

async function attempt(group: Group): Promise<{ noticed: boolean; cells: Cell[] }> {
  if (group === 'judges') {
    const noticed = !(await sandbox.passesTests(...JUDGE_TESTS));
    return { noticed, cells: [noticed ? 'caught' : 'survives'] };
  }
  const results = await sandbox.verify(seed, checks);
  const { scored, stored } = alarmsIn(results);
  const listed = [scored, stored].map((ids) => ids.join(', ') || 'none');
  return { noticed: scored.length > 0, cells: group === 'solver' ? [...orders(results), ...listed] : listed };
}

const COLUMNS = {
  solver: ['CNLE', 'BDF2', 'h', 'caught by', 'stored output'],
  harmless: ['alarms', 'stored output'],
  judges: ['tests'],
};
const trials: Record<Group, Trial[]> = { solver: [], harmless: [], judges: [] };
for (const group of GROUPS) {
  const rows: Cell[][] = [];
  const changes = chosen(group);
  for (const change of changes) {
    const { noticed, cells } = (await sandbox.change(change))
      ? await attempt(group)
      : { noticed: undefined, cells: ['does not compile'] };
    if (noticed !== undefined) trials[group].push({ change, noticed });
    rows.push([change.id, change.what, ...cells]);
    console.error(`[${group} ${rows.length}/${changes.length}] ${change.id}: ${cells.join(' | ')}`);
  }
  if (rows.length > 0)
    console.log(tableToMarkdown({ title: group, columns: ['id', 'change', ...COLUMNS[group]], rows }));
}
const { passed, lines } = score(trials);
console.log(lines.join('\n'));
process.exitCode = passed ? 0 : 1;
