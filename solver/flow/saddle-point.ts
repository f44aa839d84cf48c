// Which flows are solved without an LU, and what that iteration needs to know of their elements.
import { OutOfReach, SolveError } from '../errors.js';
import { pressureMass } from '../fem/forms/mass.js';
import { pressureStiffness } from '../fem/forms/stiffness.js';
import { loosePressure } from '../fem/loose-pressure.js';
import type { Space } from '../fem/space.js';
import type { SaddlePoint } from '../linalg/iterative/preconditioner.js';
import type { CellMatrices, Layout } from '../linalg/layout.js';
import { product } from '../linalg/product.js';
import type { Coefficients } from './equations.js';
import type { Structure } from './unknowns.js';

/** From so many free unknowns on, the iteration is the faster in 3D. In 2D the LU always is. */
export const LEAST_ITERATED = 8000;

export function saddlePointOf(
  space: Space,
  { method, heatedNodes, penalty, fixedNodes = space.onBoundary }: Structure,
  layout: Layout,
  pressure: number,
): SaddlePoint | undefined {
  const { element, cells, onBoundary, mesh } = space;
  const isLarge = space.dim === 3 && layout.pattern.size >= LEAST_ITERATED;
  if (!(method ? method === 'iterative' : isLarge) || heatedNodes || element.name !== 'taylor-hood') return undefined;
  const loose = penalty ? undefined : loosePressure(space, layout.fields[pressure], fixedNodes);
  if (loose !== undefined) {
    const point = Array.from(mesh.points.subarray(space.dim * loose, space.dim * (loose + 1)), (x) =>
      Number(x.toPrecision(4)),
    );
    throw new SolveError(
      `the linear system is singular: it does not determine the pressure near (${point.join(', ')}). Refine the mesh to two cells or more from wall to wall`,
    );
  }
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

/** Names the terms of this system that the preconditioner treats roughly or not at all. */
export function explainStall(
  { method, observation }: Structure,
  { omitted, chi, inertia }: Coefficients,
  isSteady: boolean,
): OutOfReach {
  const causes = [
    ...(omitted?.omega ? [`a large ω (${Number(omitted.omega.toPrecision(3))} here)`] : []),
    ...(chi && observation ? [`a large χ (${Number(chi.toPrecision(3))} here)`] : []),
    ...(inertia === 0 ? [] : ['strong convection']),
    'very flat cells',
  ];
  const [noLu, toLu] = method
    ? ['linearSolver: iterative allows no LU', 'leaving linearSolver out']
    : ['an LU would need more than 4 GiB', 'a coarser mesh, whose LU fits'];
  return new OutOfReach(
    `the iteration stalled, and ${noLu}. A stall comes of ${causes.join(', or ')}. ` +
      `Try ${toLu}, or ${isSteady ? 'marching with scheme bdf2' : 'a shorter time step'}`,
  );
}
