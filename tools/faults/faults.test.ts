import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { applyChange, GROUPS, readCatalogue } from './catalogue.js';
import { alarmsIn, score } from './score.js';

test('every change still finds its one place in the source, and has its own id', () => {
  const changes = GROUPS.flatMap(readCatalogue);
  for (const change of changes) {
    const source = readFileSync(change.file, 'utf8');
    expect(applyChange(source, change)).not.toBe(source);
  }
  expect(new Set(changes.map(({ id }) => id)).size).toBe(changes.length);
});

test('every folder of the solver has faults', () => {
  const folders = readdirSync('solver', { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const hit = new Set(readCatalogue('solver').map(({ file }) => file.split('/')[1]));
  expect([...hit]).toEqual(expect.arrayContaining(folders.map(({ name }) => name)));
});

test('stored output is not scored, and a check that does not apply is no alarm', () => {
  const verdicts = {
    golden: 'fail',
    'table-1': 'fail',
    baseline: 'fail',
    'cavity-benchmark': 'fail',
    'theorem-3.2': 'not-applicable',
  };
  const checks = Object.entries(verdicts).map(([id, verdict]) => ({ id, verdict }));
  expect(alarmsIn({ checks })).toEqual({ scored: ['cavity-benchmark'], stored: ['golden', 'table-1', 'baseline'] });
});

test('an unexplained survivor, a false alarm, a low share or no trial at all fails the run', () => {
  const trial = (noticed, noError) => ({ change: { id: 'f', noError }, noticed });
  const passes = (changes) => score({ solver: [], harmless: [], judges: [], ...changes }).passed;
  const caught = Array(19).fill(trial(true));
  expect(passes({ solver: [...caught, trial(false, 'why')], harmless: [trial(false)], judges: [trial(true)] })).toBe(
    true,
  );
  expect(passes({ solver: [...caught, trial(false)] })).toBe(false);
  expect(passes({ solver: [...caught, trial(false, 'why'), trial(false, 'why')] })).toBe(false);
  expect(passes({ solver: caught, harmless: [trial(true)] })).toBe(false);
  expect(passes({ solver: caught, judges: [trial(false)] })).toBe(false);
  expect(passes({})).toBe(false);
});
