// The benchmark's own solvers and scoring. How well the diagnosis does on them is for the benchmark to say.
import { expect, test } from 'vitest';
import { CAUSES } from './bugs.js';
import { plantedIn, tryOut } from './cases.js';
import { drawProblem } from './draw.js';
import { randomOf } from './random.js';
import { scoreOf } from './score.js';
import { solve } from './solve.js';

function problemWith(wanted) {
  const random = randomOf(1);
  for (;;) {
    const drawn = drawProblem(random);
    if (Object.entries(wanted).every(([key, value]) => drawn[key] === value)) return drawn;
  }
}

const orderOf = (drawn, bug) => {
  const [coarse, fine] = [12, 24].map((n) => solve(drawn, bug, (n * 4) / drawn.dim ** 2).errors[0]);
  return Math.log2(coarse / fine);
};

test.each([
  [
    { dim: 2, family: 'elasticity', method: 'elements', stepper: 'steady' },
    { model: { flux: ['mu*grad(u) + lam*div(u)*I'] } },
  ],
  [{ dim: 2, family: 'anisotropic', method: 'differences', stepper: 'steady' }, { forcingShift: 1 }],
  [{ dim: 2, isPureNeumann: true, method: 'volumes' }, { iteration: { limit: 3 } }],
  [{ dim: 1, family: 'coupled', stepper: 'Crank–Nicolson' }, { lags: 'forcing' }],
  [{ dim: 1, isForced: false, stepper: 'BDF2' }, { output: { isEarly: true } }],
  [{ dim: 1, method: 'volumes', stepper: 'Newmark' }, { stepping: 'first step without acceleration' }],
])('%j is of second order, but not with %j', (wanted, bug) => {
  const drawn = problemWith(wanted);
  expect(orderOf(drawn, {})).toBeGreaterThan(1.8);
  expect(orderOf(drawn, bug)).toBeLessThan(1.5);
});

test('a bug without effect is put aside, and so is a right solver that does not converge', () => {
  const drawn = problemWith({ dim: 1, family: 'coupled', stepper: 'steady' });
  const isKept = (bug, isRight) => tryOut(drawn, bug, isRight) !== undefined;
  expect([isKept({ load: () => 2 }, false), isKept({ load: () => 1 }, false)]).toEqual([true, false]);
  expect([isKept({ load: () => 2 }, true), isKept({ load: () => 1 }, true)]).toEqual([false, true]);
});

test('a fifth of the solvers are right, and the causes share the rest', () => {
  const causes = Array.from({ length: 45 }, (_, index) => plantedIn(1, index).cause);
  expect(CAUSES.map((cause) => causes.filter((each) => each === cause).length)).toEqual([9, ...Array(9).fill(4)]);
});

test.each([
  ['term', 'term', 'right'],
  ['term', 'none', 'wrong'],
  ['term', 'unknown', 'unknown'],
  ['none', 'unknown', 'wrong'],
  ['time', 'scheme', 'wrong'],
])('%s answered with %s is %s', (cause, answer, score) => {
  expect(scoreOf({ cause, drawn: { savesAll: true } }, answer)).toBe(score);
});
