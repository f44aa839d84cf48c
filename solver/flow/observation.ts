import { mass, momentsOf } from '../fem/forms/mass.js';
import type { Space } from '../fem/space.js';
import { meanOfProducts, outer, tabulate } from '../fem/tabulation.js';
import type { CellMatrices, Numbering, Term } from '../linalg/layout.js';
import { product } from '../linalg/product.js';
import { concatenate, pieces } from '../linalg/vector.js';
import { geometryOf } from '../mesh/geometry.js';
import { locatorOf } from '../mesh/locate.js';
import type { Mesh } from '../mesh/mesh.js';

/** Each fine cell joins the coarse cell that holds its centroid. Coarse cells that get none are dropped. */
function groupCells(mesh: Mesh, coarse: Mesh): Numbering {
  const { centres } = geometryOf(mesh);
  const { dim } = mesh;
  const numbers = new Map<number, number>();
  const ofCell = new Int32Array(centres.length / dim).map((_, fine) => {
    const cell = coarse === mesh ? fine : locatorOf(coarse)(centres.subarray(fine * dim, (fine + 1) * dim)).cell;
    if (!numbers.has(cell)) numbers.set(cell, numbers.size);
    return numbers.get(cell) as number;
  });
  return { count: numbers.size, perCell: 1, ofCell };
}

/** The operator of the nudging term. Its values stand component after component. */
export interface ObservationOperator {
  /** How many values it observes. */
  size: number;
  /** Unknowns that it adds for each component, to keep the matrix sparse. */
  averages?: Numbering;
  /** It acts within each cell of the mesh, and so as a reaction. */
  isEverywhere?: boolean;
  /** Its values of a discrete velocity, if it is told of the truth by values and not by loads. */
  read?(velocity: Float64Array): Float64Array;
  loadOfValues(values: Float64Array): Float64Array;
  loadOfVelocity(velocity: Float64Array): Float64Array;
  withinCells(chi: number, values?: Float64Array): CellMatrices[];
  throughAverages(chi: number, component: number, average: number): Term[];
}

/** I_H: the L² projection onto constants on groups of cells, or the identity. */
export class Observation implements ObservationOperator {
  /** The coarse cell of each cell. Absent for full observation. */
  readonly groups?: Numbering;
  /**
   * The cell averages, when the solver must carry them as unknowns. That keeps the matrix sparse although I_H couples
   * all the nodes of a coarse cell.
   */
  readonly averages?: Numbering;
  private readonly groupVolumes: Float64Array;
  /** The mean of each shape function over a cell. */
  private readonly means: Float64Array;

  constructor(
    readonly space: Space,
    coarse: Mesh | 'full',
  ) {
    const table = tabulate(space.element);
    this.means = meanOfProducts(table, table.value);
    this.groups = coarse === 'full' ? undefined : groupCells(space.mesh, coarse);
    this.averages = this.groups && this.groups.count < space.cells ? this.groups : undefined;
    this.groupVolumes = this.groups ? space.assemble(space.geometry.volumes, this.groups) : space.geometry.volumes;
  }

  /** The moments ∫ (I_H u) φᵢ of each cell, from the moments ∫ u φᵢ. */
  project(moments: Float64Array): Float64Array {
    const { space, groups, means } = this;
    if (!groups) return moments;
    // The shape functions add up to one.
    const integrals = space.assemble(product(moments, new Float64Array(means.length).fill(1), means.length), groups);
    for (let group = 0; group < groups.count; group++) integrals[group] /= this.groupVolumes[group];
    return product(space.timesVolume(space.local(integrals, 0, space.cells, groups)), means, 1);
  }

  get isEverywhere(): boolean {
    return !this.averages;
  }

  get size(): number {
    return this.space.dim * (this.groups?.count ?? 0);
  }

  /** (ξ, φᵢ) for a field ξ that has these values on the coarse cells. */
  loadOfValues(values: Float64Array): Float64Array {
    const { space, groups, means } = this;
    const momentsOfConstants = (own: Float64Array): Float64Array =>
      product(space.timesVolume(space.local(own, 0, space.cells, groups)), means, 1);
    return concatenate(pieces(values, values.length / space.dim).map((own) => space.assemble(momentsOfConstants(own))));
  }

  /** (I_H u, φᵢ), from the moments of a scalar u. */
  readonly load = (moments: Float64Array): Float64Array => this.space.assemble(this.project(moments));

  /** (I_H v, φᵢ) for a discrete velocity. */
  loadOfVelocity(velocity: Float64Array): Float64Array {
    return concatenate(this.space.components(velocity).map((component) => this.load(momentsOf(this.space, component))));
  }

  /** χ (I_H v, w) when it stays within single cells. */
  withinCells(chi: number): CellMatrices[] {
    if (!this.groups) return [mass(this.space, chi)];
    if (this.averages) return [];
    return [{ coefficients: this.space.geometry.volumes, tensor: outer(1, this.means, this.means), scale: chi }];
  }

  /** Otherwise: χ (average, w) in the equations of one component, and (v − average, 1) = 0 on each coarse cell. */
  throughAverages(chi: number, component: number, average: number): Term[] {
    const coefficients = this.space.geometry.volumes;
    return [
      { row: component, column: average, parts: [{ coefficients, tensor: this.means, scale: chi }] },
      { row: average, column: component, parts: [{ coefficients, tensor: this.means }] },
      { row: average, column: average, parts: [{ coefficients, tensor: Float64Array.of(-1) }] },
    ];
  }
}
