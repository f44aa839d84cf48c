// Random CNLE runs between walls. Their data solve no equation: the energy estimates hold for any f and u.
import fc from 'fast-check';
import { Space } from '../../../solver/fem/space.js';
import { NORM_DEGREE } from '../../../solver/fem/tabulation.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { EnergyLedger } from '../theorems/energy.js';
import { solenoidal, walledProblem } from '../flows/walled-flow.js';
import { buildField, fieldRecipes, polynomialField, type FieldRecipe } from './fields.js';
import { buildCells, buildMesh, cellsRecipes, meshRecipes } from './meshes.js';
import type { CellsRecipe, Discretisation, MeshRecipe } from './meshes.js';
import { decades, decadesOrZero, noise } from './numbers.js';

export interface FlowRecipe {
  mesh: MeshRecipe;
  cells: CellsRecipe;
  viscosity: number;
  chi: number;
  dt: number;
  steps: number;
  observe: 'midpoint' | 'average' | 'twin';
  start: FieldRecipe;
  /** The sizes of v₀, f and u. */
  sizes: { start: number; forcing: number; truth: number };
}

export const FLOW_RANGES = 'ν from 1e-6 to 1e3, χ from 1e-3 to 1e8 or 0, Δt from 1e-6 to 1e4';

export function flowRecipes(dim: 2 | 3): fc.Arbitrary<FlowRecipe> {
  const size = decadesOrZero(-3, 3);
  const plain = { noNullPrototype: true };
  return fc.record(
    {
      mesh: meshRecipes(dim),
      cells: cellsRecipes(dim),
      viscosity: decades(-6, 3),
      chi: decadesOrZero(-3, 8),
      dt: decades(-6, 4),
      steps: fc.integer({ min: 1, max: dim === 2 ? 4 : 3 }),
      observe: fc.constantFrom('midpoint', 'average', 'twin'),
      start: fieldRecipes,
      sizes: fc
        .record({ start: size, forcing: size, truth: size }, plain)
        .filter((sizes) => Object.values(sizes).some(Boolean)),
    },
    plain,
  );
}

/** A run in which every term is of a size with the others, so that no seed can miss a fault in one of them. */
export const balancedFlows = (dim: 2 | 3): FlowRecipe[] =>
  (['midpoint', 'average', 'twin'] as const).map((observe, k) => ({
    mesh: { kind: 'unstructured', n: dim === 2 ? 4 : 2, shuffled: true, variant: k },
    cells: ([{ kind: 'unstructured', n: dim === 2 ? 2 : 1, shuffled: true, variant: 0 }, 'same', 'full'] as const)[k],
    viscosity: 0.03,
    chi: 3,
    dt: 0.3,
    steps: 2,
    observe,
    start: { kind: 'smooth', variant: k },
    sizes: { start: 1, forcing: 1, truth: 1 },
  }));

/** Solves the run, and measures it with a finer quadrature than the solver's. */
export function runFlow({ dim, element }: Discretisation, recipe: FlowRecipe): EnergyLedger {
  const { viscosity, chi, dt, steps, observe, start, sizes } = recipe;
  const space = new Space(buildMesh(dim, recipe.mesh), element);
  const random = noise(start.variant + 1);
  const [forcing, formulas] = [sizes.forcing, sizes.truth].map((size) => polynomialField(dim, size, dt, random));
  const startOf = (field: FieldRecipe, size: number): Float64Array => solenoidal(space, buildField(space, field, size));
  const setting = {
    space,
    viscosity,
    forcing,
    cells: buildCells(space.mesh, recipe.cells),
    observed: observe === 'twin' ? observe : { formulas, sample: observe },
    degree: NORM_DEGREE,
  };
  const ledger = new EnergyLedger(setting);
  const problem = walledProblem(setting, {
    scheme: 'cnle',
    chi,
    time: { end: steps * dt, steps },
    initial: startOf(start, sizes.start),
    truthStart: observe === 'twin' ? startOf({ ...start, variant: start.variant + 2 }, sizes.truth) : undefined,
  });
  solveFlow(problem, ledger.watch);
  if (ledger.steps.length !== steps) throw new Error(`The solver took ${ledger.steps.length} of ${steps} steps.`);
  return ledger;
}
