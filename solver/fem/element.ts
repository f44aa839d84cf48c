import { invert } from '../linalg/inverse.js';
import { range } from '../linalg/vector.js';

export type ElementName = 'scott-vogelius' | 'taylor-hood';

/** The edges of a tetrahedron in VTK's order. The first three are a triangle's. */
const EDGES = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]; // prettier-ignore

/** A simplex within the cell, on which the velocity is quadratic and the pressure linear. */
export interface Piece {
  /** The cell's nodes at its vertices, then on its edges. */
  nodes: number[];
  /** The cell's pressure values at its vertices. */
  pressures: number[];
  /** [k][v]: the piece's barycentric coordinate k as a linear function of the cell's. */
  fromCell: Float64Array;
}

/** Values and derivatives ∂/∂ξₐ of all shape functions at one point. */
export interface Shapes {
  value: Float64Array;
  derivative: Float64Array[];
  pressure: Float64Array;
}

/**
 * The shape functions on a reference cell. Scott–Vogelius is taken as one element with three pieces, so the
 * barycentric split needs no mesh of its own, and both elements share every form.
 */
export class Element {
  readonly edges: number[][];
  /** Barycentric coordinates: vertices, edge midpoints, then the nodes inside the cell. */
  readonly nodes: number[][];
  readonly innerNodes: number;
  readonly pieces: Piece[];
  readonly pressures: number;

  constructor(
    readonly name: ElementName,
    readonly dim: 2 | 3,
  ) {
    const corners = range(dim + 1);
    this.edges = EDGES.slice(0, (dim * (dim + 1)) / 2);
    const withMidpoints = (vertices: number[][]): number[][] => [
      ...vertices,
      ...this.edges.map(([a, b]) => corners.map((k) => (vertices[a][k] + vertices[b][k]) / 2)),
    ];
    const vertices = corners.map((v) => corners.map((k) => (k === v ? 1 : 0)));
    const centre = corners.map(() => 1 / (dim + 1));
    const simplices =
      name === 'taylor-hood' ? [vertices] : corners.map((v) => vertices.map((own, k) => (k === v ? centre : own)));
    this.nodes = withMidpoints(vertices);
    const outerNodes = this.nodes.length;
    this.pieces = simplices.map((simplex, p) => {
      const fromCell = new Float64Array(corners.flatMap((v) => simplex.map((vertex) => vertex[v])));
      invert(fromCell, dim + 1);
      const nodes = withMidpoints(simplex).map((node) => {
        const known = this.nodes.findIndex((other) => other.every((share, k) => share === node[k]));
        if (known >= 0) return known;
        this.nodes.push(node);
        return this.nodes.length - 1;
      });
      return { nodes, pressures: corners.map((k) => p * (dim + 1) + k), fromCell };
    });
    this.innerNodes = this.nodes.length - outerNodes;
    this.pressures = this.pieces.length * (dim + 1);
  }

  /** At a point of the cell, given in barycentric coordinates. */
  shapesAt(at: readonly number[]): Shapes {
    const { dim } = this;
    const within = ({ fromCell }: Piece): number[] =>
      at.map((_, k) => at.reduce((sum, share, v) => sum + fromCell[k * (dim + 1) + v] * share, 0));
    const depths = this.pieces.map((piece) => Math.min(...within(piece)));
    const piece = this.pieces[depths.indexOf(Math.max(...depths))];
    const lambda = within(piece);
    const value = new Float64Array(this.nodes.length);
    const derivative = range(dim).map(() => new Float64Array(this.nodes.length));
    const pressure = new Float64Array(this.pressures);
    /** ∂λₖ/∂ξₐ */
    const lambdaDerivative = (k: number, a: number): number =>
      piece.fromCell[k * (dim + 1) + a + 1] - piece.fromCell[k * (dim + 1)];
    lambda.forEach((share, k) => {
      pressure[piece.pressures[k]] = share;
      value[piece.nodes[k]] = share * (2 * share - 1);
      derivative.forEach((along, a) => (along[piece.nodes[k]] = (4 * share - 1) * lambdaDerivative(k, a)));
    });
    this.edges.forEach(([k, l], e) => {
      const node = piece.nodes[dim + 1 + e];
      value[node] = 4 * lambda[k] * lambda[l];
      derivative.forEach(
        (along, a) => (along[node] = 4 * (lambda[k] * lambdaDerivative(l, a) + lambda[l] * lambdaDerivative(k, a))),
      );
    });
    return { value, derivative, pressure };
  }
}

const elements: Record<string, Element> = {};

/** One object for each kind, so that what is tabulated for it is shared. */
export const referenceElement = (name: ElementName, dim: 2 | 3): Element =>
  (elements[name + dim] ??= new Element(name, dim));
