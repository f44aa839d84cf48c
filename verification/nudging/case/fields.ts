import { interpolant } from '../../../solver/fem/formula-fields.js';
import type { Space } from '../../../solver/fem/space.js';
import { streamFunction, temperatureOf } from '../../../solver/flow/cavity.js';
import type { Snapshot } from '../../../solver/flow/problem.js';
import { product, transposeBlocks } from '../../../solver/linalg/product.js';
import { concatenate, difference } from '../../../solver/linalg/vector.js';
import type { VtuContent } from '../../formats/vtk/write.js';
import type { CaseProblem } from './problem.js';

/** VTU point data is continuous, so a pressure that jumps is averaged over the cells around each node. */
function nodalPressure(space: Space, pressure: Float64Array): Float64Array {
  const { element, nodes, cells } = space;
  const shapes = concatenate(element.nodes.map((node) => element.shapesAt(node).pressure));
  const table = transposeBlocks(shapes, nodes.perCell, element.pressures);
  const local = product(space.local(pressure, 0, cells, space.pressure), table, element.pressures);
  const counts = space.assemble(local.map(() => 1));
  return space.assemble(local).map((sum, node) => sum / counts[node]);
}

/** The fields on quadratic cells, one for each piece of an element, so that they are the discrete ones exactly. */
export function fieldsAt(
  { problem, formulas, hasTruth }: CaseProblem,
  solution: Snapshot & { pressure?: Float64Array },
): VtuContent {
  const { space } = problem;
  const { dim, nodes, element } = space;
  const { model, time } = solution;
  const truth = solution.truth ?? (hasTruth === false ? undefined : interpolant(space, formulas.velocity)(time));
  const byPoint = (vector: Float64Array): Float64Array =>
    transposeBlocks(vector.subarray(0, space.velocitySize), dim, nodes.count);
  const vectors = {
    velocity: model,
    ...(truth && { truthVelocity: truth, error: difference(truth, model.subarray(0, space.velocitySize)) }),
  };
  const scalars = {
    ...(solution.pressure && { pressure: nodalPressure(space, solution.pressure) }),
    ...(problem.heat &&
      truth && {
        temperature: temperatureOf(space, model),
        truthTemperature: temperatureOf(space, truth),
        streamFunction: streamFunction(space, model),
      }),
  };
  const order = element.pieces.flatMap((piece) => piece.nodes);
  return {
    dim,
    points: byPoint(concatenate(space.coordinates)),
    cells: Int32Array.from(
      { length: space.cells * order.length },
      (_, i) => nodes.ofCell[Math.floor(i / order.length) * nodes.perCell + order[i % order.length]],
    ),
    nodesPerCell: element.pieces[0].nodes.length,
    fields: [
      ...Object.entries(vectors).map(([name, vector]) => ({ name, components: dim, values: byPoint(vector) })),
      ...Object.entries(scalars).map(([name, values]) => ({ name, components: 1, values })),
    ],
  };
}
