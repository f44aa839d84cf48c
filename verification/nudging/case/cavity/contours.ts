import { cellCount, type Mesh } from '../../../../solver/mesh/mesh.js';

type Point = [x: number, y: number];

/** A thousandth of the unit square is finer than a printed line. */
const RESOLUTION = 1e-3;

/** Douglas–Peucker: drops the points that lie within RESOLUTION of the line through those kept. */
function simplify(line: Point[]): Point[] {
  const [[ax, ay], [bx, by]] = [line[0], line[line.length - 1]];
  const length = Math.hypot(bx - ax, by - ay);
  const distances = line.map(([x, y]) =>
    length === 0 ? Math.hypot(x - ax, y - ay) : Math.abs((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length,
  );
  const farthest = distances.indexOf(Math.max(...distances));
  if (distances[farthest] <= RESOLUTION / 2) return [line[0], line[line.length - 1]];
  return [...simplify(line.slice(0, farthest + 1)), ...simplify(line.slice(farthest)).slice(1)];
}

/** The level lines of a function that is linear on each triangle, each as x₀, y₀, x₁, y₁, … */
export function contourLines(mesh: Mesh, values: Float64Array, level: number): number[][] {
  // A line crosses an edge at most once, so the crossed edges are the nodes of a graph of paths and loops.
  const crossings = new Map<number, { at: Point; neighbours: number[] }>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const crossed: number[] = [];
    for (let k = 0; k < 3; k++) {
      const [a, b] = [mesh.cells[3 * cell + k], mesh.cells[3 * cell + ((k + 1) % 3)]];
      if (values[a] < level === values[b] < level) continue;
      const edge = Math.min(a, b) * values.length + Math.max(a, b);
      const share = (level - values[a]) / (values[b] - values[a]);
      const along = (axis: number): number =>
        (1 - share) * mesh.points[2 * a + axis] + share * mesh.points[2 * b + axis];
      if (!crossings.has(edge)) crossings.set(edge, { at: [along(0), along(1)], neighbours: [] });
      crossed.push(edge);
    }
    crossed.forEach((edge, k) => crossings.get(edge)?.neighbours.push(crossed[1 - k]));
  }

  const lines: number[][] = [];
  const endsFirst = [...crossings].sort(([, a], [, b]) => a.neighbours.length - b.neighbours.length);
  for (const [start, { at, neighbours }] of endsFirst) {
    const line: Point[] = [];
    for (let edge = start, here = crossings.get(edge); here; here = crossings.get(edge)) {
      line.push(here.at);
      crossings.delete(edge);
      edge = here.neighbours.find((next) => crossings.has(next)) ?? -1;
    }
    if (line.length < 2) continue;
    if (neighbours.length === 2) line.push(at);
    lines.push(
      simplify(line)
        .flat()
        .map((x) => Number(x.toFixed(4))),
    );
  }
  return lines;
}
