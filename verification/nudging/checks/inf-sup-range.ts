// β² is the least eigenvalue of B A⁻¹ Bᵀ against the pressure mass matrix, on pressures with mean zero.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { divergence } from '../../../solver/fem/forms/divergence.js';
import { pressureMass } from '../../../solver/fem/forms/mass.js';
import { solvePoisson } from '../../../solver/fem/poisson.js';
import type { Space } from '../../../solver/fem/space.js';
import { Layout, type Term } from '../../../solver/linalg/layout.js';
import { LinearSystem } from '../../../solver/linalg/system.js';
import { addScaled, combine, concatenate, dot, pieces, range } from '../../../solver/linalg/vector.js';
import { noise } from '../random/numbers.js';

/**
 * The spectrum lies in [0, 1], so k Lanczos steps magnify a spurious mode by about exp(2kβ) against the rest: by a
 * hundred thousand or more for the β ≥ 0.17 of the stable pairs.
 */
const LANCZOS_STEPS = 36;

type Operator = (x: Float64Array) => Float64Array;

/** The Ritz values of an operator that is self-adjoint in the inner product of `mass`, on the complement of `excluded`. */
function ritzValues(operator: Operator, mass: Operator, excluded: Float64Array): number[] {
  const basis: { vector: Float64Array; weighted: Float64Array }[] = [];
  const extend = (vector: Float64Array): number => {
    // Twice, or rounding brings the excluded vector back.
    for (const earlier of [...basis, ...basis]) addScaled(vector, -dot(vector, earlier.weighted), earlier.vector);
    const weighted = mass(vector);
    const length = Math.sqrt(dot(vector, weighted));
    basis.push({ vector: combine([1 / length], [vector]), weighted: combine([1 / length], [weighted]) });
    return length;
  };
  extend(excluded);
  extend(excluded.map(noise(0)));
  const diagonal: number[] = [];
  const offDiagonal: number[] = [];
  do {
    const { vector, weighted } = basis[basis.length - 1];
    const image = operator(vector);
    diagonal.push(dot(image, weighted));
    offDiagonal.push(extend(image));
  } while (diagonal.length < LANCZOS_STEPS && offDiagonal[offDiagonal.length - 1] > 1e-8);
  const entry = (i: number, j: number): number =>
    i === j ? diagonal[i] : Math.abs(i - j) === 1 ? offDiagonal[Math.min(i, j)] : 0;
  const matrix = new Matrix(diagonal.map((_, i) => diagonal.map((_, j) => entry(i, j))));
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
}

/**
 * The least and the greatest of sup (q, ∇·v)/(‖q‖‖∇v‖) over pressures q, from the solver's own forms. Another numbering
 * of the pressure values makes another pair.
 */
export function infSupRange(space: Space, pressure = space.pressure): { least: number; greatest: number } {
  const { dim, nodes, velocitySize, dissection } = space;
  const field = { ...pressure, name: 'pressure' };
  const layout = new Layout([...range(dim).map(() => ({ ...nodes, name: 'velocity' })), field], dissection);
  const coupled = new LinearSystem(layout);
  const alone = new LinearSystem(new Layout([field], dissection));
  // The velocity components come first in the layout.
  const pressureField = dim;
  const coupling = range(dim).flatMap((axis): Term[] => {
    const { constraint, gradient } = divergence(space, axis);
    return [
      { row: pressureField, column: axis, parts: [constraint] },
      { row: axis, column: pressureField, parts: [gradient] },
    ];
  });
  const mass = [{ row: 0, column: 0, parts: [pressureMass(space)] }];
  const schur: Operator = (q) => {
    const load = coupled.multiply(coupling, concatenate([new Float64Array(velocitySize), q])).subarray(0, velocitySize);
    const velocity = pieces(load, nodes.count).map((part) => solvePoisson(space, part));
    const image = new Float64Array(q.length);
    alone.solve(mass, coupled.multiply(coupling, concatenate([...velocity, image])).subarray(velocitySize), image);
    return image;
  };
  const values = ritzValues(schur, (q) => alone.multiply(mass, q), new Float64Array(pressure.count).fill(1));
  return { least: Math.sqrt(Math.max(0, Math.min(...values))), greatest: Math.sqrt(Math.max(...values)) };
}
