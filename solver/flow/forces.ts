import { nodesOn } from '../fem/boundary.js';
import { Points } from '../fem/points.js';
import type { Space } from '../fem/space.js';
import { dot, range } from '../linalg/vector.js';
import type { Facet } from '../mesh/facets.js';
import type { Balance } from './equations.js';

/**
 * The force of the fluid on some facets: minus the residual of the momentum equation, tested with the function w that is
 * a unit vector at their nodes. That is the defect at those nodes, plus (λ, ∇·w).
 */
export function forceOn(space: Space, facets: Facet[]): (balance: Balance) => number[] {
  const { perCell, ofCell } = space.nodes;
  const indicator = Float64Array.from(nodesOn(space, facets));
  const touched = range(space.cells).filter((cell) =>
    ofCell.subarray(cell * perCell, (cell + 1) * perCell).some((node) => indicator[node]),
  );
  const cells = touched.map((cell) => {
    const points = new Points(space, 2, cell, cell + 1);
    return { points, gradient: range(space.dim).map((axis) => points.derivative(indicator, axis)) };
  });
  return ({ defect, pressure }) =>
    space
      .components(defect)
      .map((component, axis) =>
        cells.reduce(
          (sum, { points, gradient }) => sum + points.integral(points.pressureValues(pressure), gradient[axis]),
          dot(component, indicator),
        ),
      );
}
