// Which flows are solved without an LU, and what that iteration needs to know of their elements.
import { pressureMass } from '../fem/forms/mass.js';
import { pressureStiffness } from '../fem/forms/stiffness.js';
import type { Space } from '../fem/space.js';
import type { SaddlePoint } from '../linalg/iterative/preconditioner.js';
import type { CellMatrices, Layout } from '../linalg/layout.js';
import { product } from '../linalg/product.js';
import type { Structure } from './unknowns.js';

/** From so many free unknowns on, the iteration is the faster in 3D. In 2D the LU always is. */
const LEAST_ITERATED = 8000;

export function saddlePointOf(
  space: Space,
  { method, heatedNodes, fixedNodes = space.onBoundary }: Structure,
  layout: Layout,
  pressure: number,
): SaddlePoint | undefined {
  const { element, cells, onBoundary, mesh } = space;
  const isLarge = space.dim === 3 && layout.pattern.size >= LEAST_ITERATED;
  if (!(method ? method === 'iterative' : isLarge) || heatedNodes || element.name !== 'taylor-hood') return undefined;
  const evaluated = ({ coefficients, tensor }: CellMatrices): Float64Array =>
    product(coefficients, tensor, coefficients.length / cells);
  function pressureForms(): ReturnType<SaddlePoint['pressureForms']> {
    const stiffness = evaluated(pressureStiffness(space));
    const corners = space.dim + 1;
    // On an open boundary, a larger diagonal ties the pressure to 0.
    mesh.cells.forEach((vertex, k) => {
      if (onBoundary[vertex] && !fixedNodes[vertex]) stiffness[k * corners + (k % corners)] *= 4;
    });
    return { mass: evaluated(pressureMass(space)), stiffness };
  }
  return { pressure, nodes: element.nodes, pressureForms, mayFactorise: !method };
}
