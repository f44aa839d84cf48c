import type { CellMatrices } from '../../linalg/layout.js';
import { transposeBlocks } from '../../linalg/product.js';
import type { Space } from '../space.js';
import { meanOfProducts, tabulate } from '../tabulation.js';

/**
 * −(∂v/∂x_axis, q) for the pressure shapes q in `tests`, and its transpose −(p, ∂w/∂x_axis). Over all axes they are the
 * constraint and the pressure gradient.
 */
export function divergence(
  space: Space,
  axis: number,
  tests = tabulate(space.element).pressure,
): Record<'constraint' | 'gradient', CellMatrices> {
  const table = tabulate(space.element);
  const coefficients = space.alongAxis(space.geometry.volumes, axis);
  const tensor = meanOfProducts(table, table.derivative, tests);
  const transposed = transposeBlocks(tensor, space.nodes.perCell, tests.length / table.weights.length);
  return { constraint: { coefficients, tensor, scale: -1 }, gradient: { coefficients, tensor: transposed, scale: -1 } };
}
