import { expect, test } from 'vitest';
import { diffVersions, versionOf } from '../../verification/history/diff.js';
import { DEFAULT_SENSITIVITY } from '../../verification/judge/change.js';
import { bounded, checkOf, resultsOf } from '../results.testkit.js';
import { renderDiff } from './diff.js';

const run = (checks) => resultsOf(Object.entries(checks).map(([id, outcome]) => checkOf(id, { '': outcome })));
const diff = (before, after, options = {}) =>
  diffVersions(versionOf(before), versionOf(after), { ...DEFAULT_SENSITIVITY, ...options });
const OK = bounded(0.5);

test('a move within the limit is shown with the margin it cost, and is a regression only when strict', () => {
  const [before, after] = [run({ a: OK }), run({ a: bounded(0.75), b: OK })];
  expect(diff(before, after)).toMatchObject({
    regression: false,
    moved: [{ id: 'a', name: 'error', before: 0.5, after: 0.75 }],
    shrunk: [{ id: 'a', before: 0.5, after: 0.25 }],
    added: [{ id: 'b' }],
  });
  expect(renderDiff(diff(before, after))).toMatch(/No regression, 1 value moved[^]*\+50%[^]*50.0% +\| 25.0%/);
  expect(diff(before, after, { strict: true }).regression).toBe(true);
  expect(diff(before, before, { strict: true }).regression).toBe(false);
});

test('a limit that was tightened shrinks the margin, although nothing moved', () => {
  expect(diff(run({ a: OK }), run({ a: bounded(0.5, 0.6) }))).toMatchObject({ moved: [], shrunk: [{ id: 'a' }] });
});

test('noisy measures and run times do not move', () => {
  const noisy = (value, seconds) =>
    run({ a: { ...bounded(value, 1, { noisy: true }), seconds, values: { n: value } } });
  expect(diff(noisy(0.1, 1), noisy(0.9, 50), { strict: true })).toMatchObject({ regression: false, shrunk: [] });
});

test('a measure that rises out of its noise has moved', () => {
  expect(diff(run({ a: bounded(1e-9, 1, { noisy: true }) }), run({ a: OK })).moved).toHaveLength(1);
});

test.each([
  ['fails', run({ a: OK, b: bounded(2) })],
  ['is gone', run({ a: OK })],
  ['no longer applies', run({ a: OK, b: { ...OK, verdict: 'not-applicable' } })],
  ['is new and fails', run({ a: OK, b: OK, c: bounded(2) })],
])('a check that %s is a regression', (_, after) => {
  const found = diff(run({ a: OK, b: OK }), after);
  expect(found.regression).toBe(true);
  expect(renderDiff(found)).toMatch(/^## nudgecheck: ✗ 1 regression/);
});

test('a part that is lost from a passing check is a regression, and so is an interrupted run', () => {
  const [both, one] = [{ x: OK, y: OK }, { x: OK }].map((parts) => resultsOf([checkOf('a', parts)]));
  expect(diff(both, one)).toMatchObject({ regression: true, gone: [{ id: 'a/y' }] });
  expect(diff(both, { ...one, incomplete: ['a/y'] })).toMatchObject({ regression: true, gone: [] });
});

test('an old failure is named, but is no regression', () => {
  const failing = run({ a: bounded(2) });
  expect(renderDiff(diff(failing, failing))).toMatch(/No regression, 1 still failing/);
});

test('a thousand changes fit in a pull-request comment', () => {
  const many = (value) =>
    run(Object.fromEntries(Array.from({ length: 1000 }, (_, k) => [`check-${k}`, bounded(value)])));
  expect(renderDiff(diff(many(0.5), many(2))).length).toBeLessThan(65_536);
});

test('of a check that is code, a limit that was written counts as a setting, and one that is computed does not', () => {
  const coded = (value, limit) => run({ a: { ...bounded(value, limit), settings: {} } });
  expect(diff(coded(0.5, 1), coded(1.5, 2))).toMatchObject({
    regression: true,
    weakened: [{ setting: 'limit of error', change: 'weaker' }],
    breaches: [{ value: 1.5 }],
    unreviewed: [],
  });
  expect(diff(coded(0.5, Math.SQRT2), coded(1.5, Math.E))).toMatchObject({ regression: false, weakened: [] });
});
