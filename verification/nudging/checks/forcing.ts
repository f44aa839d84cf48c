// The truth and its forcing come from one parser and one evaluator, so a mistake there can cancel in every order.
// Here they meet functions written in plain arithmetic, and differences in place of derivatives.
import { interpolant } from '../../../solver/fem/formula-fields.js';
import { Space } from '../../../solver/fem/space.js';
import {
  COORDINATES,
  differentiate,
  navierStokesForcing,
  parseFormula,
  type Expr,
} from '../../../solver/formula/index.js';
import { range } from '../../../solver/linalg/vector.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Check } from '../../core/check.js';
import { atMost, conclude } from '../../judge/measure.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { formulaTrees, formulaTrial, REWRITTEN } from '../oracle/formulas.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';

type Field = (x: number, y: number, z: number, t: number) => number;
type Sample = [text: string, plain: Field];

const { sin, cos, tan, exp, log, sqrt, abs, PI } = Math;
const VARIABLES = [...COORDINATES, 't'];
const TIME = 0.7;
const STEP = 1 / 256;
/** Sixth-order differences leave STEP⁶ times a seventh derivative, and ε/STEP² of rounding: under 1e-9 here. */
const TOLERANCE = 1e-8;

const SAMPLES: Sample[] = [
  ['-x^2 + 2^-y - (2+z)^t^2', (x, y, z, t) => -(x ** 2) + 2 ** -y - (2 + z) ** (t ** 2)],
  ['1 - x - y/2/(1+z)*t', (x, y, z, t) => 1 - x - (y / 2 / (1 + z)) * t],
  ['(x - 2*t)^3/(2+t)^2 + (1+y)^-5', (x, y, _, t) => (x - 2 * t) ** 3 / (2 + t) ** 2 + (1 + y) ** -5],
  ['sin(pi*x - 2*t)*cos(y + t) + cos(z*t)', (x, y, z, t) => sin(PI * x - 2 * t) * cos(y + t) + cos(z * t)],
  ['tan(x*t) + exp(y - t^2)', (x, y, _, t) => tan(x * t) + exp(y - t * t)],
  ['log(2 + x*y)*sqrt(1 + z + t) + log10(1+x)', (x, y, z, t) => log(2 + x * y) * sqrt(1 + z + t) + Math.log10(1 + x)],
  ['asin(x/2) + acos(y*t/2) + atan(2*z)', (x, y, z, t) => Math.asin(x / 2) + Math.acos((y * t) / 2) + Math.atan(2 * z)],
  ['sinh(x*t) + cosh(2*y) + tanh(z - t)', (x, y, z, t) => Math.sinh(x * t) + Math.cosh(2 * y) + Math.tanh(z - t)],
  ['asinh(2*x) + acosh(2 + y) + atanh(z/2)', (x, y, z) => Math.asinh(2 * x) + Math.acosh(2 + y) + Math.atanh(z / 2)],
  ['atan2(y + t, x - 2) + abs(z - 0.4)', (x, y, z, t) => Math.atan2(y + t, x - 2) + abs(z - 0.4)],
];

/** ∂f along an axis, by central differences of order 6. */
const derivative =
  (f: Field, axis: number): Field =>
  (...point) => {
    const shifted = (k: number): number => f(...(point.with(axis, point[axis] + k * STEP) as typeof point));
    return [45, -9, 1].reduce((sum, weight, k) => sum + weight * (shifted(k + 1) - shifted(-k - 1)), 0) / (60 * STEP);
  };

/** The largest difference at the nodes of a mesh, relative to the largest value. The formula takes the solver's route. */
function gap(space: Space, formula: Expr, plain: Field): number {
  const [x, y, z] = space.coordinates;
  const expected = x.map((_, node) => plain(x[node], y[node], z[node], TIME));
  const differences = interpolant(space, [formula])(TIME).map((value, node) => abs(value - expected[node]));
  return Math.max(...differences) / Math.max(1, ...expected.map(abs));
}

const cube = (): Space => new Space(boxMesh(3, 2), 'taylor-hood');

function derivatives(): Outcome {
  const space = cube();
  const rows = SAMPLES.map(([text, plain]): [string, number, number] => {
    const formula = parseFormula(text, VARIABLES);
    const derivativeErrors = VARIABLES.map((name, axis) =>
      gap(space, differentiate(formula, name), derivative(plain, axis)),
    );
    return [text, gap(space, formula, plain), Math.max(...derivativeErrors)];
  });
  return conclude({
    summary: `${rows.length} formulas and their derivatives agree with plain arithmetic to ${brief(Math.max(...rows.map(([, ...gaps]) => Math.max(...gaps))), 2)}.`,
    measures: rows.flatMap(([text, value, derivativeError]) => [
      atMost(`error in the value of ${text}`, value, 1e-13, { noisy: true }),
      atMost(`error in the derivatives of ${text}`, derivativeError, TOLERANCE, { noisy: true }),
    ]),
    tables: [{ title: 'Largest relative differences', columns: ['formula', 'value', 'derivatives'], rows }],
  });
}

function momentum(): Outcome {
  const [viscosity, omega] = [0.3, -1.7];
  const samples = SAMPLES.slice(3, 7);
  const [u1, u2, u3, p] = samples.map(([, plain]) => plain);
  const u = [u1, u2, u3];
  const omitted: Sample[] = [
    ['-y*u2', (...at) => -at[1] * u2(...at)],
    ['u1*u3', (...at) => u1(...at) * u3(...at)],
    ['t + u2^2', (...at) => at[3] + u2(...at) ** 2],
  ];
  const parse = ([text]: Sample): Expr => parseFormula(text, [...VARIABLES, 'u1', 'u2', 'u3']);
  const formulas = samples.map(parse);
  const forcing = navierStokesForcing({
    velocity: formulas.slice(0, 3),
    pressure: formulas[3],
    viscosity,
    omega,
    omitted: omitted.map(parse),
  });
  const space = cube();
  const gaps = u.map((own, i) =>
    gap(space, forcing[i], (...at) => {
      const transport = range(3).map(
        (j) => u[j](...at) * derivative(own, j)(...at) - viscosity * derivative(derivative(own, j), j)(...at),
      );
      return transport.reduce(
        (sum, term) => sum + term,
        derivative(own, 3)(...at) + derivative(p, i)(...at) + omega * omitted[i][1](...at),
      );
    }),
  );
  return conclude({
    summary: `The symbolic forcing agrees with differences to ${brief(Math.max(...gaps), 2)}.`,
    measures: gaps.map((value, i) => atMost(`error in component ${i + 1} of f`, value, TOLERANCE, { noisy: true })),
  });
}

export const forcing: Check = {
  id: 'forcing',
  title: 'The manufactured forcing',
  claim:
    'Formulas mean what they say, and the forcing that is derived from them is that of equation (1.1). A mistake that the truth and the forcing shared would leave every order intact.',
  formula: String.raw`f = u_t + u\cdot\nabla u - \nu\Delta u + \nabla p + \omega R(u)`,
  hint: 'A wrong value is in parsing or evaluation; a right value with a wrong derivative is a differentiation rule; if both are right, a term of f is wrong.',
  parts: ({ full }) => [
    {
      name: 'formulas',
      title: 'Values and derivatives of every function',
      cost: 0.1,
      computes: true,
      run: derivatives,
    },
    {
      name: 'random',
      title: 'Random formulas, against an evaluator that does not simplify',
      cost: full ? 10 : 1,
      computes: true,
      run: ({ seed }) =>
        propertyOutcome(
          checkProperty(formulaTrees, formulaTrial(), { seed, runs: full ? 20_000 : 2000, examples: REWRITTEN }),
        ),
    },
    { name: 'momentum', title: 'Every term of the momentum equation', cost: 0.1, computes: true, run: momentum },
  ],
};
