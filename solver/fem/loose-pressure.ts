// Where a mesh is one cell thick, Taylor–Hood can have pressures q with (q, ∇·w) = 0 for all w. An LU finds no pivot for
// them, but an iteration converges, and leaves any multiple of them in its answer.
import type { Numbering } from '../linalg/layout.js';
import { product } from '../linalg/product.js';
import { largest, range } from '../linalg/vector.js';
import { divergence } from './forms/divergence.js';
import type { Space } from './space.js';
import { tabulate } from './tabulation.js';

/** An entry this small, against the terms that it is the sum of, is rounding. */
const ROUNDING = 1e-11;

/** The sum of entries × q is 0. */
interface Equation {
  entries: Map<number, number>;
  size: number;
}

/** Such a q is constant along an inner edge, as the w along that edge shows. This names the cluster of each unknown. */
function clustersOf({ cells, nodes, element, onBoundary }: Space, { count, perCell, ofCell }: Numbering): Int32Array {
  const parents = new Int32Array(count).map((_, k) => k);
  const rootOf = (k: number): number => {
    while (parents[k] !== k) k = parents[k] = parents[parents[k]];
    return k;
  };
  for (let node = perCell; node < nodes.perCell; node++) {
    const [a, b] = range(perCell).filter((corner) => element.nodes[node][corner] > 0);
    for (let cell = 0; cell < cells; cell++)
      if (!onBoundary[nodes.ofCell[cell * nodes.perCell + node]])
        parents[rootOf(ofCell[cell * perCell + a])] = rootOf(ofCell[cell * perCell + b]);
  }
  return parents.map((_, k) => rootOf(k));
}

function add({ entries }: Equation, unknown: number, value: number): void {
  entries.set(unknown, (entries.get(unknown) ?? 0) + value);
}

/** Gaussian elimination, one equation at a time. Gives the equation that each unknown is the pivot of. */
function pivotsOf(equations: Iterable<Equation>): Map<number, Equation> {
  const pivots = new Map<number, Equation>();
  for (const equation of equations) {
    const { entries, size } = equation;
    // The loop also visits the entries that it adds.
    for (const [unknown, value] of entries) {
      const earlier = pivots.get(unknown)?.entries;
      const isZero = Math.abs(value) <= ROUNDING * size;
      if (earlier && !isZero)
        for (const [other, entry] of earlier) add(equation, other, (-value * entry) / (earlier.get(unknown) as number));
      if (earlier || isZero) entries.delete(unknown);
    }
    const [best] = [...entries].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    if (best && Math.abs(best[1]) > ROUNDING * size) pivots.set(best[0], equation);
  }
  return pivots;
}

/** A vertex at which the velocities that are not `fixed` leave the pressure undetermined, if there is one. */
export function loosePressure(space: Space, pressure: Numbering, fixed: Uint8Array): number | undefined {
  const { cells, nodes, dim, mesh, onBoundary } = space;
  const corners = pressure.perCell;
  const clusters = clustersOf(space, pressure);
  const sizes = new Int32Array(pressure.count);
  for (const cluster of clusters) sizes[cluster]++;
  // Let q be a constant, which only an open boundary feels, plus what is 0 on the largest cluster. That leaves few unknowns.
  const main = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
  const forms = range(dim).map((axis) => divergence(space, axis, tabulate(space.element).pressure).constraint);
  const equations = new Map<number, Equation>();
  const vertexOf = new Map<number, number>();
  const isOpen = (node: number): boolean => onBoundary[node] === 1 && !fixed[node];

  function addCell(cell: number): void {
    const own = pressure.ofCell.subarray(cell * corners, (cell + 1) * corners).map((unknown) => clusters[unknown]);
    forms.forEach(({ coefficients, tensor }, axis) => {
      const matrix = product(coefficients.subarray(cell * dim, (cell + 1) * dim), tensor, dim);
      const size = largest(matrix);
      nodes.ofCell.subarray(cell * nodes.perCell, (cell + 1) * nodes.perCell).forEach((node, k) => {
        if (fixed[node]) return;
        const equation = equations.get(dim * node + axis) ?? { entries: new Map(), size: 0 };
        equations.set(dim * node + axis, equation);
        equation.size += size;
        own.forEach((cluster, corner) => {
          if (cluster !== main) add(equation, cluster, matrix[k * corners + corner]);
          if (isOpen(node)) add(equation, main, matrix[k * corners + corner]);
        });
      });
    });
  }

  for (let cell = 0; cell < cells; cell++) {
    let counts = false;
    for (let k = 0; k < nodes.perCell; k++) {
      const cluster = k < corners ? clusters[pressure.ofCell[cell * corners + k]] : main;
      if (cluster === main && !isOpen(nodes.ofCell[cell * nodes.perCell + k])) continue;
      vertexOf.set(cluster, mesh.cells[cell * corners + (k % corners)]);
      counts = true;
    }
    if (counts) addCell(cell);
  }
  const pivots = pivotsOf(equations.values());
  return [...vertexOf].find(([cluster]) => !pivots.has(cluster))?.[1];
}
