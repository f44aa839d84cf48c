import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.js';
import { seriesOf } from '../../formats/files/series.js';
import { evaluated } from '../suite.testkit.js';
import { diagnosed, line, meshOf, WAVE, waveLevels } from './rod.testkit.js';

const BY_FORMULA = { name: 'u', exact: WAVE.define[0].slice(2) };

// The error of a wrong velocity is sin(πx) sin(πt), which is 0 at the end.
test.each([
  ['none', {}],
  ['initial', { velocity: 1 }],
  ['time', { acceleration: 0 }],
])('a wave that ends at t = 1 has one verdict by every route: %s', (cause, bug) => {
  const levels = waveLevels({ ...bug, end: 1 });
  const verdict = cause === 'none' ? 'pass' : 'fail';
  expect(diagnosed(WAVE, levels).facts().diagnosis.cause).toBe(cause);
  for (const field of [WAVE, BY_FORMULA])
    for (const of of [undefined, 'errorL2'])
      expect(evaluated({ field, order: { expect: 2, of } }, ...levels).outcome.verdict).toBe(verdict);
});

test('one mesh shows a wrong velocity whose error is 0 at the end', () => {
  const causeOf = (bug) =>
    evaluated({ field: WAVE, diagnose: {} }, waveLevels({ ...bug, end: 1 })[2]).facts().diagnosis.cause;
  expect([causeOf({}), causeOf({ velocity: 1 })]).toEqual(['none', 'initial']);
});

/** Each level saves each of its n steps, with an error of second order and `extra`. */
function outcomeOf(extra, { field = {}, clock = (t) => t, every = 1 } = {}) {
  const levels = [12, 24, 48].map((n) => {
    const value = (x, t) => 1 + x * t + (0.01 * (1 + x)) / n ** 2 + extra(t, n, x);
    const at = (t) => ({
      time: clock(t),
      read: () =>
        meshOf(
          [line(n)],
          line(n).map((x) => value(x, t)),
        ),
    });
    return seriesOf(`level ${n}`, Array.from(line(n / every), at));
  });
  return evaluated({ field: { name: 'u', exact: '1 + x*t', ...field }, order: { expect: 2 } }, ...levels).outcome;
}
const fromRest = (t, n, x) => -(1 + (0.01 * (1 + x)) / n ** 2) * Math.exp(-20 * t);
const spinUp = (t) => (t < 0.5 ? 0.1 : 0);

test.each([
  ['pass', 'an error that starts at zero and passes through it', (t, n) => Math.sin(2 * Math.PI * t) / n ** 2],
  ['pass', 'first steps of a lower order', (t, n) => (t > 0 && t * n < 3.5 ? 1 / n : 0)],
  ['pass', 'times that are printed with three digits', () => 0, { clock: (t) => Number(t.toFixed(3)) }],
  ['fail', 'a spin-up', spinUp],
  ['pass', 'a spin-up before the time that is chosen', spinUp, { field: { time: 1 } }],
  ['pass', 'a spin-up that is left out', spinUp, { field: { where: 't > 0.6' } }],
  ['pass', 'a spin-up from rest', (t, n, x) => fromRest(t, n, x)],
  ['fail', 'a fault after a spin-up from rest', (t, n, x) => fromRest(t, n, x) + Math.sin(Math.PI * t) / 2],
  ['fail', 'a first order on the way', (t, n) => Math.sin(Math.PI * t) / n],
  ['fail', 'a fault in a run that is seldom saved', (t) => Math.sin(Math.PI * t), { every: 12 }],
  ['fail', 'a NaN on the way', (t) => (t === 0.5 ? NaN : 0)],
  ['fail', 'a wrong start', (t, _, x) => (t === 0 ? 0.1 * x : 0)],
])('%s: %s', (verdict, _, extra, options) => {
  expect(outcomeOf(extra, options).verdict).toBe(verdict);
});

test.each([
  ['not yet computed', (t, n, x) => (t === 0 ? -1 - (0.01 * (1 + x)) / n ** 2 : 0)],
  ['slightly off', (t, _, x) => (t === 0 ? 0.001 * x : 0)],
])('a first field that is %s gives a warning', (_, extra) => {
  expect(outcomeOf(extra)).toMatchObject({ verdict: 'pass', warnings: [expect.stringContaining('at t = 0,')] });
});

test('an earlier time that cannot be read gives a warning', () => {
  const lost = (t) => {
    if (t === 0.5) throw new InputError('no such file');
    return 0;
  };
  expect(outcomeOf(lost, { every: 6 }).warnings).toEqual([expect.stringContaining('cannot be read')]);
});

test('one mesh allows an early error in a mode that dies within a few steps', () => {
  const n = 80;
  const value = (x, t, rate) => Math.sin(3 * x + 1) * Math.exp(-9 * t) + Math.sin(12 * x) * Math.exp(-rate * t);
  const at = (t) => ({
    time: t,
    read: () =>
      meshOf(
        [line(n)],
        line(n).map((x) => value(x, t, 110)),
      ),
  });
  const series = seriesOf(
    'run',
    Array.from(line(n), (t) => at(t / 2)),
  );
  const field = { pde: 'dt(u) - laplacian(u)', define: ['u=sin(3*x + 1)*exp(-9*t) + sin(12*x)*exp(-144*t)'] };
  expect(evaluated({ field, diagnose: {} }, series).outcome.verdict).toBe('pass');
});

test('a wrong velocity whose error peaks at a free end is not blamed on that end', () => {
  const value = (x, t) =>
    Math.sin(3 * x + 1) * Math.cos(2 * t) + Math.sin((Math.PI * x) / 2) * Math.sin((Math.PI * t) / 2);
  const levels = [16, 32, 64].map((n) => {
    const read = (t) =>
      meshOf(
        [line(n)],
        line(n).map((x) => value(x, t)),
      );
    return seriesOf(
      `level ${n}`,
      Array.from(line(n), (time) => ({ time, read: () => read(time) })),
    );
  });
  const field = { pde: WAVE.pde, define: ['u=sin(3*x + 1)*cos(2*t)'] };
  expect(diagnosed(field, levels).facts().diagnosis.cause).toBe('initial');
});
