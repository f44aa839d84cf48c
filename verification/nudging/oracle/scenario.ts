// A random case, over every documented key, as plain numbers and polynomials. Nothing here comes from the solver.
import fc from 'fast-check';
import { noise, variants } from '../random/numbers.js';
import { drawPolynomial, drawSolenoidal, type Polynomial } from './polynomials.js';

const oneOf = fc.constantFrom;

/** Each key shrinks towards its first value. Keys that do not go with the others are dropped by `scenarioOf`. */
export const recipes = fc.record(
  {
    source: oneOf(
      'formula',
      'formula twin',
      'formula',
      'formula twin',
      'plain',
      'plain twin',
      'plain twin',
      'data',
      'cavity',
    ),
    scheme: oneOf('steady', 'bdf2', 'cnle', 'bdf2', 'cnle'),
    mesh: oneOf('box', 'graded', 'file', 'file'),
    fine: fc.boolean(),
    observed: oneOf('nothing', 'full', 'same cells', 'one box', 'two boxes', 'sensors', 'sensors', 'adaptive'),
    sample: oneOf('midpoint', 'average'),
    truth: oneOf('moving', 'moving', 'waking', 'at rest'),
    omitted: oneOf('none', 'linear', 'affine', 'quadratic'),
    initial: fc.boolean(),
    outflow: oneOf(false, false, true),
    wrongViscosity: oneOf(false, false, true),
    penalty: oneOf(false, false, false, true),
    noise: oneOf(false, false, true),
    spinUp: fc.boolean(),
    iterative: fc.boolean(),
    variant: variants,
  },
  { noNullPrototype: true },
);
export type Recipe = typeof recipes extends fc.Arbitrary<infer T> ? T : never;

export interface PlainMesh {
  points: number[][];
  cells: number[][];
}

/** As documented: d! simplices around the main diagonal of each box. */
export function plainBox(dim: number, n: number, grading = 0): PlainMesh {
  const indices = Array.from({ length: (n + 1) ** dim }, (_, k) =>
    Array.from({ length: dim }, (_, axis) => Math.floor(k / (n + 1) ** axis) % (n + 1)),
  );
  const walks = dim === 2 ? ['01', '10'] : ['012', '021', '102', '120', '201', '210'];
  return {
    points: indices.map((index) =>
      index.map((i) => (i % n === 0 ? i / n : i / n - (grading * Math.sin((2 * Math.PI * i) / n)) / (2 * Math.PI))),
    ),
    cells: indices.flatMap((index, first) =>
      index.includes(n)
        ? []
        : walks.map((walk) =>
            [...walk].reduce((path, axis) => [...path, path[path.length - 1] + (n + 1) ** Number(axis)], [first]),
          ),
    ),
  };
}

export type SideCondition = 'no-slip' | 'outflow' | Polynomial[];

export interface Scenario {
  recipe: Recipe;
  dim: 2 | 3;
  element: 'scott-vogelius' | 'taylor-hood';
  scheme: Recipe['scheme'];
  n: number;
  grading: number;
  mesh: PlainMesh;
  /** The domain is this box, which is the unit one unless the mesh is a file. */
  lengths: number[];
  viscosity: number;
  extraViscosity: number;
  dt: number;
  steps: number;
  spinUp: number;
  twin: boolean;
  cavity?: { rayleigh: number; prandtl: number };
  truth?: { velocity: Polynomial[]; pressure: Polynomial };
  forcing?: Polynomial[];
  initial?: Polynomial[];
  /** By side, 2·axis for the low end and one more for the high end. A side without one is the rest. */
  sides: (SideCondition | undefined)[];
  omega: number;
  chi: number | 'adaptive';
  /** The observation cells: a box of so many, or the mesh itself. */
  cells?: number | 'same';
  sensors?: number[][];
  /** By time and sensor: the velocity, or nothing in a gap. */
  data?: { t: number; values: (number[] | undefined)[] }[];
  sigma: number;
  penalty: number;
  probes: number[][];
}

/** R(u) at x and t, for numbers or for texts. */
export function omittedTerm<T>(
  kind: Recipe['omitted'],
  u: T[],
  x: T[],
  t: T,
  sum: (...terms: T[]) => T,
  product: (factor: number, ...terms: T[]) => T,
): T[] {
  return u.map((own, i) => {
    const turned = product(i === 0 ? -1 : 1, x[1], u[(i + 1) % u.length]);
    if (kind === 'quadratic') return sum(turned, product(0.3, own, u[0]));
    return kind === 'affine' ? sum(product(0.5, own), product(1, t, turned), product(0.4, x[i], x[0])) : turned;
  });
}

export function scenarioOf(recipe: Recipe, dim: 2 | 3, element: Scenario['element']): Scenario {
  const random = noise(recipe.variant);
  const between = (low: number, high: number): number => low + ((high - low) * (1 + random())) / 2;
  const source = recipe.source === 'cavity' && dim === 3 ? 'plain twin' : recipe.source;
  const isCavity = source === 'cavity';
  const scheme = isCavity && recipe.scheme === 'cnle' ? 'bdf2' : recipe.scheme;
  const pace = scheme === 'steady' ? 'still' : 'moving';
  const n = dim === 2 && (recipe.fine || recipe.mesh === 'graded') ? 3 : 2;
  const grading = recipe.mesh === 'graded' ? between(0.2, 0.7) : 0;
  const isFile = recipe.mesh === 'file' && !isCavity;
  const lengths = Array.from({ length: dim }, () => (isFile ? between(0.6, 1.07) : 1));
  const box = plainBox(dim, n, grading);
  const points = box.points.map((point) =>
    point.map((x, axis) => lengths[axis] * (isFile && x % 1 !== 0 ? x + (0.3 * random()) / (n * dim) : x)),
  );
  const inside = (): number[] => lengths.map((length) => length * between(0.05, 0.95));
  const field = (degree: number, own: typeof pace = pace): Polynomial[] =>
    lengths.map(() => drawPolynomial(dim, degree, own, random));

  const hasFormula = source.startsWith('formula');
  const twin = isCavity || source.endsWith('twin');
  const velocity = drawSolenoidal(
    dim,
    recipe.omitted === 'quadratic' ? 2 : 3,
    recipe.truth === 'waking' && pace === 'moving' ? 'waking' : pace,
    random,
  );
  const truth = hasFormula
    ? {
        velocity: recipe.truth === 'at rest' ? velocity.map(() => []) : velocity,
        pressure: drawPolynomial(dim, 3, pace, random),
      }
    : undefined;
  const outflow = recipe.outflow && !isCavity;
  // Without a way out, a given velocity slides along its side.
  const lid = field(2).map((component, axis) => (axis === 1 && !outflow ? [] : component));
  const sides: Scenario['sides'] =
    isCavity || (hasFormula && !outflow)
      ? []
      : [undefined, outflow ? 'outflow' : undefined, hasFormula ? 'no-slip' : undefined, lid];

  const observed = source === 'plain' ? 'nothing' : source === 'data' ? 'sensors' : recipe.observed;
  const isAdaptive = observed === 'adaptive' && !isCavity && recipe.omitted !== 'quadratic';
  const cells = { 'same cells': 'same' as const, 'one box': 1, 'two boxes': 2 }[observed as string];
  const sensors = observed === 'sensors' ? Array.from({ length: 4 }, inside) : undefined;
  const [dt, steps] = [between(0.05, 0.3), 3];
  const times = scheme === 'steady' ? [0] : [-0.2, 0.7, 1.2, 2.4, 2.8, 3.3].map((step) => step * dt);
  const data =
    source === 'data'
      ? times.map((t, row) => ({
          t,
          values: [0, 1, 2, 3].map((j) =>
            j === 2 && (row === 2 || times.length === 1) ? undefined : lengths.map(random),
          ),
        }))
      : undefined;
  const hasTruth = hasFormula || twin;
  return {
    ...{ recipe, dim, element, scheme, n, grading, lengths, dt, steps, twin, truth, sides, cells, sensors, data },
    mesh: { points, cells: box.cells },
    viscosity: between(0.4, 1.6),
    extraViscosity: recipe.wrongViscosity && hasTruth && !isCavity ? between(-0.15, 0.6) : 0,
    spinUp: recipe.spinUp && source === 'plain twin' && scheme !== 'steady' ? 2 : 0,
    cavity: isCavity ? { rayleigh: between(100, 900), prandtl: between(0.4, 3) } : undefined,
    forcing: hasFormula || isCavity || recipe.truth === 'at rest' ? undefined : field(3),
    initial: recipe.initial && !isCavity && scheme !== 'steady' ? field(3, 'moving') : undefined,
    omega: recipe.omitted === 'none' || !hasTruth ? 0 : Math.sign(random()) * between(0.5, 2),
    chi: observed === 'nothing' ? 0 : isAdaptive ? 'adaptive' : between(2, 40),
    sigma: recipe.noise && (cells || sensors) ? between(0.01, 0.1) : 0,
    penalty: recipe.penalty ? between(0.001, 0.03) : 0,
    probes: [
      inside(),
      lengths.map((length, axis) => (axis === 0 ? length : 0.37 * length)),
      points[n + 2 + (dim === 3 ? (n + 1) ** 2 : 0)],
    ],
  };
}
