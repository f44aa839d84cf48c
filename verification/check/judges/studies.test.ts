import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseDataset } from '../../formats/read.js';
import { exponentialOutcome } from '../../judge/exponential.js';
import { gridConvergence } from '../../judge/gci.js';
import { orderOutcome } from '../../judge/order.js';
import { evaluated } from '../suite.testkit.js';

const table = (text) => parseDataset(text.replaceAll('/ ', '\n'), 't');
const said = ({ verdict, summary, hint }) => `${verdict}: ${summary} ${hint}`;
const aliased = ({ x, y, xIs, ...rest }) => ({ against: x, of: y, againstIs: xIs, ...rest });
const order = (text, expected, options = {}) =>
  said(
    evaluated(
      {
        order: { ...aliased(options), ...(expected === 'exponential' ? { exponential: true } : { expect: expected }) },
      },
      table(text),
    ).outcome,
  );
const gci = (text, choice = {}) => said(evaluated({ gci: aliased(choice) }, table(text)).outcome);

test.each([
  '||u-u_h||_L2',
  'u-u_h',
  'uh-u',
  'energy_h',
  'e_h',
  '$\\|u - u_h\\|_{H^1}$',
  'H^1',
  'H(div)',
  'L2(u_h)',
  '‖p−p_h‖',
  'J(u_h)',
  'max|u-uh|',
])('%s is no step', (name) =>
  expect(order(`N;${name};error/ 8;0.4;0.4000/ 16;0.28;0.2000/ 32;0.2;0.1000`, 2, { y: 'error' })).toMatch(
    /^fail: [^]*is 1,(?![^]*--x)/,
  ),
);

test.each([
  ['h,L2,error estimate/ 4,.800,.16/ 2,.400,.04/ 1,.200,.01', 2, {}, /^fail.*L2/],
  ['h,L2,iteration error/ 4,.800,.16/ 2,.400,.04/ 1,.200,.01', 2, {}, /^inconclusive.*--y L2/],
  ['h,error,L2 norm/ 4,.16,1.1/ 2,.04,1.02/ 1,.01,1.01', 2, {}, /^pass/],
  ['h,L2,H1/ 4,.16,.8/ 2,.04,.4/ 1,.01,.2', 2, { y: 'L2' }, /^pass/],
  ['N,dt,error/ 8,16,.160/ 16,4,.040/ 32,1,.010', 2, {}, /^fail.*--x N/],
  ['N,dt,error/ 8,16,.160/ 16,4,.040/ 32,1,.010', 1, {}, /^inconclusive.*--x N.*--x dt/],
  ['N,dt,error/ 8,16,.160/ 16,4,.040/ 32,1,.010', 1, { x: 'dt' }, /^pass/],
  ['h,cells,DoFs,error/ .5,4,9,.16/ .25,16,25,.04/ .125,64,81,.01', 2, {}, /^pass/],
  ['N,dofs,error/ 8,81,.400/ 16,289,.200/ 32,1089,.100', 2, { dimension: 2 }, /^inconclusive.*--x dofs/],
  ['cells,error/ 16,.160/ 64,.040/ 256,.010', 2, {}, /^fail.*--dimension 2/],
  ['cells,error/ 16,.160/ 64,.040/ 256,.010', 1, {}, /^inconclusive.*--dimension 1/],
  ['cells,error/ 16,.160/ 32,.040/ 64,.010', 2, {}, /^pass/],
  ['Mesh size,error/ 8,.160/ 16,.040/ 32,.010', 2, {}, /^fail.*--x-is count/],
  ['Mesh size,error/ 8,.160/ 4,.040/ 2,.010', 2, {}, /^pass/],
  ['resolution,error/ 8,.010/ 4,.040/ 2,.160', 2, {}, /^inconclusive.*--x-is size/],
  ['resolution,error/ 8,.160/ 16,.040/ 32,.010', 2, {}, /^pass/],
  ['h,error/ 8,0.000098/ 4,0.000024/ 2,0.000006/ 1,0.000002', 2, {}, /^inconclusive.*digits/],
  ['h,error/ 8,0.000008/ 4,0.000002/ 2,0.000000/ 1,0.000000', 2, {}, /^inconclusive.*digits/],
  ['h,error/ 8,0.000098/ 4,0.000049/ 2,0.000024/ 1,0.000012', 2, {}, /^fail/],
  ['h,J/ 8,1.64/ 4,1.16/ 2,1.04/ 1,1.01', 2, { differences: true }, /^pass/],
  ['h,J/ 8,1.64/ 4,0.84/ 2,1.04/ 1,0.99', 2, { differences: true }, /^inconclusive.*sign/],
  ['h,J/ 4,1.16/ 2,1.04/ 1,1.01', 2, { differences: true }, /^inconclusive.*four levels/],
  ['dofs,order,error/ 1,0,1/ 4,1,.1/ 9,2,.01/ 16,3,.001', 'exponential', {}, /^pass.*factor of 10 .* order/],
  ['N,error/ 4,1e-2/ 8,1e-5/ 16,1e-11/ 32,2e-15/ 64,3e-12', 'exponential', {}, /^pass.*round-off/],
  ['N,error/ 4,6e-4/ 8,1e-8/ 12,4e-14/ 16,2e-15', 'exponential', {}, /^pass/],
  ['N,error/ 2,1e-1/ 4,1e-3/ 6,1e-5/ 8,1e-7/ 10,3e-9', 'exponential', {}, /^inconclusive.*algebraic tail/],
  ['N,error/ 2,.2/ 5,.074/ 8,.0075/ 11,.003/ 14,3e-4/ 17,1.1e-4', 'exponential', {}, /^pass/],
  ['N,error/ 4,6e-4/ 8,1e-8/ 12,0', 'exponential', {}, /^inconclusive/],
  ['N,error/ 4,1e-2/ 8,1e-5/ 16,1e-11/ 32,2e-15/ 64,3e-6', 'exponential', {}, /^fail/],
])('%s at order %s with %j', (text, expected, options, answer) =>
  expect(order(text, expected, options)).toMatch(answer),
);

test('an estimator is judged only on request', () => {
  expect(() => order('h,error indicator/ 4,16/ 2,4/ 1,1', 2)).toThrow(/estimate.*--y/);
});

test.each([
  ['Mesh size,stress/ 8,200/ 4,283/ 2,400', /^fail.*--x-is count/],
  ['Mesh size,stress/ 8,200/ 4,280/ 2,300', /^pass/],
  ['grid,stress/ 8,200/ 4,283/ 2,400', /^inconclusive.*--x-is size/],
  ['Cells (millions),Cd/ 0.125,0.3222/ 1,0.3260/ 8,0.3410', /^fail/],
  ['Mesh size (M cells),Cd/ 0.125,0.3410/ 1,0.3260/ 8,0.3222', /^pass/],
  ['h,stress/ 1,200.0/ 0.5,235.6/ 0.25,271.1', /^fail.*logarithm/],
  ['h,Cd/ 4,1.00/ 2,1.30/ 1,1.02', /^fail.*oscillate/],
  ['h,Cd/ 8,1.00/ 4,1.20/ 2,0.80/ 1,1.00', /^inconclusive.*oscillat/],
  ['h,Cd/ 8,1.64/ 4,0.84/ 2,1.04/ 1,0.99', /^pass/],
  ['h,Cd/ 4,1.003/ 2,1.001/ 1,1.000', /^inconclusive.*digits/],
])('gci of %s', (text, answer) => expect(gci(text)).toMatch(answer));

describe('on seeded random tables', () => {
  const draws = fc.sample(fc.array(fc.noBias(fc.nat(1e6)), { minLength: 40, maxLength: 40 }), {
    seed: 1,
    numRuns: 500,
  });
  /** The share of tables that pass. Each draws numbers between two bounds. */
  const passing = (judge) =>
    draws.filter((draw) => {
      let next = 0;
      return judge((low, high) => low + ((high - low) * draw[next++ % 40]) / 1e6).verdict === 'pass';
    }).length / draws.length;
  const ladder = (pick, length) => {
    let step = 0.2;
    return Array.from({ length }, () => (step /= pick(1.4, 2.5)));
  };

  const differences = (shortfall) => (pick) => {
    const [steps, p, next] = [ladder(pick, 5), Math.floor(pick(1, 4.9)), pick(-1, 1)];
    const errors = steps.map((h) => 3 + h ** (p - shortfall) * (1 + next * h));
    return orderOutcome({ steps, errors, expect: p, differences: true });
  };
  const spectrum = (law) => (pick) => {
    const gap = Math.floor(pick(1, 2.9));
    const degrees = Array.from({ length: pick(6, 13) }, (_, k) => 2 + gap * k);
    const error = law(pick, degrees);
    const errors = degrees.map((p) => error(p) * pick(0.95, 1.05) + 10 ** pick(-15, -12.5));
    return exponentialOutcome({ degrees, errors, degreeLabel: 'p', errorLabel: 'e' });
  };
  const index = (law) => (pick) => {
    const steps = ladder(pick, pick(4, 7));
    return gridConvergence(steps, steps.map(law(pick)));
  };
  const even = (p) => p - (p % 2);

  test.each([
    ['differences', differences(0)],
    [
      'geometric',
      spectrum(
        (pick, _, rate = pick(0.6, 2)) =>
          (p) =>
            Math.exp(-rate * p),
      ),
    ],
    [
      'a geometric staircase',
      spectrum(
        (pick, _, rate = pick(0.7, 2)) =>
          (p) =>
            Math.exp(-rate * even(p)),
      ),
    ],
    [
      'geometric over p',
      spectrum(
        (pick, _, rate = pick(0.7, 2)) =>
          (p) =>
            Math.exp(-rate * p) / p,
      ),
    ],
    [
      'faster than geometric',
      spectrum(
        (pick, _, scale = pick(0.5, 1)) =>
          (p) =>
            (scale / p) ** (p / 2),
      ),
    ],
    [
      'a power',
      index(
        (pick, p = pick(0.6, 3), next = pick(-1, 1)) =>
          (h) =>
            1 + h ** p * (1 + next * h),
      ),
    ],
  ])('right: %s', (_, judge) => expect(passing(judge)).toBeGreaterThan(0.99));

  test.each([
    ['differences half an order short', differences(0.5)],
    [
      'algebraic',
      spectrum(
        (pick, _, k = pick(1, 12), shift = pick(0, 1)) =>
          (p) =>
            (p + shift) ** -k,
      ),
    ],
    [
      'an algebraic staircase',
      spectrum(
        (pick, _, k = pick(1, 10)) =>
          (p) =>
            even(p) ** -k,
      ),
    ],
    [
      'an algebraic tail that has just taken over',
      spectrum((pick, degrees) => {
        const [rate, k, share, last] = [pick(0.6, 0.9), pick(1, 6), pick(1.5, 4), degrees.at(-1)];
        return (p) => Math.exp(-rate * p) + share * Math.exp(-rate * last) * (p / last) ** -k;
      }),
    ],
    [
      'a stall',
      spectrum(
        (pick, degrees, rate = pick(0.5, 0.9)) =>
          (p) =>
            Math.exp(-rate * Math.min(p, degrees.at(-3))),
      ),
    ],
    [
      'a logarithm',
      index(
        (pick, next = pick(-1, 1)) =>
          (h) =>
            Math.log(h) + next * h,
      ),
    ],
    ['a steady oscillation', index((pick) => (_, k) => 1 + (-1) ** k * pick(0.07, 0.1))],
  ])('wrong: %s', (_, judge) => expect(passing(judge)).toBeLessThan(0.01));
});
