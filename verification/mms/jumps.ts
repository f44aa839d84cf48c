// Where something that is differentiated jumps, its derivative has a surface term, [a] n δ, which no forcing holds.
import { apply } from '../../solver/formula/algebra.js';
import { isRelation, isStep, subexpressions } from '../../solver/formula/expr.js';
import { add, differentiate, evaluate, type Expr, multiply, subtract, variable } from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import { brief } from '../core/format-number.js';
import { INVERSE_RADIUS, totalDerivative } from './derivative.js';
import { componentsOf, type Tensor } from './manufactured.js';

type Point = Record<string, number>;

const AXES = [...'xyzt'];
/** The domain is not known, so surfaces are sought in these boxes in turn. */
const BOXES = [
  [0, 1],
  [-1, 1],
  [0, 10],
  [-10, 10],
  [0, 0.01],
  [-1000, 1000],
  [0, 1e6],
];
const LINES = 24;
const POINTS_ON_A_SURFACE = 4;
const MAX_SURFACES = 32;
/** A jump below this share of the values nearby is rounding, as in constants that were matched by hand. */
const SMALL = 1e-6;

/** A δ counts as 0 unless it is given, and a parameter as a number of no symmetry. */
function valueAt(expr: Expr, point: Point): number {
  const others = expr.names.map((name) => [name, name.startsWith('δ') ? 0 : 0.37]);
  return evaluate(expr, { ...Object.fromEntries(others), [INVERSE_RADIUS]: 1 / point.x, ...point });
}

/** Where a step changes along lines through a box: the points just before and after, and two a little further off. */
function crossings(step: Expr): Point[][] {
  const found: Point[][] = [];
  for (const [low, high] of BOXES) {
    const corner = (k: number): number[] =>
      [2, 3, 5, 7].map((prime) => low + (high - low) * ((k * Math.sqrt(prime)) % 1));
    for (let line = 1; line <= LINES && found.length < POINTS_ON_A_SURFACE; line++) {
      const [from, to] = [corner(line), corner(line * line + 30)];
      const along = (s: number): Point =>
        Object.fromEntries(AXES.map((axis, k) => [axis, from[k] + s * (to[k] - from[k])]));
      const start = valueAt(step, along(0));
      if (!(Math.abs(valueAt(step, along(1)) - start) > 0)) continue;
      let [a, b] = [0, 1];
      while (b - a > 1e-12) {
        if (valueAt(step, along((a + b) / 2)) === start) a = (a + b) / 2;
        else b = (a + b) / 2;
      }
      found.push([a - 1e-12, b + 1e-12, a - 0.01, b + 0.01].map(along));
    }
    if (found.length > 0) break;
  }
  return found;
}

function jumpOf(expr: Expr, crossing: Point[]): number {
  const values = crossing.map((point) => valueAt(expr, point));
  const jump = values[1] - values[0];
  return Math.abs(jump) > SMALL * Math.max(...values.filter(Number.isFinite).map(Math.abs)) ? jump : 0;
}

const stepsIn = (exprs: Expr[]): Expr[] =>
  subexpressions(exprs).filter(
    ({ op, names }) => isStep(op) && op !== '==' && names.some((name) => AXES.includes(name)),
  );

/**
 * `forcingWith` reads the equation with another derivative. Ours adds an unknown δ for each surface term, so that terms
 * which cancel are seen to: those of a flux whose normal part is continuous, or of a shock at its right speed.
 */
export function jumpWarnings(forcingWith: (derivative: typeof totalDerivative) => Tensor): string[] {
  const sources: { expr: Expr; axis: string }[] = [];
  // With this weight, the derivative of a surface term does not vanish.
  const weight = apply('exp', apply('atan', add(...AXES.map(variable))));
  let rows: Expr[];
  try {
    rows = componentsOf(
      forcingWith((expr, axis) => {
        const regular = totalDerivative(expr, axis);
        if (stepsIn([expr]).length === 0) return regular;
        return add(regular, multiply(variable(`δ${sources.push({ expr, axis }) - 1}`), weight));
      }),
    ).map(([, row]) => row);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return ['The formulas are too long to tell whether a flux jumps.'];
  }
  const used = [...sources.entries()].filter(([k]) => rows.some(({ names }) => names.includes(`δ${k}`)));
  for (const step of stepsIn(used.map(([, { expr }]) => expr)).slice(0, MAX_SURFACES)) {
    const level = isRelation(step.op) ? subtract(step.args[0], step.args[1]) : step.args[0];
    for (const crossing of crossings(step)) {
      const at = crossing[1];
      const deltas = used.map(([k, { expr, axis }]) => ({
        name: `δ${k}`,
        size: jumpOf(expr, crossing) * valueAt(differentiate(level, axis), at),
      }));
      const lacksTerm = (row: Expr): boolean => {
        const parts = deltas.map(({ name, size }) => size && size * valueAt(differentiate(row, name), at));
        return Math.abs(parts.reduce((a, b) => a + b, 0)) > SMALL * parts.reduce((a, b) => a + Math.abs(b), 0);
      };
      if (!rows.some(lacksTerm)) continue;
      const place = AXES.filter((axis) => level.names.includes(axis)).map(
        (axis) => `${axis} = ${brief(Number(at[axis].toFixed(8)), 4)}`,
      );
      return [
        `A flux, or something else that is differentiated, has a jump at ${place.join(', ')}. If that is inside the domain, the forcing lacks a surface term, and a right solver will not converge to this solution. Choose one whose value and normal flux are continuous there.`,
      ];
    }
  }
  return [];
}
