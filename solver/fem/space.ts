import { dissect, type Dissection } from '../linalg/dissection.js';
import type { Numbering } from '../linalg/layout.js';
import { addAt, pick, pieces, range } from '../linalg/vector.js';
import { geometryOf, type Geometry } from '../mesh/geometry.js';
import { cellCount, pointCount, type Mesh } from '../mesh/mesh.js';
import { numberFaces, numberFacets } from '../mesh/topology.js';
import { referenceElement, type Element, type ElementName } from './element.js';

/** Cells in a leaf of the dissection: fewer give less fill, more give larger dense products. */
const LEAF_CELLS = 8;

/** `perCell` values for each cell that no other cell shares. */
export function privateValues(cells: number, perCell: number): Numbering {
  const ofCell = new Int32Array(cells * perCell);
  for (let i = 0; i < ofCell.length; i++) ofCell[i] = i;
  return { count: ofCell.length, perCell, ofCell };
}

/**
 * The quadratic nodes and the pressure values of an element on a mesh. A scalar field is one value for each node, and
 * a velocity is its components one after another.
 */
export class Space {
  readonly dim: 2 | 3;
  readonly cells: number;
  readonly element: Element;
  readonly geometry: Geometry;
  readonly dissection: Dissection;
  readonly nodes: Numbering;
  readonly pressure: Numbering;
  /** One array for each axis. */
  readonly coordinates: Float64Array[];
  readonly onBoundary: Uint8Array;
  private scratch = new Float64Array(0);

  constructor(
    readonly mesh: Mesh,
    name: ElementName,
  ) {
    const { dim } = mesh;
    const cells = cellCount(mesh);
    const element = referenceElement(name, dim);
    this.dim = dim;
    this.cells = cells;
    this.element = element;
    this.geometry = geometryOf(mesh);
    this.dissection = dissect(this.geometry.centres, dim, mesh.cells, LEAF_CELLS);
    const vertices = { count: pointCount(mesh), perCell: dim + 1, ofCell: mesh.cells };
    const edges = numberFaces(mesh, element.edges);
    this.pressure = name === 'taylor-hood' ? vertices : privateValues(cells, element.pressures);

    const perCell = element.nodes.length;
    const nodes = { count: 0, perCell, ofCell: new Int32Array(cells * perCell) };
    this.nodes = nodes;
    let local = 0;
    for (const kind of [vertices, edges, privateValues(cells, element.innerNodes)]) {
      for (let k = 0; k < kind.perCell; k++, local++) {
        for (let cell = 0; cell < cells; cell++)
          nodes.ofCell[cell * perCell + local] = nodes.count + kind.ofCell[cell * kind.perCell + k];
      }
      nodes.count += kind.count;
    }

    const facets = numberFacets(mesh);
    this.coordinates = range(dim).map(() => new Float64Array(nodes.count));
    this.onBoundary = new Uint8Array(nodes.count);
    element.nodes.forEach((shares, k) => {
      for (let cell = 0; cell < cells; cell++) {
        const node = nodes.ofCell[cell * perCell + k];
        for (let axis = 0; axis < dim; axis++) {
          let x = 0;
          for (let v = 0; v <= dim; v++) x += shares[v] * mesh.points[mesh.cells[cell * (dim + 1) + v] * dim + axis];
          this.coordinates[axis][node] = x;
        }
        for (let v = 0; v <= dim; v++) {
          if (shares[v] === 0 && facets.uses[facets.ofCell[cell * (dim + 1) + v]] === 1) this.onBoundary[node] = 1;
        }
      }
    });
  }

  /** Every velocity and pressure unknown, whatever the solver eliminates. */
  get dofs(): number {
    return this.velocitySize + this.pressure.count;
  }

  get velocitySize(): number {
    return this.dim * this.nodes.count;
  }

  /** Views of the velocity components that a vector begins with. */
  components(vector: Float64Array): Float64Array[] {
    return pieces(vector.subarray(0, this.velocitySize), this.nodes.count);
  }

  /** The values of a velocity at the boundary nodes. */
  boundaryValues(velocity: Float64Array): Float64Array {
    return velocity.filter((_, i) => this.onBoundary[i % this.nodes.count]);
  }

  /** The values of a scalar field cell by cell, for a range of cells. The next call overwrites them. */
  local(field: Float64Array, from = 0, to = this.cells, { perCell, ofCell } = this.nodes): Float64Array {
    const count = (to - from) * perCell;
    if (this.scratch.length < count) this.scratch = new Float64Array(count);
    return pick(field, ofCell.subarray(from * perCell, to * perCell), this.scratch.subarray(0, count));
  }

  /** Adds up the cells' contributions to each node. */
  assemble(local: Float64Array, { count, ofCell } = this.nodes): Float64Array {
    return addAt(new Float64Array(count), ofCell, local);
  }

  /** Multiplies each cell's share of an array by its volume, in place. */
  timesVolume(local: Float64Array, from = 0, to = this.cells): Float64Array {
    const perCell = (local.length / (to - from)) | 0;
    for (let cell = from, at = 0; cell < to; cell++) {
      const volume = this.geometry.volumes[cell];
      for (let k = 0; k < perCell; k++) local[at++] *= volume;
    }
    return local;
  }

  /** [cell][a][k] = (∂ξₐ/∂x_axis) · local[cell][k], added to `sum`: the chain rule for a derivative along one axis. */
  alongAxis(
    local: Float64Array,
    axis: number,
    from = 0,
    to = this.cells,
    sum = new Float64Array(this.dim * local.length),
  ): Float64Array {
    const { dim } = this;
    const { inverses } = this.geometry;
    const perCell = (local.length / (to - from)) | 0;
    for (let cell = from, first = 0, at = 0; cell < to; cell++, first += perCell) {
      for (let a = 0; a < dim; a++) {
        const factor = inverses[(cell * dim + a) * dim + axis];
        for (let k = 0; k < perCell; k++) sum[at++] += factor * local[first + k];
      }
    }
    return sum;
  }
}
