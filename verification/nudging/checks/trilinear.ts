import fc from 'fast-check';
import { convection, convectionByWind } from '../../../solver/fem/forms/convection.js';
import { dualNorm } from '../../../solver/fem/poisson.js';
import { Space } from '../../../solver/fem/space.js';
import { NORM_DEGREE } from '../../../solver/fem/tabulation.js';
import { Layout, type Term } from '../../../solver/linalg/layout.js';
import { LinearSystem } from '../../../solver/linalg/system.js';
import { dot, largest, range } from '../../../solver/linalg/vector.js';
import type { Check } from '../../core/check.js';
import { atMost } from '../../judge/measure.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { buildField, fieldRecipes, withoutSlip } from '../random/fields.js';
import { buildMesh, meshRecipes, type Discretisation } from '../random/meshes.js';
import { decades } from '../random/numbers.js';
import { propertyParts } from '../random/parts.js';
import type { Measure, Outcome } from '../../core/results.js';
import { embeddings } from '../theorems/embedding.js';
import { Quadrature } from '../quadrature/quadrature.js';

/** No system is solved, so only the rounding of sums over some thousand points remains. */
const ROUNDING = 1e-12;

/** C₂ on the unit box, by Hölder with L⁴, L², L⁴ and Poincaré in 2D, and with L³, L², L⁶ in 3D. */
function certifiedC2(dim: 2 | 3): number {
  const [four, six] = embeddings(dim);
  return dim === 2 ? four.sharp ** 2 / Math.sqrt(Math.PI * Math.SQRT2) : six.sharp ** 1.5;
}

/** (a·∇v, w) and ((∇·a) v, w) */
function integrals(quadrature: Quadrature, a: Float64Array, v: Float64Array, w: Float64Array): [number, number] {
  const { dim } = quadrature.space;
  const [wind, carried, test] = [a, v, w].map((field) => quadrature.values(field));
  const divergence = quadrature.divergence(quadrature.gradient(a));
  const times = (f: Float64Array, g: Float64Array): Float64Array => f.map((value, i) => value * g[i]);
  const weights = range(dim * dim).map((k) => times(test[Math.floor(k / dim)], wind[k % dim]));
  const stretched = carried.map((component) => times(component, divergence));
  return [quadrature.inner(quadrature.gradient(v), weights), quadrature.inner(stretched, test)];
}

function measure(space: Space, fields: Float64Array[], c2: number): Measure[] {
  const quadrature = new Quadrature(space, NORM_DEGREE);
  const axes = range(space.dim);
  const system = new LinearSystem(
    new Layout(
      axes.map(() => ({ ...space.nodes, name: 'velocity' })),
      space.dissection,
    ),
  );
  // Both give b*(a, v, φᵢ): one as the step's matrix applied to v, the other as Newton's applied to a.
  const byCarried = (a: Float64Array, v: Float64Array): Float64Array => {
    const parts = [convection(space, a)];
    return system.multiply(
      axes.map((row) => ({ row, column: row, parts })),
      v,
    );
  };
  const byWind = (a: Float64Array, v: Float64Array): Float64Array => {
    const rowOf = (part: Float64Array, row: number): Term[] =>
      axes.map((column) => ({ row, column, parts: [convectionByWind(space, part, column)] }));
    return system.multiply(space.components(v).flatMap(rowOf), a);
  };
  const [a, v, w] = fields;
  const walled = withoutSlip(space, a);
  const [transport, stretching] = integrals(quadrature, a, v, w);
  const steepness = (field: Float64Array): number => quadrature.norm(quadrature.gradient(field));
  // Each integrand is a product of three quadratics and one derivative, which costs at most some multiple of 1/h.
  const size = (...factors: Float64Array[]): number =>
    factors.reduce((product, field) => product * largest(field), space.cells ** (1 / space.dim));
  const small = (name: string, gap: number, scale = size(a, v, w)): Measure =>
    atMost(name, Math.abs(gap) / scale, ROUNDING);
  const skew = (integrals(quadrature, walled, v, w)[0] - integrals(quadrature, walled, w, v)[0]) / 2;
  const load = byCarried(walled, v);
  const inX = withoutSlip(space, v);
  const bound = Math.sqrt(quadrature.norm(quadrature.values(walled)) * steepness(walled)) * steepness(inX);
  return [
    small('gap between the form and its quadrature', dot(byCarried(a, v), w) - transport - stretching / 2),
    small("gap between Newton's derivative and its quadrature", dot(byWind(a, v), w) - transport - stretching / 2),
    small('gap between the two sides of (2.3)', dot(load, w) - skew),
    small('b*(a, v, v)', dot(load, v), size(a, v, v)),
    atMost('constant of Lemma 2.2, for the worst w', dualNorm(space, byCarried(walled, inX)) / bound, c2),
  ];
}

function judge({ dim, element }: Discretisation, options: { seed: number; runs: number }): Outcome {
  const c2 = certifiedC2(dim);
  const field = fc.record({ recipe: fieldRecipes, size: decades(-6, 6) });
  const result = checkProperty(
    fc.record({ mesh: meshRecipes(dim), a: field, v: field, w: field }),
    ({ mesh, a, v, w }) => {
      const space = new Space(buildMesh(dim, mesh), element);
      return measure(
        space,
        [a, v, w].map(({ recipe, size }) => buildField(space, recipe, size)),
        c2,
      );
    },
    options,
  );
  return propertyOutcome(result, {
    summary: `On ${result.runs} random triples the solver's form equals its quadrature, is skew, and obeys Lemma 2.2.`,
  });
}

export const trilinear: Check = {
  id: 'trilinear',
  title: 'The convection form is skew and bounded',
  claim:
    "The solver's convection form and its Newton derivative equal an independent quadrature. When a vanishes on the " +
    'boundary, (2.3) holds and b*(a, v, v) = 0. Lemma 2.2 holds with the C₂ that the sharp embedding constants ' +
    'certify: 0.196 on the unit square and 0.279 on the cube.',
  formula: String.raw`b^*(a,v,w)=(a\cdot\nabla v,w)+\tfrac12((\nabla\cdot a)v,w)=\tfrac12(a\cdot\nabla v,w)-\tfrac12(a\cdot\nabla w,v)\le C_2\sqrt{\|a\|\|\nabla a\|}\,\|\nabla v\|\|\nabla w\|`,
  statements: ['Equation (2.3)', 'Lemma 2.2'],
  hint:
    'If b*(a, v, v) ≠ 0, the term ½((∇·a) v, w) is wrong or the quadrature is under degree 5. If the form is skew ' +
    'but differs from its quadrature, look for a sign, or for trial and test functions that changed places.',
  parts: ({ full }) => propertyParts({ full, cases: [12, 4], cost: 0.25 }, judge),
};
