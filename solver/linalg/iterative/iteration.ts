// An approximate inverse for systems too large to factorise: one cycle of preconditioned GMRES in single precision.
// It only proposes corrections. The residual that decides is the cell operator's, in double precision.
import type { Layout, Term } from '../layout.js';
import type { CellOperator } from '../operator.js';
import type { Scaling } from '../scaling.js';
import { norm, range } from '../vector.js';
import { Workspace } from '../workspace.js';
import { BlockMatrix } from './blocks.js';
import { Preconditioner, type SaddlePoint } from './preconditioner.js';

const MOST_STEPS = 60;
/** What single precision can gain in one cycle. */
const LEAST_REDUCTION = 1e-5;
/** A whole cycle that leaves more than this has stalled. */
const STALLED = 0.3;

export class Stall extends Error {}

export class Iteration {
  private readonly workspace = new Workspace();
  private readonly matrix: BlockMatrix;
  private readonly basis: Float32Array[];
  private readonly directions: Float32Array[];
  /** The scale of each row, its inverse, and room for a vector. */
  private readonly rows: Float32Array;
  private readonly inverseRows: Float32Array;
  private readonly work: Float32Array;
  private preconditioner?: Preconditioner;

  constructor(
    layout: Layout,
    readonly saddle: SaddlePoint,
  ) {
    const { workspace } = this;
    this.matrix = new BlockMatrix(workspace, layout);
    // The memory is fresh, so these are zero, and cost nothing until they are touched.
    const vectors = (count: number): Float32Array[] =>
      range(count).map(() => workspace.singles(4 * this.matrix.sites, false));
    [this.rows, this.inverseRows, this.work] = vectors(3);
    [this.basis, this.directions] = [vectors(MOST_STEPS + 1), vectors(MOST_STEPS)];
  }

  /** Follows the operator. With a new scaling, the coarse levels are made anew too. */
  set(terms: readonly Term[], operator: CellOperator, reaction: number, scaling?: Scaling): void {
    const { matrix, workspace } = this;
    if (scaling) workspace.top = matrix.end || workspace.top;
    matrix.set(terms, operator);
    if (!scaling) return this.preconditioner?.refresh(reaction);
    matrix.places.forEach((place, k) => {
      this.rows[place] = scaling.rows[k];
      this.inverseRows[place] = 1 / scaling.rows[k];
    });
    this.preconditioner = new Preconditioner(workspace, matrix, this.saddle, reaction);
  }

  /** Arnoldi's step: the next vector of the basis, not yet of unit length. Returns its overlaps with the others, and its length. */
  private extend(step: number, lengths: number[]): number[] {
    const { matrix, work } = this;
    const { addThenDot, weigh } = this.workspace.kernel;
    const [v, z, w] = [this.basis[step], this.directions[step], this.basis[step + 1]];
    weigh(matrix.sites, 1 / lengths[step], this.inverseRows.byteOffset, v.byteOffset, work.byteOffset);
    this.preconditioner?.solve(work, z);
    matrix.add(1, z, w.fill(0));
    weigh(matrix.sites, 1, this.rows.byteOffset, w.byteOffset, w.byteOffset);
    // Modified Gram–Schmidt, with each subtraction and the next product in one pass.
    const column: number[] = [];
    for (let k = 0; k <= step + 1; k++) {
      const [factor, last] = k > 0 ? [-column[k - 1] / lengths[k - 1], this.basis[k - 1]] : [0, w];
      const product = addThenDot(matrix.sites, factor, last.byteOffset, w.byteOffset, this.basis[k].byteOffset);
      column.push(k > step ? Math.sqrt(product) : product / lengths[k]);
    }
    return column;
  }

  /** Writes a z whose scaled image misses the scaled `residual` by about `target`, or by what one cycle leaves. Returns its steps. */
  solve(residual: Float64Array, z: Float64Array, target: number): number {
    const { places, sites } = this.matrix;
    const size = norm(residual);
    for (let k = 0; k < places.length; k++) this.basis[0][places[k]] = residual[k] / size;
    const goal = Math.max(target / size, LEAST_REDUCTION);
    // Givens rotations keep the least-squares problem triangular. The last entry of its right side is the residual.
    const [lengths, right] = [[1], [1]];
    const triangle: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    for (let step = 0; step < MOST_STEPS && (step === 0 || Math.abs(right[step]) > goal); step++) {
      const column = this.extend(step, lengths);
      lengths.push(column[step + 1]);
      rotations.forEach(
        ([c, s], k) =>
          ([column[k], column[k + 1]] = [c * column[k] + s * column[k + 1], c * column[k + 1] - s * column[k]]),
      );
      const pivot = Math.hypot(column[step], column[step + 1]);
      const [c, s] = [column[step] / pivot, column[step + 1] / pivot];
      rotations.push([c, s]);
      triangle.push(column.with(step, pivot));
      right.splice(step, 1, c * right[step], -s * right[step]);
    }
    if (!(Math.abs(right[triangle.length]) <= Math.max(goal, STALLED))) throw new Stall();
    const sum = this.work.fill(0).byteOffset;
    for (let step = triangle.length - 1; step >= 0; step--) {
      const weight = right[step] / triangle[step][step];
      for (let k = 0; k < step; k++) right[k] -= weight * triangle[step][k];
      this.workspace.kernel.addThenDot(sites, weight, this.directions[step].byteOffset, sum, sum);
    }
    for (let k = 0; k < places.length; k++) z[k] = size * this.work[places[k]];
    return triangle.length;
  }
}
