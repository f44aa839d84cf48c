import { cached } from '../../cached.js';
import type { CellMatrices } from '../../linalg/layout.js';
import { concatenate, pieces, range } from '../../linalg/vector.js';
import type { Element } from '../element.js';
import type { Space } from '../space.js';
import { meanOfProducts, tabulate } from '../tabulation.js';

/** [a][b][j][i] = mean of ∂ₐφⱼ ∂_bφᵢ */
const reference = cached((element: Element) => {
  const table = tabulate(element);
  const derivatives = pieces(table.derivative, table.value.length);
  return concatenate(derivatives.flatMap((trial) => derivatives.map((test) => meanOfProducts(table, trial, test))));
});

/** [cell][a][b] = volume · ∇ξₐ·∇ξ_b */
const metric = cached((space: Space) => {
  const sum = new Float64Array(space.cells * space.dim ** 2);
  for (let axis = 0; axis < space.dim; axis++) {
    space.alongAxis(space.alongAxis(space.geometry.volumes, axis), axis, 0, space.cells, sum);
  }
  return sum;
});

/** scale · (∇v, ∇w) */
export function stiffness(space: Space, scale = 1): CellMatrices {
  return { coefficients: metric(space), tensor: reference(space.element), scale };
}

/** (∇p, ∇q) for a linear pressure, whose shapes are 1 − Σξ and each ξ. */
export function pressureStiffness(space: Space): CellMatrices {
  const slopes = range(space.dim).map((a) => range(space.dim + 1).map((k) => (k === 0 ? -1 : Number(k === a + 1))));
  const tensor = slopes.flatMap((trial) => slopes.flatMap((test) => trial.flatMap((p) => test.map((q) => p * q))));
  return { coefficients: metric(space), tensor: Float64Array.from(tensor) };
}
