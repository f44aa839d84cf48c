import { interpolant, loadOf } from '../../../solver/fem/formula-fields.js';
import { dualNorm } from '../../../solver/fem/poisson.js';
import { Space } from '../../../solver/fem/space.js';
import { COORDINATES, parseFormula } from '../../../solver/formula/index.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Check, Part } from '../../core/check.js';
import { parseCase } from '../case/load.js';
import { conclude, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { measure } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';

/**
 * The model is a given quadratic, with no pressure. The squares of its measurements are integrals of
 * monomials, worked out by hand: ∫ xᵃyᵇzᶜ = 1/((a + 1)(b + 1)(c + 1)).
 */
const SQUARE = {
  mesh: { square: 1 },
  truth: { velocity: ['t*y^4', '2*t*x^4'], pressure: 't*x^4' },
  modelVelocity: ['x^2', '3*y'],
  omitted: { omega: -2, term: ['y*u2', 'u1'] },
  squares: {
    errorL2: 1 / 9 - 2 / 15 + 1 / 5 + (4 / 9 - 6 / 5 + 3),
    errorH1: 16 / 7 + 4 / 3 + (64 / 7 + 9),
    errorPressure: 1 / 9 - 1 / 25,
    divergenceL2: 4 / 3 + 6 + 9,
    modelErrorIndicator: 4 * (9 / 5 + 1 / 5),
  },
};
const CUBE = {
  mesh: { cube: 1 },
  truth: { velocity: ['t*y^4', '2*t*z^4', '3*t*x^4'], pressure: 't*z^4' },
  modelVelocity: ['0', '3*y', 'z^2'],
  omitted: { omega: 3, term: ['u2', '0', 'x*u3'] },
  squares: {
    errorL2: 1 / 9 + (4 / 9 - 6 / 5 + 3) + (1 - 2 / 5 + 1 / 5),
    errorH1: 16 / 7 + (64 / 7 + 9) + (144 / 7 + 4 / 3),
    errorPressure: 1 / 9 - 1 / 25,
    divergenceL2: 9 + 6 + 4 / 3,
    modelErrorIndicator: 9 * (3 + 1 / 15),
  },
};

function measureKnownFields(
  { squares, modelVelocity, ...keys }: typeof SQUARE | typeof CUBE,
  element: string,
): Outcome {
  const run = problemOf(
    parseCase({ ...keys, element, viscosity: 1, scheme: 'bdf2', time: { end: 1, steps: 1 } }, 'norms'),
  );
  const { space } = run.problem;
  const model = interpolant(
    space,
    modelVelocity.map((text) => parseFormula(text, COORDINATES)),
  )(0);
  const pressure = new Float64Array(space.pressure.count);
  const measured = measure(run, { step: 1, time: 1, chi: 0, model, pressure, pressureTime: 1, iterations: [] });
  const rows = Object.entries(squares).map(([name, square]): [string, number, number] => [
    name,
    measured[name],
    Math.sqrt(square),
  ]);
  const measures = rows.map(([name, value, exact]) => within(name, value, exact, 1e-12 * exact));
  return conclude({
    summary: `All ${rows.length} norms are exact to ${brief(Math.max(...rows.map(([, value, exact]) => Math.abs(value / exact - 1))), 2)}.`,
    measures,
    tables: [{ title: 'Norms of known fields', columns: ['norm', 'measured', 'exact'], rows }],
  });
}

/** An eigenfunction of −Δ with eigenvalue λ has ‖f‖₋₁² = ‖f‖²/λ, and the discrete norm misses that by O(h⁴). */
function measureDualNorm(): Outcome {
  const space = new Space(boxMesh(2, 16), 'taylor-hood');
  const f = ['sin(pi*x)*sin(pi*y)', '2*sin(2*pi*x)*sin(pi*y)'].map((text) => parseFormula(text, COORDINATES));
  const exact = Math.sqrt(1 / 8 + 1 / 5) / Math.PI;
  const value = dualNorm(space, loadOf(space, f)(0));
  return conclude({
    summary: `‖f‖₋₁ is ${brief(value, 6)}, against ${brief(exact, 6)}.`,
    measures: [within('‖f‖₋₁', value, exact, 1e-4 * exact)],
    hint: 'The dual norm of Theorems 4.1, 4.2 and 5.1 is wrong: it skips a component, or its Poisson solve has other boundary values.',
  });
}

const part = (name: string, title: string, fields: typeof SQUARE | typeof CUBE, element: string): Part => ({
  name,
  title,
  cost: 0.05,
  computes: true,
  run: () => measureKnownFields(fields, element),
});

export const norms: Check = {
  id: 'norms',
  title: 'The error norms',
  claim:
    'On fields whose errors are polynomials of degree 4, each reported norm has its exact value. A norm that skipped a component or a factor would still converge at the right order.',
  formula: String.raw`\|e\|^2 = \sum_i \int_\Omega e_i^2, \qquad \|\nabla e\|^2 = \sum_{i,j} \int_\Omega (\partial_j e_i)^2`,
  hint: 'The measuring is wrong, whatever the solver does: a norm skips a component or a weight, or its quadrature is under degree 8.',
  parts: () => [
    part('scott-vogelius', 'Scott–Vogelius in 2D', SQUARE, 'scott-vogelius'),
    part('taylor-hood', 'Taylor–Hood in 2D', SQUARE, 'taylor-hood'),
    part('cube', 'Taylor–Hood in 3D', CUBE, 'taylor-hood'),
    { name: 'dual', title: 'The dual norm of the forcing', cost: 0.05, computes: true, run: measureDualNorm },
  ],
};
