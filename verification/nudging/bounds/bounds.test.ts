import { expect, test } from 'vitest';
import { boxMesh } from '../../../solver/mesh/box.js';
import { builtInCase, withSettings } from '../case/load.js';
import { gmshFile } from '../case/mesh.testkit.js';
import { solveCase } from '../case/solve.js';
import { evaluateBounds } from './bounds.js';
import { rotatingFlow, vortex } from '../flows/twin-cases.js';
import { concludeTwins, identityMeasure, sharpMeasure } from '../theorems/twin-evidence.js';
import { followTwin, twinOf, twinSetting } from '../theorems/twin.js';

const verdicts = (flowCase) => evaluateBounds(flowCase).theorems.map(({ verdict }) => verdict);
const steady = (settings = {}) => rotatingFlow(2, 4, { mesh: { square: 8 }, 'nudging.chi': 50, ...settings });
const marching = (settings = {}) =>
  steady({ scheme: 'cnle', time: { end: 0.05, steps: 10 }, initial: ['0', '0'], ...settings });
const slipping = { 'truth.velocity': ['0.1*cos(y)', '0.1*sin(x)'] };
const uniform = { truth: { velocity: ['1', '2'] }, omitted: undefined };
const atRest = {
  truth: { velocity: ['0', '0'], pressure: 'x*y' },
  viscosity: 1e-3,
  omitted: undefined,
  nudging: { chi: 1e8, cells: 'full' },
};
const NO = 'not-applicable';

test('the admitted range is that of A4', () => {
  const { admitted, constants, verdict } = evaluateBounds(steady());
  expect(verdict).toBe('pass');
  // ‖∇u‖² = 0.02π⁴, and C₁H = 1/(4π).
  expect(admitted.chiMin).toBeCloseTo(10 + 0.02 * Math.PI ** 4, 0);
  expect(admitted.chiMax).toBeCloseTo(8 * Math.PI ** 2, 9);
  expect(admitted.maxH).toBeCloseTo(Math.PI * Math.SQRT2 * 0.1, 9);
  expect(constants.q0).toBeCloseTo(1, 12);
});

test.each([
  ['a cold start', marching(), ['pass', 'pass', 'pass']],
  ['BDF2', marching({ scheme: 'bdf2', element: 'taylor-hood' }), ['pass', 'pass', NO]],
  ['adaptive χ', marching({ 'nudging.chi': 'adaptive', 'nudging.interval': 4 }), ['pass', 'pass', 'pass']],
  ['a truth that slips', marching(slipping), ['pass', 'pass', NO]],
  ['a start that slips', marching({ ...slipping, initial: undefined }), ['pass', 'pass', NO]],
  ['no model error', steady({ omitted: undefined }), ['pass', 'pass', NO]],
  [
    'a model error that is a gradient',
    steady({ 'omitted.term': ['-u2', 'u1'], 'omitted.omega': 5e6 }),
    [NO, 'pass', NO],
  ],
  ['a negative ω', steady({ 'omitted.omega': -45 }), [NO, 'pass', NO]],
  ['no q₀', steady({ 'omitted.term': ['u1^3', '0'] }), [NO, 'pass', NO]],
  ['χ past (1.5)', steady({ 'nudging.chi': 80 }), [NO, 'pass', NO]],
  ['a uniform stream that the model reaches in one step', marching(uniform), ['pass', 'pass', NO]],
  ['the same by BDF2', marching({ ...uniform, scheme: 'bdf2' }), ['pass', 'pass', NO]],
  ['the same from a start with a source', marching({ ...uniform, initial: ['x', 'y'] }), ['pass', 'pass', NO]],
  ['a fluid at rest under a pressure', steady(atRest), ['pass', 'pass', NO]],
  [
    'a truth that the mesh does not resolve',
    builtInCase('thin-layer'),
    [expect.not.stringMatching('pass'), 'inconclusive', NO],
  ],
  [
    'a χ at which rounding rules',
    steady({ 'nudging.chi': 1e12, 'nudging.cells': { square: 4 } }),
    ['inconclusive', 'inconclusive', NO],
  ],
  ['sensors', builtInCase('sensors'), [NO, NO, NO]],
  ['no nudging', steady({ 'nudging.chi': 0 }), [NO, NO, NO]],
  [
    'too long a time step',
    marching({ 'nudging.chi': 1e4, 'nudging.cells': 'full' }),
    ['inconclusive', 'inconclusive', 'pass'],
  ],
])('verdicts with %s', (_, flowCase, expected) => expect(verdicts(flowCase)).toEqual(expected));

test('the allowance for rounding does not depend on the unit of length', () => {
  const [small, large] = [1e-3, 1e6].map((width) => {
    const { points, ...square } = boxMesh(2, 3);
    const mesh = gmshFile({ ...square, points: points.map((x) => width * x) });
    const truth = { velocity: ['0', '0'], pressure: `x*y/${width}^2` };
    const [level] = twinOf(steady({ mesh, truth, viscosity: width, nudging: { chi: 30 / width } })).levels;
    expect(level.error).toBeLessThan(level.noise);
    return level.noise / width;
  });
  expect(small / large).toBeCloseTo(1, 3);
});

test('old factors that stall just short of the tolerance are replaced', () => {
  const stiff = rotatingFlow(3, 2, {
    scheme: 'cnle',
    viscosity: 1e-3,
    time: { end: 100, steps: 5 },
    truth: { velocity: ['t*(sin(pi*x)^2*sin(2*pi*y))', 't*(-sin(2*pi*x)*sin(pi*y)^2)', '0'] },
    omitted: { omega: 1e4, term: ['1', 'x', '0'] },
    'nudging.chi': 1e8,
  });
  expect(identityMeasure([twinOf(stiff)]).holds).toBe(true);
});

test('the counterexample’s regime is not claimed for the printed bound', () => {
  const slow = { viscosity: 0.01, 'truth.velocity': vortex(2, '1e-4'), 'omitted.omega': 0.01, 'nudging.chi': 0.1 };
  const { hypotheses } = evaluateBounds(marching(slow)).theorems[0];
  expect(hypotheses.filter(({ holds }) => !holds).map(({ name }) => name)).toEqual(['The further condition of F5']);
});

test('cells that admit no χ name an H that would', () => {
  const { admitted } = evaluateBounds(steady({ 'omitted.omega': 100 }));
  expect(admitted).toMatchObject({ exists: false, statement: expect.stringContaining('n = 5') });
  expect(evaluateBounds(rotatingFlow(2, 5, { 'omitted.omega': 100 })).admitted.exists).toBe(true);
});

test('a solver that observes other cells fails, even where the theorem does not apply', () => {
  const twin = followTwin({ ...twinSetting(steady()), cells: 'full' });
  const hypotheses = [{ name: 'A4', holds: false, evidence: '' }];
  expect(concludeTwins([twin], { summary: '', hypotheses, measures: [sharpMeasure([twin])] }).verdict).toBe('fail');
});

test('other equations are refused', () => {
  expect(() => evaluateBounds(builtInCase('double-pane'))).toThrow(/cavity: .*temperature/);
  expect(() => evaluateBounds(steady({ pressurePenalty: 1e-8 }))).toThrow(/pressurePenalty=0/);
});

test('an adaptive run needs q₀, and reports the H that its χ needs', () => {
  const adaptive = steady({ 'nudging.chi': 'adaptive' });
  expect(() => solveCase(withSettings(adaptive, { 'omitted.term': ['u1^3', '0'] }))).toThrow(/omitted\.lipschitz/);
  expect(solveCase(adaptive)).not.toHaveProperty('neededH');
  const { largestChi, neededH } = solveCase(withSettings(adaptive, { 'omitted.omega': 100 }));
  expect(2 * (neededH / (Math.PI * Math.SQRT2)) ** 2 * largestChi).toBeCloseTo(1, 9);
});
