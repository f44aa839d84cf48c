// `npm run bench:diagnosis [-- --seed S --count N --only CAUSE-OR-BUG]`. docs/diagnosis.md has the method and the figures.
// `--case K --out DIR` writes the files of case K, and prints the command that diagnoses them.
import { parseArgs } from 'node:util';
import { tableToText } from '../../../reports/tables/plain.js';
import { BUGS, CAUSES } from './bugs.js';
import { type Case, drawCase, plantedIn } from './cases.js';
import { pdeOf } from './draw.js';
import { answerTo, blamesAnother, type Score, scoreOf, writeCase } from './score.js';

const SCORES: Score[] = ['right', 'wrong', 'unknown'];

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function whole(flag: string, text: string, least: number): number {
  return /^\d{1,9}$/.test(text) && Number(text) >= least
    ? Number(text)
    : refuse(`--${flag} takes a whole number from ${least}.`);
}

function describe({ cause, kind, drawn, bug, order }: Case): string {
  const saved = drawn.stepper === 'steady' ? '' : drawn.savesAll ? ', all times' : ', last time';
  const solver = `${drawn.dim}D ${drawn.method}, ${drawn.stepper}${saved}${drawn.isForced ? '' : ', unforced'}`;
  return `${cause} (${kind}), order ${order.toFixed(2)}\n  ${solver}: ${pdeOf(drawn).join('; ')}\n  ${JSON.stringify(bug)}`;
}

function study(found: Case, folder?: string): void {
  const { cause, summary } = answerTo(found);
  console.log(`${describe(found)}\n  ${cause}: ${summary}`);
  const quoted = (word: string): string => (/^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
  if (folder) console.log(['npx nudgecheck', ...writeCase(found, folder).map(quoted)].join(' '));
}

function measure(seed: number, count: number, only?: string): void {
  const results: { cause: string; answer: string; score: Score }[] = [];
  let [redrawn, misplaced] = [0, 0];
  for (let index = 0; results.length < count; index++) {
    const { cause, kind } = plantedIn(seed, index);
    if (only && only !== cause && only !== kind) continue;
    const found = drawCase(seed, index);
    const answer = answerTo(found);
    const score = scoreOf(found, answer.cause);
    const isMisplaced = score === 'right' && blamesAnother(found, answer);
    results.push({ cause, answer: answer.cause, score });
    redrawn += found.redrawn;
    misplaced += Number(isMisplaced);
    if (score !== 'right' || isMisplaced)
      console.log(
        `Case ${index}, ${isMisplaced ? 'another term or side' : score}: ${describe(found)}\n  ${answer.cause}: ${answer.summary}\n`,
      );
  }
  const rows = CAUSES.flatMap((cause) => {
    const own = results.filter((each) => each.cause === cause);
    const mistaken = own.filter(({ score }) => score === 'wrong').map(({ answer }) => answer);
    const named = [...new Set(mistaken)].map(
      (answer) => `${answer} ${mistaken.filter((each) => each === answer).length}`,
    );
    const counts = SCORES.map((score) => own.filter((each) => each.score === score).length);
    return own.length > 0 ? [[cause, own.length, ...counts, named.join(', ')]] : [];
  });
  console.log(tableToText({ title: '', columns: ['planted', 'cases', ...SCORES, 'wrongly named'], rows }));
  const shares = SCORES.map((score) => {
    const { length } = results.filter((each) => each.score === score);
    return `${length} ${score} (${((100 * length) / count).toFixed(1)}%)`;
  });
  const sound = results.filter(({ cause }) => cause === 'none');
  console.log(`Seed ${seed}, ${count} cases: ${shares.join(', ')}.`);
  console.log(
    `Right solvers that got a cause or failed: ${sound.filter(({ answer }) => answer !== 'none').length} of ${sound.length}.`,
  );
  const passed = results.filter(({ cause, answer }) => cause !== 'none' && answer === 'none');
  console.log(`Wrong solvers that passed: ${passed.length} of ${count - sound.length}.`);
  console.log(`Right causes with another term or side: ${misplaced}. Draws put aside for their order: ${redrawn}.`);
}

function flags(): Partial<Record<'seed' | 'count' | 'only' | 'case' | 'out', string>> {
  const text = { type: 'string' } as const;
  try {
    return parseArgs({ options: { seed: text, count: text, only: text, case: text, out: text } }).values;
  } catch (error) {
    return refuse(`${(error as Error).message}\nThe flags are --seed, --count, --only, --case and --out.`);
  }
}

const values = flags();
const seed = whole('seed', values.seed ?? '1', 0);
const choices = CAUSES.map((cause) => [cause, ...Object.keys(BUGS[cause])]);
if (values.only !== undefined && !choices.flat().includes(values.only))
  refuse(
    [
      '--only takes a cause, or one of its bugs:',
      ...choices.map(([cause, ...kinds]) => `${cause}: ${kinds.join('; ')}`),
    ].join('\n  '),
  );
if (values.case !== undefined) study(drawCase(seed, whole('case', values.case, 0)), values.out);
else if (values.out !== undefined) refuse('--out needs --case.');
else measure(seed, whole('count', values.count ?? '200', 1), values.only);
