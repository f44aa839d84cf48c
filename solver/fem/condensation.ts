// In a split triangle, "∇·v is constant" fixes the 8 inner velocity values from the 12 on its edges. Solving in that
// subspace, with one pressure for each triangle, gives the Scott–Vogelius velocity from a quarter of the unknowns.
import { cached } from '../cached.js';
import { invert } from '../linalg/inverse.js';
import type { Prolongation } from '../linalg/layout.js';
import { product, transposeBlocks } from '../linalg/product.js';
import { concatenate, range } from '../linalg/vector.js';
import type { Element } from './element.js';
import type { Space } from './space.js';
import { meanOfProducts, tabulate } from './tabulation.js';

// Writing v = J v̂ turns the divergence in any cell into that of v̂ in the reference cell, so one inversion serves all.
const reference = cached((element: Element) => {
  const table = tabulate(element);
  const { dim, pressures, innerNodes: inner } = element;
  const nodes = element.nodes.length;
  const outer = nodes - inner;
  const divergence = meanOfProducts(table, table.derivative, table.pressure);
  const columns = (a: number, from: number, to: number): Float64Array =>
    divergence.subarray((a * nodes + from) * pressures, (a * nodes + to) * pressures);
  // The transpose of G = [divergence of the inner shapes | mean of the pressure shapes], and then its inverse.
  const inverse = concatenate([
    ...range(dim).map((a) => columns(a, outer, nodes)),
    meanOfProducts(table, table.pressure),
  ]);
  invert(inverse, pressures);
  // [a][b][j][i]: what outer value j of v̂_b takes from inner value i of v̂ₐ.
  const responses = range(dim).map((b) => product(columns(b, 0, outer), inverse, pressures));
  const prolongation = range(dim).flatMap((a) =>
    responses.flatMap((response) =>
      range(outer).map((j) => response.subarray(j * pressures + a * inner, j * pressures + (a + 1) * inner)),
    ),
  );
  return { prolongation: concatenate(prolongation), inverse };
});

/** The inner values of each velocity component, in terms of the outer values of each. */
export function innerVelocityProlongations(space: Space): Prolongation[] {
  const { dim, cells, element, geometry } = space;
  const tensor = reference(element).prolongation;
  const transposed = transposeBlocks(tensor, element.nodes.length - element.innerNodes, element.innerNodes);
  return range(dim).flatMap((row) =>
    range(dim).map((column) => {
      const coefficients = new Float64Array(cells * dim * dim);
      for (let cell = 0, at = 0; cell < cells; cell++) {
        for (let a = 0; a < dim; a++) {
          for (let b = 0; b < dim; b++) {
            coefficients[at++] =
              -geometry.jacobians[(cell * dim + row) * dim + a] * geometry.inverses[(cell * dim + b) * dim + column];
          }
        }
      }
      return { row, column, forward: { coefficients, tensor }, transposed: { coefficients, tensor: transposed } };
    }),
  );
}

/** The whole pressure, from its mean in each cell and what the momentum equations leave over at the inner nodes. */
export function recoverPressure(space: Space, means: Float64Array, defect: Float64Array): Float64Array {
  const { dim, cells, element, geometry, nodes } = space;
  const { pressures, innerNodes: inner } = element;
  const rightSides = new Float64Array(cells * pressures);
  space.components(defect).forEach((component, c) => {
    for (let cell = 0; cell < cells; cell++) {
      for (let a = 0; a < dim; a++) {
        const factor = -geometry.jacobians[(cell * dim + c) * dim + a] / geometry.volumes[cell];
        for (let i = 0; i < inner; i++) {
          rightSides[cell * pressures + a * inner + i] +=
            factor * component[nodes.ofCell[(cell + 1) * nodes.perCell - inner + i]];
        }
      }
    }
  });
  for (let cell = 0; cell < cells; cell++) rightSides[(cell + 1) * pressures - 1] = means[cell];
  return product(rightSides, transposeBlocks(reference(element).inverse, pressures, pressures), pressures);
}
