// `npm run bench:diagnosis [-- --seed S --count N --only CAUSE]`. docs/diagnosis.md has the method and the figures.
// `--case K --out DIR` writes the files of case K, and prints the command that diagnoses them.
import { parseArgs } from 'node:util';
import { tableToText } from '../../../reports/tables/plain.js';
import { CAUSES } from './bugs.js';
import { type Case, causeOf, drawCase } from './cases.js';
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
    if (only && causeOf(index) !== only) continue;
    const found = drawCase(seed, index);
    const answer = answerTo(found);
    const score = scoreOf(found, answer.cause);
    const isMisplaced = score === 'right' && blamesAnother(found, answer);
    results.push({ cause: found.cause, answer: answer.cause, score });
    redrawn += found.redrawn;
    misplaced += Number(isMisplaced);
    if (score !== 'right' || isMisplaced)
      console.log(
        `Case ${index}, ${isMisplaced ? 'another term or side' : score}: ${describe(found)}\n  ${answer.cause}: ${answer.summary}\n`,
      );
  }
  const answers = [...new Set([...CAUSES, 'unknown', ...results.map(({ answer }) => answer)])];
  const rows = CAUSES.filter((cause) => !only || cause === only).map((cause) => [
    cause,
    ...answers.map((answer) => results.filter((each) => each.cause === cause && each.answer === answer).length),
  ]);
  console.log(tableToText({ title: '', columns: ['planted \\ named', ...answers], rows }));
  const shares = SCORES.map((score) => {
    const { length } = results.filter((each) => each.score === score);
    return `${length} ${score} (${((100 * length) / count).toFixed(1)}%)`;
  });
  const sound = results.filter(({ cause }) => cause === 'none');
  console.log(`Seed ${seed}, ${count} cases: ${shares.join(', ')}.`);
  console.log(
    `Right solvers that were not passed: ${sound.filter(({ score }) => score !== 'right').length} of ${sound.length}.`,
  );
  console.log(`Right causes with another term or side: ${misplaced}. Draws put aside for their order: ${redrawn}.`);
}

const text = { type: 'string' } as const;
const { values } = parseArgs({ options: { seed: text, count: text, only: text, case: text, out: text } });
const seed = whole('seed', values.seed ?? '1', 0);
if (values.only !== undefined && !CAUSES.some((cause) => cause === values.only))
  refuse(`--only takes one of ${CAUSES.join(', ')}.`);
if (values.case !== undefined) study(drawCase(seed, whole('case', values.case, 0)), values.out);
else if (values.out !== undefined) refuse('--out needs --case.');
else measure(seed, whole('count', values.count ?? '200', 1), values.only);
