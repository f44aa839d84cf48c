// A block-triangular preconditioner of the flow's saddle point: the multipliers first, and then the velocity.
import type { Workspace } from '../workspace.js';
import { type BlockMatrix, type Group, partOf } from './blocks.js';
import { Multigrid } from './multigrid.js';
import { addCells, byRows, heldIn, patternOf, type Sparse } from './sparse.js';

/** What the terms do not tell. The velocity is the first fields, any cell averages follow, and then the pressure and its mean. */
export interface SaddlePoint {
  pressure: number;
  /** An iteration that stalls may give way to the LU. */
  mayFactorise: boolean;
  /** The barycentric coordinates of a cell's nodes, of which the vertices come first. */
  nodes: number[][];
  /** The cell matrices of (p, q), and of (∇p, ∇q) with p held at 0 on an open boundary. */
  pressureForms(): Record<'mass' | 'stiffness', Float64Array>;
}

/** The share of the local part in the pressure's preconditioner that took the fewest iterations. */
const LOCAL_SHARE = 0.6;

/** Takes the values at the free vertices to all free nodes. */
function linearInterpolation({ count, perCell, ofCell }: Group, nodes: number[][]): Sparse {
  const places = new Int32Array(count);
  ofCell.forEach((site, place) => site >= 0 && (places[site] = place));
  let width = 0;
  const coarse = places.map((place) => (place % perCell < nodes[0].length ? width++ : -1));
  return byRows(count, width, (site, add) => {
    const node = places[site] % perCell;
    nodes[node].forEach((share, vertex) => {
      const corner = ofCell[places[site] - node + vertex];
      if (share !== 0 && corner >= 0) add(coarse[corner], share);
    });
  });
}

/** Of D diag(A)⁻¹ Dᵀ. It is small where few free nodes feel a pressure, as along an edge of the domain. */
function schurDiagonal({ height, starts, columns, values }: Sparse, inverseDiagonal: Float32Array): Float64Array {
  const sums = new Float64Array(height);
  for (let row = 0; row < height; row++)
    for (let k = 4 * starts[row]; k < 4 * starts[row + 1]; k++)
      sums[row] += values[k] ** 2 * inverseDiagonal[columns[k >> 2]];
  return sums;
}

/** Scales rows and columns alike. */
function giveDiagonal({ starts, columns, values }: Sparse, diagonal: Float64Array): void {
  const scales = diagonal.map((wanted, row) => Math.sqrt(wanted / values[columns.indexOf(row, starts[row])]));
  scales.forEach((scale, row) => {
    for (let k = starts[row]; k < starts[row + 1]; k++) values[k] *= scale * scales[columns[k]];
  });
}

const total = (x: Float32Array): number => x.reduce((sum, value) => sum + value, 0);

export class Preconditioner {
  private readonly velocity: Group;
  private readonly averages?: Group;
  private readonly pressure: Group;
  private readonly mean: Group;
  private readonly cycles: Record<'velocity' | 'mass' | 'stiffness', Multigrid>;
  private readonly work: Float32Array;
  private readonly other: Float32Array;
  /** The integral of each pressure shape, and the inverse of a diagonal Schur complement of the averages. */
  private readonly integrals: Float32Array;
  private readonly ofAverages?: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly matrix: BlockMatrix,
    { pressure, nodes, pressureForms }: SaddlePoint,
    private reaction: number,
  ) {
    const { groups, sites } = matrix;
    [this.velocity, this.pressure, this.mean] = [0, pressure, pressure + 1].map((field) => matrix.groupOf(field));
    this.averages = groups[1] === this.pressure ? undefined : groups[1];
    [this.work, this.other] = [0, 1].map(() => workspace.singles(4 * sites));
    const forms = pressureForms();
    const { slots, ...pattern } = patternOf(this.pressure, this.pressure);
    const [mass, stiffness] = [forms.mass, forms.stiffness].map((cells) => {
      const own = heldIn(workspace, { ...pattern, values: new Float32Array(pattern.columns.length) });
      addCells(own.values, slots, cells);
      return own;
    });
    const velocity = new Multigrid(workspace, matrix.shared(this.velocity), linearInterpolation(this.velocity, nodes));
    giveDiagonal(mass, schurDiagonal(matrix.gathered(this.pressure, this.velocity), velocity.weights));
    this.cycles = { velocity, mass: new Multigrid(workspace, mass), stiffness: new Multigrid(workspace, stiffness) };
    this.integrals = this.rowSums(this.pressure, this.mean);
    this.ofAverages = this.averages && this.inverseSchur(this.averages);
  }

  refresh(reaction: number): void {
    this.reaction = reaction;
    this.cycles.velocity.refresh();
  }

  private rowSums(down: Group, along: Group): Float32Array {
    this.matrix.add(1, this.work.fill(1), this.other.fill(0), (row, column) => row === down && column === along);
    return partOf(this.other, down).slice();
  }

  /** Their own diagonal E, times the factor by which E − B A⁻¹ χBᵀ exceeds it on a rough vector. */
  private inverseSchur(averages: Group): Float32Array {
    const { matrix, work, other, velocity } = this;
    const own = this.rowSums(averages, averages);
    const rough = own.map((value, k) => (value === 0 ? 0 : Math.sin(k * k)));
    partOf(work, averages).set(rough);
    matrix.add(1, work, other.fill(0), (row, column) => row === velocity && column === averages);
    this.cycles.velocity.solve(partOf(other, velocity), partOf(work, velocity));
    matrix.add(-1, work, other, (row, column) => row === averages && column === velocity);
    const gain = total(partOf(other, averages).map((value, k) => value * rough[k]));
    const factor = 1 + gain / total(own.map((value, k) => value * rough[k] ** 2));
    return own.map((value) => (value === 0 ? 0 : 1 / (factor * value)));
  }

  /** Cahouet and Chabard's −(ν M⁻¹ + σ K⁻¹), with the Schur complement's diagonal in place of that of M/ν. */
  private solvePressure(r: Float32Array, z: Float32Array): void {
    const { cycles, integrals, reaction, mean } = this;
    const [g, p, part] = [r, z, this.other].map((vector) => partOf(vector, this.pressure));
    let [volume, flux] = [0, 0];
    for (let k = 0; k < g.length; k += 4) [volume, flux] = [volume + integrals[k], flux + g[k]];
    if (mean.count > 0) {
      z[4 * mean.start] = flux / volume;
      for (let k = 0; k < g.length; k += 4) g[k] -= (flux / volume) * integrals[k];
    }
    cycles.mass.solve(g, p);
    if (reaction > 0) cycles.stiffness.solve(g, part);
    else part.fill(0);
    let integral = 0;
    for (let k = 0; k < p.length; k += 4) {
      p[k] = -LOCAL_SHARE * p[k] - reaction * part[k];
      integral += integrals[k] * p[k];
    }
    if (mean.count > 0) for (let k = 0; k < p.length; k += 4) p[k] += (r[4 * mean.start] - integral) / volume;
  }

  /** z ≈ A⁻¹ r. It overwrites r. */
  solve(r: Float32Array, z: Float32Array): void {
    const { velocity, averages, ofAverages } = this;
    this.solvePressure(r, z);
    if (averages && ofAverages) partOf(z, averages).set(partOf(r, averages).map((value, k) => value * ofAverages[k]));
    this.matrix.add(-1, z, r, (row, column) => row === velocity && column !== velocity);
    this.cycles.velocity.solve(partOf(r, velocity), partOf(z, velocity));
  }
}
