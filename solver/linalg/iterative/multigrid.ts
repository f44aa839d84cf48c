// A V-cycle with Gauss–Seidel smoothing. Below a given first coarsening, it coarsens by smoothed aggregation.
import type { Workspace } from '../workspace.js';
import { byRows, heldIn, type Sparse, times, transposed } from './sparse.js';

/** So few sites are solved by sweeps alone. */
const COARSEST = { sites: 40, sweeps: 6 };
/** A neighbour is strong if its entry is negative, and this share of the diagonal. */
const STRONG = 0.03;
/** Jacobi's best weight for smoothing, 4/(3ρ) with ρ = 2. */
const DAMPING = 2 / 3;

/** Each site that has strong neighbours joins the aggregate of one. The others are left to the smoother. */
function aggregates({ height, starts, columns, values }: Sparse, diagonals: Int32Array): Sparse {
  const strongOf = (row: number): Int32Array =>
    columns
      .subarray(starts[row], starts[row + 1])
      .filter((_, k) => values[starts[row] + k] < -STRONG * values[diagonals[row]]);
  const cores = new Int32Array(height).fill(-1);
  let count = 0;
  for (let row = 0; row < height; row++) {
    const strong = cores[row] < 0 ? strongOf(row) : undefined;
    if (!strong?.length || strong.some((other) => cores[other] >= 0)) continue;
    for (const site of [row, ...strong]) cores[site] = count;
    count++;
  }
  return byRows(height, count, (row, add) => {
    const site = cores[row] >= 0 ? row : strongOf(row).find((other) => cores[other] >= 0);
    if (site !== undefined) add(cores[site], 1);
  });
}

interface Below {
  cycle: Multigrid;
  up: Sparse;
  down: Sparse;
  b: Float32Array;
  x: Float32Array;
}

export class Multigrid {
  /** The entry of each row's diagonal, and the weight of its defect in a sweep. */
  private readonly diagonals: Int32Array;
  readonly weights: Float32Array;
  private readonly defect: Float32Array;
  private readonly below?: Below;

  /** `matrix` is in the workspace, and has a symmetric pattern. `first` interpolates from the next level. */
  constructor(
    private readonly workspace: Workspace,
    private readonly matrix: Sparse,
    first?: Sparse,
  ) {
    const { height, starts, columns } = matrix;
    this.diagonals = workspace.hold(starts.subarray(0, height).map((start, row) => columns.indexOf(row, start)));
    this.weights = workspace.singles(height);
    this.defect = workspace.singles(4 * height);
    this.refresh();
    const up = first ?? (height > COARSEST.sites ? this.smoothed(aggregates(matrix, this.diagonals)) : undefined);
    if (!up?.width) return;
    const down = transposed(up);
    const cycle = new Multigrid(workspace, heldIn(workspace, times(times(down, matrix), up)));
    const [b, x] = [0, 1].map(() => workspace.singles(4 * up.width));
    this.below = { cycle, up: heldIn(workspace, up), down: heldIn(workspace, down), b, x };
  }

  /** Follows a change in the matrix's values. The coarser levels stay as they were. */
  refresh(): void {
    const { height, starts, columns, values } = this.matrix;
    // The rows are visited in order, so the next entry of row j is the one in this row's column.
    const mirrors = starts.slice();
    for (let row = 0; row < height; row++) {
      let skew = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) skew += Math.abs(values[k] - values[mirrors[columns[k]]++]);
      // Convection that outweighs the diagonal would make a sweep grow.
      this.weights[row] = 1 / Math.max(values[this.diagonals[row]], skew / 2);
    }
  }

  private smoothed(constants: Sparse): Sparse {
    const { matrix, weights, diagonals } = this;
    const values = matrix.values.slice();
    for (let row = 0; row < matrix.height; row++) {
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) values[k] *= -DAMPING * weights[row];
      values[diagonals[row]] += 1;
    }
    return times({ ...matrix, values }, constants);
  }

  private addProduct(matrix: Sparse, scale: number, x: Float32Array, y: Float32Array, firsts = matrix.starts): void {
    const { height, starts, columns, values } = matrix;
    const [ends, from, to] = [starts.byteOffset + 4, x.byteOffset, y.byteOffset];
    this.workspace.kernel.addRows(
      height,
      firsts.byteOffset,
      ends,
      columns.byteOffset,
      values.byteOffset,
      scale,
      from,
      to,
    );
  }

  /** x ≈ A⁻¹ b */
  solve(b: Float32Array, x: Float32Array): void {
    const { matrix, below, defect, diagonals, weights } = this;
    const { height, starts, columns, values } = matrix;
    const { kernel } = this.workspace;
    const entries = [columns.byteOffset, values.byteOffset, weights.byteOffset];
    const sweep = (way: number, ends = starts.byteOffset + 4): number =>
      kernel.sweep(height, starts.byteOffset, ends, ...entries, way, b.byteOffset, x.byteOffset);
    // From zero, a sweep reads only the lower triangle, and the defect that it leaves only the rest.
    x.fill(0);
    sweep(1, diagonals.byteOffset);
    if (below) {
      kernel.unweigh(height, weights.byteOffset, x.byteOffset, defect.byteOffset);
      this.addProduct(matrix, -1, x, defect, diagonals);
      this.addProduct(below.down, 1, defect, below.b.fill(0));
      below.cycle.solve(below.b, below.x);
      this.addProduct(below.up, 1, below.x, x);
    }
    const more = height > COARSEST.sites ? 1 : COARSEST.sweeps;
    for (let k = 0; k < more; k++) sweep(k % 2 ? 1 : -1);
  }
}
