import { expect, test } from 'vitest';
import { solveFlow } from '../../../solver/flow/solve.js';
import { range } from '../../../solver/linalg/vector.js';
import { Workspace } from '../../../solver/linalg/workspace.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { withChi } from './cavity/twins.js';
import { builtInCase, parseCase, withSettings } from './load.js';
import { solveCaseInDetail, sweepFigures } from './detail.js';
import { gmshFile } from './mesh.testkit.js';
import { problemOf } from './problem.js';
import { solveCase } from './solve.js';

const solve = (name, settings) => solveCase(withSettings(builtInCase(name), settings));
const ELEMENTS = ['scott-vogelius', 'taylor-hood'];
const QUADRATIC = {
  mesh: { square: 4, grading: 0.3 },
  scheme: 'steady',
  viscosity: 0.1,
  truth: { velocity: ['x^2 + y^2', '-2*x*y + x^2'], pressure: 'x - 2*y' },
  nudging: { chi: 5, cells: { square: 3 } },
};
const solveQuadratic = (changes) => solveCase(parseCase({ ...QUADRATIC, ...changes }, 'test'));
const worst = ({ errorL2, errorH1, errorPressure }) => Math.max(errorL2, errorH1, errorPressure);

/** A square of 5 × 5 without its middle, with every other triangle turned over. */
function holedMesh() {
  const square = boxMesh(2, 5);
  const triangles = range(50)
    .filter((c) => c >> 1 !== 12)
    .map((c) => [...square.cells.subarray(3 * c, 3 * c + 3)])
    .flatMap((corners, c) => (c % 2 ? corners : corners.reverse()));
  return gmshFile({ ...square, cells: Int32Array.from(triangles) });
}

/** The cube in n³ boxes of five tetrahedra. Some in its corners have every node on the boundary. */
function fiveTetrahedra(n) {
  const pointOf = (position) => position.reduce((sum, i, axis) => sum + i * (n + 1) ** axis, 0);
  const cells = range(n ** 3).flatMap((box) => {
    const origin = range(3).map((axis) => Math.floor(box / n ** axis) % n);
    // Mirrored in every other box, so that the faces match.
    const corner = (bits) => pointOf(origin.map((i, axis) => i + (((bits >> axis) ^ i) & 1)));
    return [1, 2, 4, 7, ...[0, 3, 5, 6].flatMap((tip) => [tip, tip ^ 1, tip ^ 2, tip ^ 4])].map(corner);
  });
  return gmshFile({ ...boxMesh(3, n), cells: Int32Array.from(cells) });
}

test('a corner whose pressure no velocity feels is solved, and its pressure still converges', () => {
  const truth = { velocity: ['y^2 + x', 'z^2 - y', 'x*y'], pressure: 'x - 2*y + 3*z' };
  const [coarse, fine] = [2, 4].map((n) => solveQuadratic({ mesh: fiveTetrahedra(n), truth, nudging: {} }));
  expect(Math.max(coarse.errorH1, fine.errorH1)).toBeLessThan(1e-11);
  expect(Math.log2(coarse.errorPressure / fine.errorPressure)).toBeGreaterThan(2);
});

test('a χ whose rounding would swamp the viscous term is refused, unless all is observed', () => {
  const errorAt = (chi, cells) => solveQuadratic({ nudging: { chi, cells } }).errorL2;
  expect(errorAt(7e12, { square: 2 })).toBeLessThan(1e-3);
  expect(() => errorAt(1e16, { square: 2 })).toThrow(/nudging\.chi: χ = 1e16 is past the limit of 8e12/);
  const adaptive = { omitted: { omega: 1e15, term: ['u1', 'u2'] }, nudging: { chi: 'adaptive', cells: { square: 2 } } };
  expect(() => solveQuadratic(adaptive)).toThrow(/the adaptive χ = 2e15 is past the limit/);
  expect(errorAt(1e16, 'full')).toBeLessThan(1e-12);
});

test.each(ELEMENTS)('%s reproduces a quadratic flow and its pressure, around a hole too', (element) => {
  expect(worst(solveQuadratic({ element }))).toBeLessThan(1e-11);
  expect(worst(solveQuadratic({ element, mesh: holedMesh() }))).toBeLessThan(1e-11);
  for (const chi of [0, 1e8])
    expect(solveQuadratic({ element, nudging: { chi, cells: { square: 2 } } }).errorL2).toBeLessThan(1e-7);
});

test('the condensed Scott–Vogelius solution is the uncondensed one', () => {
  const [condensed, whole] = [0, 1e-300].map((pressurePenalty) =>
    solve('cold-start', { 'mesh.square': 4, pressurePenalty }),
  );
  for (const name of ['errorL2', 'errorH1', 'errorPressure']) expect(condensed[name] / whole[name]).toBeCloseTo(1, 9);
});

test('a net boundary flux is spread evenly', () => {
  // On this mesh Simpson's rule gives ∫ 5y⁴ = 1 + 1/384 out at x = 1, against 1 in at y = 1.
  const { divergenceL2 } = solveQuadratic({ mesh: { square: 2 }, truth: { velocity: ['5*x*y^4', '-y^5'] } });
  expect(divergenceL2 * 384).toBeCloseTo(1, 9);
});

test.each(['steady', 'bdf2', 'cnle'])('a twin with a nonlinear omitted term finds the truth (%s)', (scheme) => {
  // Full observation with a huge χ copies the discrete truth, which is the quadratic flow itself.
  const omitted = { omega: 3, term: ['u1*sqrt(u1^2 + u2^2)', 'u2^3 + x'] };
  const changes = { scheme, omitted, time: { end: 0.3, steps: 3 }, nudging: { chi: 2, cells: 'full' } };
  const [twin, plain] = [true, false].map((twin) => solveQuadratic({ ...changes, twin }));
  expect(plain.errorL2).toBeGreaterThan(1e-3);
  expect(twin.errorL2 / plain.errorL2).toBeCloseTo(1, 8);
});

test('an initial field is projected: a gradient starts like rest', () => {
  const [rest, gradient] = [
    ['0', '0'],
    ['2*x', '3*y^2'],
  ].map((initial) => solve('cold-start', { 'mesh.square': 4, initial }).errorL2);
  expect(gradient / rest).toBeCloseTo(1, 9);
});

test('a result does not depend on what was solved before it', () => {
  const run = (steps) => solve('table1', { 'mesh.square': 4, 'nudging.cells.square': 2, 'time.steps': steps });
  const first = run(8);
  run(3);
  expect(run(8)).toEqual(first);
  solve('space-order-cube', { 'mesh.cube': 2 });
  expect(run(8)).toEqual(first);
  const used = Workspace.take();
  used.numbers(used.allocate(1e6), 1e6).fill(NaN);
  used.release();
  expect(run(8)).toEqual(first);
});

test('the unnudged cavity in a figure is the one that a run with χ = 0 finds', () => {
  const { problem } = problemOf(withSettings(builtInCase('double-pane'), { 'mesh.square': 4 }));
  const unnudged = solveFlow({ ...problem, chi: 0 }).model;
  const shown = withChi(problem, solveFlow(problem), 0).model;
  expect(shown).toEqual(unnudged);
});

test('a singular system, a NaN and a lost steady state are errors that say where', () => {
  expect(() => solve('time-order', { element: 'taylor-hood', 'mesh.square': 1 })).toThrow(
    /step 1, .*singular.*pressure/,
  );
  const omitted = { omega: 1, term: ['sqrt(u1 - 0.1)', '0'] };
  expect(() => solve('time-order', { omitted })).toThrow(/NaN|not finite|not a number/);
  expect(() => solve('double-pane', { 'mesh.square': 4, 'cavity.rayleigh': 1e12 })).toThrow(
    /last one reached was Ra = \d.*Try/,
  );
  expect(() => solve('double-pane', { element: 'taylor-hood', 'mesh.square': 4, 'cavity.rayleigh': 1e12 })).toThrow(
    /Try .*less mesh\.grading/,
  );
});

test('every step is in the history, with the final measurements last', () => {
  const { history, measurements, fields } = solveCaseInDetail(
    withSettings(builtInCase('cold-start'), { 'mesh.square': 4 }),
  );
  const last = Object.fromEntries(history.columns.map((name, k) => [name, history.rows[20][k]]));
  expect(history.rows).toHaveLength(21);
  expect(last).toMatchObject({
    t: 0.5,
    chi: 10,
    errorL2: measurements.errorL2,
    modelErrorIndicator: measurements.modelErrorIndicator,
  });
  expect(fields.cells).toHaveLength(4 * 4 * 2 * 3 * 6);
});

test('the indicator and the written fields are those of the solution', () => {
  const omitted = { omega: -2, term: ['0', '0*u1 + x'] };
  expect(solveQuadratic({ omitted }).modelErrorIndicator).toBeCloseTo(2 / Math.sqrt(3), 12);
  const { points, fields } = solveCaseInDetail(parseCase(QUADRATIC, 'test')).fields;
  const named = Object.fromEntries(fields.map(({ name, values }) => [name, values]));
  for (let node = 0; node < points.length / 2; node++) {
    const [x, y] = [points[2 * node], points[2 * node + 1]];
    expect(named.velocity[2 * node + 1]).toBeCloseTo(x * x - 2 * x * y, 10);
    expect(named.pressure[node]).toBeCloseTo(x - 2 * y + 0.5, 10);
  }
});

test('the indicator holds a wrong viscosity, and its sum with the omitted term', () => {
  // The quadratic truth has Δu = (4, 2). That is a gradient, so the model is exact in spite of δ.
  const omitted = { viscosity: 0.5, omega: 3, term: ['1', '0'] };
  for (const element of ['scott-vogelius', 'taylor-hood']) {
    const indicator = (keys) => solveQuadratic({ element, omitted: keys }).modelErrorIndicator;
    expect(indicator({ viscosity: -0.05 })).toBeCloseTo(0.05 * Math.hypot(4, 2), 9);
    expect(indicator(omitted)).toBeCloseTo(Math.hypot(3 - 0.5 * 4, 0.5 * 2), 9);
  }
  // Here Δu = −(4 cos 2y, 9 sin 3z, cos x), which no element holds.
  const squares = 16 * (1 / 2 + Math.sin(4) / 8) + 81 * (1 / 2 - Math.sin(6) / 12) + (1 / 2 + Math.sin(2) / 4);
  const truth = { velocity: ['cos(2*y)', 'sin(3*z)', 'cos(x)'] };
  const [coarse, fine] = [2, 4].map((cube) => {
    const { modelErrorIndicator } = solveQuadratic({
      mesh: { cube },
      viscosity: 1,
      truth,
      nudging: {},
      omitted: { viscosity: 1e-6 },
    });
    return Math.abs(modelErrorIndicator / (1e-6 * Math.sqrt(squares)) - 1);
  });
  // Second derivatives of quadratics are of order 1.
  expect(fine).toBeLessThan(Math.min(0.03, coarse / 2));
});

test('a sweep over χ draws the truth, the unnudged model and each χ', () => {
  const cases = [0, 100].map((chi) =>
    withSettings(builtInCase('double-pane'), { 'mesh.square': 6, 'nudging.chi': chi }),
  );
  const details = cases.map(solveCaseInDetail);
  const figures = sweepFigures(
    cases,
    details.map(({ views }) => views),
    [],
  );
  expect(figures.streamlines.panels.map(({ label }) => label)).toEqual(['truth', 'unnudged (χ = 0)', 'χ = 10²']);
  const { wallNusselt } = details[0].views[1];
  const mean = wallNusselt.reduce((sum, [, value]) => sum + value, 0) / wallNusselt.length;
  expect(mean / details[0].measurements.nusselt).toBeCloseTo(1, 0.5);
  expect(sweepFigures([cases[0], withSettings(cases[1], { 'cavity.rayleigh': 1e3 })], [details[0].views], [])).toEqual(
    {},
  );
});
