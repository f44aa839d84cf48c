import { COORDINATES } from '../formula/index.js';
import { product, transposeBlocks } from '../linalg/product.js';
import { range } from '../linalg/vector.js';
import type { Space } from './space.js';
import { ASSEMBLY_DEGREE, outer, tabulate, type Tabulation } from './tabulation.js';

/** Points in a batch: few enough that the arrays over them stay in cache. */
const BATCH_POINTS = 8192;

let zeros = new Float64Array(0);

/** x, y and z by name, as formulas want them, and only to be read. z is zero in 2D. */
export function namedCoordinates(axes: readonly Float64Array[]): Record<string, Float64Array> {
  const { length } = axes[0];
  if (axes.length < COORDINATES.length && zeros.length < length) zeros = new Float64Array(length);
  return Object.fromEntries(COORDINATES.map((name, axis) => [name, axes[axis] ?? zeros.subarray(0, length)]));
}

/** The quadrature points of a range of cells. Arrays over them are indexed [cell][point]. */
export class Points {
  readonly table: Tabulation;

  constructor(
    readonly space: Space,
    degree = ASSEMBLY_DEGREE,
    readonly from = 0,
    readonly to = space.cells,
  ) {
    this.table = tabulate(space.element, degree);
  }

  /** The whole mesh, a few cells at a time. */
  static batches(space: Space, degree = ASSEMBLY_DEGREE): Points[] {
    const size = Math.ceil(BATCH_POINTS / tabulate(space.element, degree).weights.length);
    return range(Math.ceil(space.cells / size)).map(
      (k) => new Points(space, degree, k * size, Math.min(space.cells, (k + 1) * size)),
    );
  }

  coordinates(): Record<string, Float64Array> {
    const { space, table, from, to } = this;
    // Vertices are the first nodes, and have the mesh's own numbers.
    const vertices = { count: 0, perCell: space.dim + 1, ofCell: space.mesh.cells };
    return namedCoordinates(
      space.coordinates.map((x) => product(space.local(x, from, to, vertices), table.barycentric, space.dim + 1)),
    );
  }

  values(field: Float64Array): Float64Array {
    return product(this.space.local(field, this.from, this.to), this.table.value, this.space.nodes.perCell);
  }

  derivative(field: Float64Array, axis: number): Float64Array {
    const { space, from, to } = this;
    return product(
      space.alongAxis(space.local(field, from, to), axis, from, to),
      this.table.derivative,
      space.dim * space.nodes.perCell,
    );
  }

  pressureValues(pressure: Float64Array): Float64Array {
    const { space } = this;
    return product(
      space.local(pressure, this.from, this.to, space.pressure),
      this.table.pressure,
      space.pressure.perCell,
    );
  }

  /** ∫ f, or ∫ f g. */
  integral(f: Float64Array, g?: Float64Array): number {
    const { weights } = this.table;
    let total = 0;
    for (let cell = this.from, at = 0; cell < this.to; cell++) {
      let mean = 0;
      for (let q = 0; q < weights.length; q++, at++) mean += weights[q] * (g ? f[at] * g[at] : f[at]);
      total += mean * this.space.geometry.volumes[cell];
    }
    return total;
  }

  /** [cell][i] = ∫ f φᵢ over that cell. */
  moments(f: Float64Array): Float64Array {
    const { weights, value } = this.table;
    const weighted = transposeBlocks(outer(weights.length, weights, value), this.space.nodes.perCell, weights.length);
    return this.space.timesVolume(product(f, weighted, weights.length), this.from, this.to);
  }
}
