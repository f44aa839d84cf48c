// The integrals of an error over linear simplices, on each of which the directions and the field's slopes are constant.
import { compileBatch, COORDINATES, differentiate } from '../../solver/formula/index.js';
import { Workspace } from '../../solver/linalg/workspace.js';
import { total } from '../core/sums.js';
import { withProgress } from '../core/progress.js';
import { FACTORIALS, leanRule } from './cell-rules.js';
import { exactnessFor, type Integrals } from './error-integrals.js';
import type { Field } from './field.js';
import { orthonormalise } from './integrate.js';
import { KernelSums, roomIn } from './kernel-sums.js';
import type { Target } from './target.js';

/** A multiple of the points in a line, a triangle and a tetrahedron. */
const POINTS = 1536;

/** Of the error less a constant for each component. */
export function simplexIntegrals(field: Field, { exact, part }: Target, constants: number[]): Integrals {
  const { cells, dim, components, values, on } = field;
  const { points, connectivity, offsets } = field.grid;
  const rule = leanRule(dim, exactnessFor(1));
  const each = rule.length;
  const most = POINTS / each;
  const width = 3 + components;
  const slopes = on === 'points' ? dim : 0;
  const evaluate = compileBatch(
    exact.flatMap((u) => (slopes ? [u, ...COORDINATES.map((axis) => differentiate(u, axis))] : [u, u, u, u])),
    {},
  );
  const inside = part && on === 'points' ? compileBatch([part], {}) : undefined;

  const space = new Workspace();
  const rooms = (count: number, size: number): Float64Array[] =>
    Array.from({ length: count }, () => roomIn(space, size));
  const table = space.store(Float64Array.from([1, 2, 3].flatMap((corner) => rule.map(({ at }) => at[corner] ?? 0))));
  const shares = space.store(Float64Array.from([...rule.map(({ weight }) => weight), ...Array(2 * each).fill(0)]));
  /** For x, y, z and each component, by cell: the value at the first corner, and the changes to the others. */
  const linear = rooms(width, 4 * most);
  const frames = rooms(components, 4 * dim * most);
  const sizes = roomIn(space, 4 * most);
  const [x, y, z, weights] = rooms(4, POINTS);
  const expected = rooms(4, POINTS);
  const sums = new KernelSums(space, components, POINTS);
  const outs = [x, y, z, ...sums.errors];
  const rows = new Float64Array((1 + dim) * width);

  /** Returns the cell's size. */
  const gather = (cell: number, slot: number): number => {
    const start = offsets[cell];
    for (let k = 0; k < width; k++) {
      const from = k < 3 ? points : values;
      const stride = k < 3 ? 3 : components;
      const entry = k < 3 ? k : k - 3;
      const varies = k < 3 || slopes > 0;
      const own = linear[k];
      const first = from[stride * (varies ? connectivity[start] : cell) + entry];
      own[4 * slot] = k < 3 ? first : first - constants[entry];
      for (let node = 1; node <= dim; node++)
        rows[node * width + k] = own[4 * slot + node] = varies
          ? from[stride * connectivity[start + node] + entry] - first
          : 0;
    }
    const size = orthonormalise(rows, dim, width) / FACTORIALS[dim];
    for (let c = 0; c < components; c++) {
      const own = frames[c];
      for (let row = width, at = 4 * slot * dim; row <= slopes * width; row += width, at += 4) {
        own[at] = rows[row];
        own[at + 1] = rows[row + 1];
        own[at + 2] = rows[row + 2];
        own[at + 3] = rows[row + 3 + c];
      }
    }
    sizes[4 * slot + 1] = size;
    return size;
  };

  const { spread, simplexErrors } = space.kernel;
  const [u, ux, uy, uz] = expected.map(({ byteOffset }) => byteOffset);
  const addCells = (first: number, count: number): void => {
    let volume = 0;
    for (let slot = 0; slot < count; slot++) volume += gather(cells[first + slot], slot);
    for (let k = 0; k < width; k++) spread(count, each, table, linear[k].byteOffset, outs[k].byteOffset);
    spread(count, each, shares, sizes.byteOffset, weights.byteOffset);
    if (inside) {
      const [counted] = inside({ x, y, z });
      for (let q = 0; q < POINTS; q++) if (!counted[q]) weights[q] = 0;
      volume = total(weights.subarray(0, count * each));
    }
    const results = evaluate({ x, y, z });
    for (let c = 0; c < components; c++) {
      for (let k = 0; k < 4; k++) expected[k].set(results[4 * c + k]);
      const [errors, out] = [sums.errors[c].byteOffset, sums.sums[c].byteOffset];
      simplexErrors(count, each, slopes, frames[c].byteOffset, u, ux, uy, uz, weights.byteOffset, errors, out);
    }
    sums.add(weights, count * each, volume);
  };
  withProgress(`integrating over ${field.source}`, (report) => {
    for (let first = 0; first < cells.length; first += most) {
      report(first / cells.length);
      addCells(first, Math.min(most, cells.length - first));
    }
  });
  return sums.integrals;
}
