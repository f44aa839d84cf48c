// Random vector fields, as formulas and as nodal values.
import fc from 'fast-check';
import type { Space } from '../../../solver/fem/space.js';
import { COORDINATES, parseFormula, type Expr } from '../../../solver/formula/index.js';
import { range } from '../../../solver/linalg/vector.js';
import { noise, variants } from './numbers.js';

export const formulasOf = (...texts: string[]): Expr[] =>
  texts.map((text) => parseFormula(text, [...COORDINATES, 't']));

/**
 * A field of degree 4 in space, which the least quadrature that the method allows integrates exactly against a
 * quadratic. It changes by about its own size in the time `period`.
 */
export function polynomialField(dim: number, size: number, period: number, random: () => number): Expr[] {
  const wave = (): string => `cos((${(1.5 + random()) / period})*t + (${3 * random()}))`;
  const ramp = (): string => COORDINATES.slice(0, dim).map((name) => `(${random()})*${name}`).join(' + '); // prettier-ignore
  return formulasOf(...range(dim).map(() => `${size}*((${ramp()} + ${wave()}/2)^4 + ${wave()}*(${ramp()} + 0.5))`));
}

export interface FieldRecipe {
  /** One long wave, one narrow bump, or independent values at the nodes. */
  kind: 'smooth' | 'bump' | 'rough';
  variant: number;
}

export const fieldRecipes: fc.Arbitrary<FieldRecipe> = fc.record(
  { kind: fc.constantFrom('smooth', 'bump', 'rough'), variant: variants },
  { noNullPrototype: true },
);

/** The nodal values of a vector field, given one component at a time. */
export function atNodes(space: Space, component: (axis: number) => (x: number[]) => number): Float64Array {
  const nodes = range(space.nodes.count).map((node) => space.coordinates.map((along) => along[node]));
  return Float64Array.from(range(space.dim).flatMap((axis) => nodes.map(component(axis))));
}

export const withoutSlip = (space: Space, field: Float64Array): Float64Array =>
  field.map((value, i) => (space.onBoundary[i % space.nodes.count] ? 0 : value));

/** A discrete velocity with values of about `size`. It does not vanish on the boundary. */
export function buildField(space: Space, { kind, variant }: FieldRecipe, size = 1): Float64Array {
  const random = noise(variant);
  return atNodes(space, () => {
    if (kind === 'rough') return () => size * random();
    const [direction, phase] = [range(space.dim).map(random), 3 * random()];
    if (kind === 'smooth') return (x) => size * Math.cos(x.reduce((sum, s, i) => sum + 5 * direction[i] * s, phase));
    return (x) => size / (1 + 30 * x.reduce((sum, s, i) => sum + (s - 0.5 - direction[i] / 4) ** 2, 0)) ** 2;
  });
}
