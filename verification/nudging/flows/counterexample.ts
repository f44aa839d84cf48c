// The counterexample of F5: a steady u that the model v ≡ 0 never approaches, because f = −χI_H u cancels the nudging.
import { interpolant, loadOf } from '../../../solver/fem/formula-fields.js';
import { Space } from '../../../solver/fem/space.js';
import { Observation } from '../../../solver/flow/observation.js';
import { OmittedTerm } from '../../../solver/flow/omitted.js';
import { projectDivergenceFree } from '../../../solver/flow/projection.js';
import {
  constant,
  COORDINATES,
  navierStokesForcing,
  negate,
  parseFormula,
  type Expr,
} from '../../../solver/formula/index.js';
import { addScaled, combine } from '../../../solver/linalg/vector.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import { averaging } from '../quadrature/averaging.js';
import type { TwinSetting } from '../theorems/error-identity.js';
import { mix, Quadrature, type Samples } from '../quadrature/quadrature.js';
import { vortex } from './twin-cases.js';

const COUNTEREXAMPLE = { viscosity: 1e-3, chi: 0.1, alpha: 0.9, end: 50, cells: 8 };
const { viscosity, chi, alpha, end } = COUNTEREXAMPLE;

/** Formulas plus a field that is given by its load vector. */
class ShiftedTerm extends OmittedTerm {
  constructor(
    space: Space,
    formulas: Expr[],
    private readonly shift: Float64Array,
  ) {
    super(space, formulas);
  }

  override linearise(...state: Parameters<OmittedTerm['linearise']>): ReturnType<OmittedTerm['linearise']> {
    const linearised = super.linearise(...state);
    return { ...linearised, load: addScaled(linearised.load.slice(), 1, this.shift) };
  }
}

/** u, the smooth part νΔu − u·∇u of R, and both u and R = νΔu − u·∇u − χI_H u at the quadrature points. */
function fieldsOn(
  quadrature: Quadrature,
  cells: Mesh | 'full',
): { velocity: Expr[]; smooth: Expr[]; u: Samples; omitted: Samples } {
  const velocity = vortex(quadrature.space.dim, '1e-4*pi').map((text) => parseFormula(text, COORDINATES));
  const smooth = navierStokesForcing({ velocity, viscosity, pressure: constant(0), omega: 0, omitted: [] }).map(negate);
  const u = quadrature.formulas(velocity)(0);
  return {
    velocity,
    smooth,
    u,
    omitted: mix([1, -chi], quadrature.formulas(smooth)(0), averaging(quadrature.points, cells)(u)),
  };
}

/** The printed right side over the left at the final time, for the exact fields, by quadrature alone. */
export function exactRatio(dim: 2 | 3, observed: 'cells' | 'full'): number {
  const mesh = boxMesh(dim, observed === 'full' ? 4 : COUNTEREXAMPLE.cells);
  const quadrature = new Quadrature(new Space(mesh, 'taylor-hood'));
  const { u, omitted } = fieldsOn(quadrature, observed === 'full' ? observed : mesh);
  return Math.exp(-alpha * chi * end) + quadrature.inner(omitted) / (alpha * chi * quadrature.inner(u));
}

/** The same data for the solver, which has to find both flows itself. */
export function counterexample(dim: 2 | 3, observed: 'cells' | 'full', n: number, steps: number): TwinSetting {
  const space = new Space(boxMesh(dim, n), dim === 2 ? 'scott-vogelius' : 'taylor-hood');
  const cells = observed === 'full' ? observed : boxMesh(dim, COUNTEREXAMPLE.cells);
  const observation = new Observation(space, cells);
  const { velocity, smooth, omitted } = fieldsOn(new Quadrature(space), cells);
  const force = combine([-chi], [loadOf(space, velocity, observation.load)(0)]);
  return {
    cells,
    alpha,
    omittedAt: () => omitted,
    problem: {
      space,
      viscosity,
      chi,
      observation,
      scheme: 'cnle',
      time: { end, steps },
      forcing: () => force.slice(),
      boundary: interpolant(space, velocity),
      initial: new Float64Array(space.velocitySize),
      truth: { twin: true, initial: projectDivergenceFree(space, loadOf(space, velocity)(0)) },
      omitted: { omega: 1, term: new ShiftedTerm(space, smooth, force) },
    },
  };
}
