// A cavity state as figures need it. It is plain data on a fixed lattice, so any runs can stand side by side.
import { cached } from '../../../../solver/cached.js';
import { mass } from '../../../../solver/fem/forms/mass.js';
import { Points } from '../../../../solver/fem/points.js';
import { probeAt } from '../../../../solver/fem/probe.js';
import { Space } from '../../../../solver/fem/space.js';
import { streamFunction, temperatureOf, vorticityAt } from '../../../../solver/flow/cavity.js';
import { Layout } from '../../../../solver/linalg/layout.js';
import { product, transposeBlocks } from '../../../../solver/linalg/product.js';
import { LinearSystem } from '../../../../solver/linalg/system.js';
import { concatenate, pieces } from '../../../../solver/linalg/vector.js';
import { boxMesh } from '../../../../solver/mesh/box.js';
import { pointCount, type Mesh } from '../../../../solver/mesh/mesh.js';

let lattice: Mesh | undefined;
export const viewLattice = (): Mesh => (lattice ??= boxMesh(2, 72, 0.3));

export interface CavityView {
  label: string;
  /** At the points of `viewLattice`. */
  stream: Float64Array;
  temperature: Float64Array;
  vorticity: Float64Array;
  /** y and −∂ₓT on the hot wall. */
  wallNusselt: [y: number, nusselt: number][];
}

const toolsOf = cached((space: Space) => {
  // The curl of a discrete velocity jumps between cells, so it is drawn as its L² projection onto plain quadratics.
  const smooth = new Space(space.mesh, 'taylor-hood');
  const system = new LinearSystem(new Layout([{ ...smooth.nodes, name: 'vorticity' }], smooth.dissection));
  const plainShapes = concatenate(space.element.nodes.map((node) => smooth.element.shapesAt(node).value));
  const points = pieces(viewLattice().points, 2).map((point) => [...point]);
  // ∂ₓT jumps at the vertices, so it is read in the middle of each edge of the wall.
  const [x, y] = space.coordinates;
  const wallMidpoints = [...y.filter((_, node) => x[node] === 0 && node >= pointCount(space.mesh)).sort()];
  return {
    probes: points.map((point) => probeAt(space, point)),
    wall: wallMidpoints.map((y) => ({ y, probe: probeAt(space, [0, y]) })),
    smoothVorticity(state: Float64Array): Float64Array {
      const quadrature = new Points(space);
      const moments = product(quadrature.moments(vorticityAt(quadrature, state)), plainShapes, space.nodes.perCell);
      const projected = new Float64Array(smooth.nodes.count);
      system.solve([{ row: 0, column: 0, parts: [mass(smooth)] }], smooth.assemble(moments), projected);
      // The same function by its values at this space's own nodes, which the probes read.
      const field = new Float64Array(space.nodes.count);
      const local = product(
        smooth.local(projected),
        transposeBlocks(plainShapes, space.nodes.perCell, smooth.nodes.perCell),
        smooth.nodes.perCell,
      );
      space.nodes.ofCell.forEach((node, k) => (field[node] = local[k]));
      return field;
    },
  };
});

export function viewOf(space: Space, state: Float64Array, label: string): CavityView {
  const { probes, wall, smoothVorticity } = toolsOf(space);
  const sample = (field: Float64Array): Float64Array => Float64Array.from(probes, (probe) => probe.value(field));
  const temperature = temperatureOf(space, state);
  return {
    label,
    stream: sample(streamFunction(space, state)),
    temperature: sample(temperature),
    vorticity: sample(smoothVorticity(state)),
    wallNusselt: wall.map(({ y, probe }) => [
      Number(y.toFixed(5)),
      Number((-probe.derivative(temperature, 0)).toFixed(5)),
    ]),
  };
}
