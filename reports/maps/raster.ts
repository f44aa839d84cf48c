// Paints a field onto pixels: the whole of a plane one, or a slice of a solid one.
import Delaunator from 'delaunator';
import type { CellType } from '../../verification/core/cell-types.js';
import { type Field, typeAt } from '../../verification/fields/field.js';
import { referenceNodes } from '../../verification/fields/nodes.js';
import { facesOf, splitCell } from '../../verification/fields/split.js';

export type Painted = Pick<Field, 'grid' | 'cells' | 'on'> & { values: Float64Array };

export interface View {
  /** The coordinates that run to the right and upwards. */
  axes: [number, number];
  /** Left, right, bottom and top. */
  box: [number, number, number, number];
  width: number;
  height: number;
  /** The third coordinate, at which a solid is cut. */
  level: number;
}

/** To the right, upwards, and the value. */
type Vertex = number[];

/** By rows from the top. A pixel outside the domain is −∞. */
class Canvas {
  readonly pixels: Float64Array;

  constructor(readonly view: View) {
    this.pixels = new Float64Array(view.width * view.height).fill(-Infinity);
  }

  column = (x: number): number =>
    ((x - this.view.box[0]) / (this.view.box[1] - this.view.box[0])) * this.view.width - 0.5;
  row = (y: number): number =>
    ((this.view.box[3] - y) / (this.view.box[3] - this.view.box[2])) * this.view.height - 0.5;

  triangle(a: Vertex, b: Vertex, c: Vertex): void {
    const { width, height } = this.view;
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    const right = Math.min(width - 1, Math.max(a[0], b[0], c[0]));
    const bottom = Math.min(height - 1, Math.max(a[1], b[1], c[1]));
    for (let j = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]))); j <= bottom; j++)
      for (let i = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0]))); i <= right; i++) {
        const ofB = ((i - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (j - a[1])) / area;
        const ofC = ((b[0] - a[0]) * (j - a[1]) - (i - a[0]) * (b[1] - a[1])) / area;
        if (Math.min(ofB, ofC, 1 - ofB - ofC) > -1e-9)
          this.pixels[j * width + i] = a[2] + ofB * (b[2] - a[2]) + ofC * (c[2] - a[2]);
      }
  }

  /** The corners may come in any order. */
  convex(corners: Vertex[]): void {
    const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
    const ring = corners.toSorted((a, b) => Math.atan2(a[1] - y, a[0] - x) - Math.atan2(b[1] - y, b[0] - x));
    for (let k = 2; k < ring.length; k++) this.triangle(ring[0], ring[k - 1], ring[k]);
  }
}

const mean = (vertices: Vertex[]): Vertex =>
  [0, 1, 2].map((k) => vertices.reduce((sum, vertex) => sum + vertex[k], 0) / vertices.length);

export function paint({ grid, cells, on, values }: Painted, view: View): Float64Array {
  const canvas = new Canvas(view);
  const { points, connectivity, offsets } = grid;
  const [across, up] = view.axes;
  const through = 3 - across - up;
  const triangulations = new Map<CellType, Uint32Array>();
  /** Most cells of a fine mesh hold the centre of no pixel, and most of a solid one miss the slice. */
  const isSeen = (cell: number, isSolid: boolean): boolean => {
    const reaches = (place: (point: number) => number, isGrid: boolean): boolean => {
      let [least, most] = [Infinity, -Infinity];
      for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
        least = Math.min(least, place(connectivity[k]));
        most = Math.max(most, place(connectivity[k]));
      }
      return isGrid ? Math.ceil(least) <= most : least < 0 && most >= 0;
    };
    if (isSolid && !reaches((point) => points[3 * point + through] - view.level, false)) return false;
    return (
      reaches((point) => canvas.column(points[3 * point + across]), true) &&
      reaches((point) => canvas.row(points[3 * point + up]), true)
    );
  };
  for (const cell of cells) {
    const type = typeAt(grid, cell) as CellType;
    if (type.dim > 0 && !isSeen(cell, type.dim === 3)) continue;
    const own = connectivity.subarray(offsets[cell], offsets[cell + 1]);
    const vertex = (point: number): Vertex => [
      canvas.column(points[3 * point + across]),
      canvas.row(points[3 * point + up]),
      values[on === 'points' ? point : cell],
    ];
    if (type.dim === 0) {
      const [x, y, value] = vertex(own[0]);
      canvas.convex([-2, 2].flatMap((dx) => [-2, 2].map((dy) => [x + dx, y + dy, value])));
    } else if (type.dim === 3) {
      const edges =
        type.edges?.map((edge) => edge.map((k) => own[k])) ??
        facesOf(grid, cell).flatMap((face) => face.map((point, k) => [point, face[(k + 1) % face.length]]));
      const cuts = edges.flatMap(([from, to]) => {
        const [a, b] = [from, to].map((point) => points[3 * point + through] - view.level);
        const end = vertex(to);
        return a < 0 === b < 0 ? [] : [vertex(from).map((x, k) => x + ((end[k] - x) * a) / (a - b))];
      });
      canvas.convex(cuts);
    } else if (type.corners) {
      if (!triangulations.has(type))
        triangulations.set(type, Delaunator.from(referenceNodes(type) as [number, number][]).triangles);
      const nodes = triangulations.get(type) as Uint32Array;
      for (let k = 0; k < nodes.length; k += 3)
        canvas.triangle(vertex(own[nodes[k]]), vertex(own[nodes[k + 1]]), vertex(own[nodes[k + 2]]));
    } else
      for (const { corners } of splitCell(grid, cell, type))
        canvas.convex(corners.map((corner) => mean(corner.map(vertex))));
  }
  return canvas.pixels;
}
