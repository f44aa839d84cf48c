// Where the nodes of a high-order cell really are. VTK spaces them evenly, but DOLFINx writes Gauss–Lobatto points.
import { CELL_TYPES, type CellType, cellTypeShaped, isSimplex } from '../core/cell-types.js';
import { dot } from '../core/sums.js';
import { shapeFunctions } from './cell-rules.js';
import { type Point, referenceNodes } from './nodes.js';

const minus = (a: Point, b: Point): Point => a.map((x, k) => x - b[k]);
const distance = (a: Point, b: Point): number => Math.hypot(...minus(a, b));

/** The steps along the tangents that come nearest to `gap`, by Gram–Schmidt. */
export function stepsAlong(tangents: Point[], gap: Point): number[] {
  const [first, ...others] = tangents;
  if (!first) return [];
  const across = (vector: Point): Point =>
    vector.map((x, k) => x - (first[k] * dot(vector, first)) / dot(first, first));
  const steps = stepsAlong(others.map(across), across(gap));
  const rest = steps.reduce((sum, step, k) => sum - step * dot(others[k], first), dot(gap, first));
  return [rest / dot(first, first), ...steps];
}

/** Finds layouts for the cells of one type. Positions may be off by `slack`, as when they were printed. */
export class Layouts {
  private readonly even: Point[];
  private readonly linear: ReturnType<typeof shapeFunctions>;
  private known?: { nodes: Point[]; weights: number[][] };

  constructor(private readonly type: CellType) {
    this.even = referenceNodes(type);
    this.linear = shapeFunctions(cellTypeShaped(type.shape, type.corners?.length ?? 0) ?? type);
  }

  /** The straight cell's position, and then its tangents. */
  private mapped(positions: Point[], at: Point): Point[] {
    const shapes = this.linear(at);
    return shapes[0].map((_, derivative) =>
      [0, 1, 2].map((axis) => shapes.reduce((sum, own, corner) => sum + own[derivative] * positions[corner][axis], 0)),
    );
  }

  /** Older writers have the last two upright edges of a hexahedron the other way round. */
  private inWrittenOrder(positions: Point[]): Point[] {
    if (this.type.vtk !== CELL_TYPES.hexahedron.vtkLagrange) return this.even;
    const [alongX, alongY, count] = [0, 1, 2].map((axis) => (this.type.degrees?.[axis] ?? this.type.degree) - 1);
    if (count === 0) return this.even;
    const first = 8 + 4 * (alongX + alongY) + 2 * count;
    const [own, other] = [first, first + count].map((node) =>
      distance(positions[first], this.mapped(positions, this.even[node])[0]),
    );
    return own <= other
      ? this.even
      : this.even.toSpliced(
          first,
          2 * count,
          ...this.even.slice(first + count, first + 2 * count),
          ...this.even.slice(first, first + count),
        );
  }

  /** Coordinates that vanish on the sides of the reference cell. */
  private heights(at: Point): number[] {
    return isSimplex(this.type) ? [...at, at.reduce((rest, x) => rest - x, 1)] : at.flatMap((x) => [x, 1 - x]);
  }

  /** By Newton's method. A node that has left its own edge or face shows that the cell is curved. */
  private located(positions: Point[], node: number, start: Point, slack: number): Point | undefined {
    let at = start;
    for (let step = 0; step < 6; step++) {
      const [position, ...tangents] = this.mapped(positions, at);
      const steps = stepsAlong(tangents, minus(positions[node], position));
      at = at.map((x, axis) => x + steps[axis]);
    }
    const size = distance(positions[0], positions[1]);
    const heights = this.heights(at);
    const stays = this.heights(start).every((was, k) =>
      was < 1e-9 ? Math.abs(heights[k]) * size <= slack : heights[k] > 1e-3,
    );
    return stays && distance(positions[node], this.mapped(positions, at)[0]) <= slack ? at : undefined;
  }

  /** The nodes of a straight cell in its reference cell. It is the same array as before if they are the same. */
  straight(positions: Point[], slack: number): Point[] | undefined {
    const fits = (weights: number[], node: number): boolean =>
      positions[node].every(
        (x, axis) =>
          Math.abs(weights.reduce((rest, weight, corner) => rest - weight * positions[corner][axis], x)) <= slack,
      );
    if (this.known?.weights.every(fits)) return this.known.nodes;
    const weightsOf = (nodes: Point[]): number[][] => nodes.map((at) => this.linear(at).map(([value]) => value));
    const even = this.inWrittenOrder(positions);
    const nodes: Point[] = weightsOf(even).every(fits) ? [...even] : [];
    // At degree 2 a node off the middle is meant, as in a quarter-point element.
    for (let node = nodes.length; node < even.length; node++) {
      const at = this.type.degree > 2 && this.located(positions, node, even[node], slack);
      if (!at) return undefined;
      nodes.push(at);
    }
    this.known = { nodes, weights: weightsOf(nodes) };
    return nodes;
  }

  /** A curved cell has its nodes where the straight cells of its mesh do. */
  curved(positions: Point[]): Point[] {
    this.known ??= { nodes: this.inWrittenOrder(positions), weights: [[NaN]] };
    return this.known.nodes;
  }
}
