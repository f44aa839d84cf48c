// `npm run bench:diagnosis [-- --seed S --count N]`. docs/diagnosis.md has the method and the figures.
import { parseArgs } from 'node:util';
import { tableToText } from '../../../reports/tables/plain.js';
import { CAUSES, draw } from './draw.js';
import { diagnosisOf, scoreOf } from './score.js';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '200' } },
});
const [seed, count] = [Number(values.seed), Number(values.count)];
if (!(Number.isInteger(seed) && Number.isInteger(count) && count > 0))
  throw new Error('--seed and --count take whole numbers.');

const tallies = CAUSES.map(() => ({ right: 0, missed: 0, wrong: 0 }));
for (let k = 0; k < count; k++) {
  const drawn = draw(10_000 * seed + k, CAUSES[k % 4]);
  const diagnosis = diagnosisOf(drawn);
  const score = scoreOf(drawn, diagnosis);
  tallies[k % 4][score]++;
  if (score !== 'right')
    console.error(
      `${k} ${score}: ${drawn.dim}D ${drawn.method}, ${drawn.pde}, ${JSON.stringify(drawn.mistake)}\n  ${diagnosis.summary}`,
    );
}
const rows = tallies.map((tally, k) => [CAUSES[k], ...Object.values(tally)]);
console.log(tableToText({ title: '', columns: ['mistake', 'right', 'missed', 'wrong'], rows }));
