import { expect, test } from 'vitest';
import { planParts } from '../runner/plan.js';
import { loadSuite } from './load.js';
import { project, sh } from './suite.testkit.js';

const echo = { command: sh('echo \'{"one": 1}\'') };
const outcomeOf = async (check) => (await project({ ...echo, ...check }).verify())[0];
const valuesOf = ({ measures }) => Object.fromEntries(measures.map(({ name, value }) => [name, value]));

test("a part's keys come after those of its check, and of its check's full", () => {
  const { suite } = project({
    ...echo,
    bound: 'one <= n',
    sweep: { n: [1, 2] },
    full: { sweep: { n: [1, 2, 3] } },
    parts: { inherits: {}, fixed: { set: { n: 1 } }, longer: { full: { sweep: { n: [1, 2, 3, 4] } } } },
  });
  const runs = (full) => planParts(loadSuite(suite).checks, full).map(({ id, part }) => `${id} ${part.cost}`);
  expect(runs(false)).toEqual(['a/inherits 2', 'a/fixed 1', 'a/longer 2']);
  expect(runs(true)).toEqual(['a/inherits 3', 'a/fixed 1', 'a/longer 4']);
});

test.each([
  [{ parts: { b: { full: { bound: 'one' } } } }, /parts\.b\.full\.bound: must be an inequality/],
  [{ bound: { holds: 'one <= 2', along: 'm' } }, /bound\.along: "m" is no list/],
  [{ bound: { holds: 'one <= 2', name: 'at {m}' } }, /bound\.name: unknown parameter \{m\}/],
  [{ rows: 'twin' }, /rows: twin goes with a case/],
])('%j is refused at its place', (keys, message) => {
  expect(() => loadSuite(project({ ...echo, bound: 'one <= 2', ...keys }).suite)).toThrow(message);
});

test('a bound reaches along its own list, and has a measure for each name', async () => {
  const outcome = await outcomeOf({
    grid: { a: [1, 2], b: [1, 5] },
    let: { x: 'one*a*b' },
    show: ['x'],
    bound: [
      { name: 'in a at {b}', along: 'a', holds: 'x - prev(x) <= 4' },
      { name: 'in b', along: 'b', holds: 'x - prev(x) <= 16', ratio: true },
    ],
  });
  expect(outcome.verdict).toBe('fail');
  expect(valuesOf(outcome)).toEqual({ 'in a at 1': 1, 'in a at 5': 5, 'in b': 0.5 });
  expect(Object.values(outcome.values)).toEqual([1, 5, 2, 10]);
});

test.each([
  ['one <= 2', 'not-applicable'],
  ['one <= 0', 'fail'],
])('beside a bound that no row meets, %s gives %s', async (other, verdict) => {
  const unmet = { assume: { name: 'A1', holds: 'one > 1' }, holds: 'one <= 3' };
  expect(await outcomeOf({ bound: [other, unmet] })).toMatchObject({
    verdict,
    hypotheses: [{ name: 'A1', holds: false }],
  });
});

test.each([
  [0, 'none'],
  [1, 'low'],
  [3, "the judge's own"],
])('the order %d shows the hint %s', async (p, expected) => {
  const hints = [
    { under: 0.5, text: 'none' },
    { under: 1.5, text: 'low' },
  ];
  const { hint } = await outcomeOf({
    sweep: { h: [0.4, 0.2, 0.1] },
    let: { error: `one*h^${p}` },
    order: { of: 'error', against: 'h', expect: 2, hints },
  });
  expect(hints.some(({ text }) => text === hint) ? hint : "the judge's own").toBe(expected);
});
