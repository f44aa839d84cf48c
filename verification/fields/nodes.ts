// Where the nodes of a cell lie in its reference cell, in VTK's order.
import { CELL_TYPES, type CellType, isSimplex } from '../core/cell-types.js';

export type Point = number[];

const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, k) => from + k);

/** origin + Σ steps[k] · (ends[k] − origin) / degrees[k]. */
const stepped = (origin: Point, ends: Point[], steps: number[], degrees: number[]): Point =>
  origin.map((x, axis) => ends.reduce((sum, end, k) => sum + (steps[k] * (end[axis] - x)) / degrees[k], x));

/** The nodes inside an edge, a face or a box, with the direction to the first end running fastest. */
function insideBox(origin: Point, ends: Point[], { degree, degrees }: Pick<CellType, 'degree' | 'degrees'>): Point[] {
  const towards = ends.map((end) => degrees?.[end.findIndex((x, axis) => x !== origin[axis])] ?? degree);
  const steps = towards.reduce<number[][]>(
    (lists, count) => range(1, count).flatMap((step) => lists.map((list) => [...list, step])),
    [[]],
  );
  return steps.map((each) => stepped(origin, ends, each, towards));
}

/** The nodes inside a simplex are those of a smaller one, a step in from each side. */
function insideSimplex(corners: Point[], degree: number): Point[] {
  const inner = degree - corners.length;
  if (inner < 0) return [];
  const shrunk = corners.map((corner, k) =>
    stepped(corner, corners.toSpliced(k, 1), [1, 1, 1], [degree, degree, degree]),
  );
  return inner === 0 ? shrunk.slice(0, 1) : simplexNodes(shrunk, inner);
}

function simplexNodes(corners: Point[], degree: number): Point[] {
  const { edges, sides } = CELL_TYPES.tetrahedron;
  const within = (part: number[]): boolean => part.every((corner) => corner < corners.length);
  const onEdges = edges.filter(within).flatMap(([from, to]) => insideBox(corners[from], [corners[to]], { degree }));
  const onFaces =
    corners.length === 4
      ? sides.flatMap((face) =>
          insideSimplex(
            face.map((k) => corners[k]),
            degree,
          ),
        )
      : [];
  return [...corners, ...onEdges, ...onFaces, ...(corners.length > 2 ? insideSimplex(corners, degree) : [])];
}

/** Edges run along their axis. A wedge has this order up to degree 2. */
function boxNodes(type: CellType, corners: Point[]): Point[] {
  const { edges = [], sides = [], dim, shape } = type;
  const sum = (point: Point): number => point.reduce((a, b) => a + b);
  const onEdges = edges.flatMap((edge) => {
    const [from, to] = edge.map((k) => corners[k]).sort((a, b) => sum(a) - sum(b));
    return insideBox(from, [to], type);
  });
  const onFaces = sides
    .filter((face) => face.length === 4)
    .flatMap(([a, b, , d]) => insideBox(corners[a], [corners[b], corners[d]], type));
  const inside =
    shape === 'wedge'
      ? []
      : insideBox(
          corners[0],
          [1, 3, 4].slice(0, dim).map((k) => corners[k]),
          type,
        );
  return [...corners, ...onEdges, ...onFaces, ...inside];
}

/** Evenly spaced. A serendipity cell has the first nodes of the full one. */
export function referenceNodes(type: CellType): Point[] {
  const corners = (type.corners ?? []).map((corner) => [...corner]);
  if (type.degree === 1) return corners;
  if (type === CELL_TYPES.biquadraticTriangle) return [...simplexNodes(corners, 2), [1 / 3, 1 / 3]];
  return (isSimplex(type) ? simplexNodes(corners, type.degree) : boxNodes(type, corners)).slice(0, type.nodes);
}
