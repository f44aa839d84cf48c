// The kernels as plain loops, on the same addresses. Each states what its SIMD version must do.
import { Matrix } from 'ml-matrix';
import type { Kernel } from '../workspace.js';

export function plainKernel(buffer: ArrayBufferLike): Kernel {
  const [numbers, indices] = [new Float64Array(buffer), new Int32Array(buffer)];
  const at = (address, i, j = 0, ld = 0) => (address + j * ld) / 8 + i;
  const singles = new Float32Array(buffer);
  const factor = (bytes, address, i) => (bytes === 8 ? numbers : singles)[address / bytes + i];
  const index = (address, i) => indices[address / 4 + i];
  const each = (count, visit) => {
    for (let i = 0; i < count; i++) visit(i);
    return 0;
  };
  const swap = (array, a, b) => ([array[a], array[b]] = [array[b], array[a]]);
  const valueAt = (address, i) => (i < 0 ? 0 : numbers[at(address, i)]);
  const eachEntry = (cells, width, unknowns, a, visit) =>
    each(cells * width, (j) =>
      each(width, (i) => visit(at(a, j * width + i), index(unknowns, j - (j % width) + i), index(unknowns, j))),
    );
  return {
    clear: (count, x) => each(count, (i) => (numbers[at(x, i)] = 0)),
    addBlock: (m, n, scale, x, ldx, y, ldy) =>
      each(n, (j) => each(m, (i) => (numbers[at(y, i, j, ldy)] += scale * numbers[at(x, i, j, ldx)]))),
    subtractProduct: (m, n, k, a, lda, b, ldb, c, ldc) =>
      each(n, (j) =>
        each(m, (i) =>
          each(k, (l) => (numbers[at(c, i, j, ldc)] -= numbers[at(a, i, l, lda)] * numbers[at(b, l, j, ldb)])),
        ),
      ),
    addCellProducts: (cells, m, n, scale, a, x, y, stride) =>
      each(cells, (c) =>
        each(n, (j) =>
          each(
            m,
            (i) =>
              (numbers[at(y, i, c, stride)] +=
                scale * numbers[at(a, (c * n + j) * m + i)] * numbers[at(x, j, c, stride)]),
          ),
        ),
      ),
    gather: (count, list, global, local) =>
      each(count, (i) => (numbers[at(local, i)] = index(list, i) < 0 ? 0 : numbers[at(global, index(list, i))])),
    scatter: (count, list, local, global) =>
      each(count, (i) => index(list, i) < 0 || (numbers[at(global, index(list, i))] = numbers[at(local, i)])),
    scatterAdd: (count, list, local, global) =>
      each(count, (i) => index(list, i) < 0 || (numbers[at(global, index(list, i))] += numbers[at(local, i)])),
    extendAdd: (m, rows, columns, x, ldx, f, ldf) =>
      each(m, (j) =>
        each(
          m,
          (i) =>
            Math.min(index(rows, i), index(columns, j)) < 0 ||
            (numbers[at(f, index(rows, i), index(columns, j), ldf)] += numbers[at(x, i, j, ldx)]),
        ),
      ),
    notePlaces: (count, list, places) => each(count, (i) => (indices[places / 4 + index(list, i)] = i)),
    lookUp: (count, list, places, found) =>
      each(count, (i) => (indices[found / 4 + i] = index(list, i) < 0 ? -1 : index(places, index(list, i)))),
    addSquares: (cells, width, unknowns, a, transposed, weights, squares) =>
      eachEntry(cells, width, unknowns, a, (entry, row, column) => {
        const [own, other] = transposed ? [column, row] : [row, column];
        if (own >= 0) numbers[at(squares, own)] += (numbers[entry] * valueAt(weights, other)) ** 2;
      }),
    scaleCells: (cells, width, unknowns, a, rows, columns) =>
      eachEntry(
        cells,
        width,
        unknowns,
        a,
        (entry, row, column) => (numbers[entry] *= valueAt(rows, row) * valueAt(columns, column)),
      ),
    condense: (cells, width, table, terms, prolongations, kept, keptWidth, _, out) =>
      each(cells, (cell) => {
        const sum = (from, to) => {
          const matrix = Matrix.zeros(width, width);
          for (let k = from; k < to; k++) {
            const [address, row, rows, column, columns] = indices.subarray(table / 4 + 5 * k);
            const entry = (i, j) => numbers[at(address, (cell * columns + j) * rows + i)];
            each(columns, (j) =>
              each(rows, (i) => matrix.set(row + i, column + j, matrix.get(row + i, column + j) + entry(i, j))),
            );
          }
          return matrix;
        };
        const [right, left] = [terms, terms + prolongations].map((from) =>
          Matrix.eye(width).sub(sum(from, from + prolongations)),
        );
        const whole = left.mmul(sum(0, terms)).mmul(right);
        const place = (i, j) => at(out, (cell * keptWidth + index(kept, j)) * keptWidth + index(kept, i));
        each(width, (j) =>
          each(width, (i) => Math.min(index(kept, i), index(kept, j)) < 0 || (numbers[place(i, j)] = whole.get(i, j))),
        );
      }),
    eliminate(n, complete, front, rows, columns, tiny) {
      const entry = (i, j) => at(front, j * n + i);
      let j = 0;
      for (let candidates = complete; j < candidates;) {
        const sizes = Array.from({ length: n }, (_, i) => Math.abs(numbers[entry(i, j)]));
        const [best, outside] = [Math.max(...sizes.slice(j, complete)), Math.max(0, ...sizes.slice(complete))];
        if (!(best > tiny && best >= 0.01 * outside)) {
          candidates--;
          each(n, (i) => swap(numbers, entry(i, j), entry(i, candidates)));
          swap(indices, columns / 4 + j, columns / 4 + candidates);
          continue;
        }
        const row = sizes[j] >= Math.max(0.25 * best, 0.01 * outside) ? j : sizes.indexOf(best, j);
        each(n, (c) => swap(numbers, entry(j, c), entry(row, c)));
        swap(indices, rows / 4 + j, rows / 4 + row);
        for (let i = j + 1; i < n; i++) {
          numbers[entry(i, j)] /= numbers[entry(j, j)];
          for (let c = j + 1; c < n; c++) numbers[entry(i, c)] -= numbers[entry(i, j)] * numbers[entry(j, c)];
        }
        j++;
      }
      return j;
    },
    packFactors(n, k, front, factors) {
      let next = 0;
      return each(n, (j) => each(j < k ? n : k, (i) => (numbers[at(factors, next++)] = numbers[at(front, j * n + i)])));
    },
    narrow: (count, x) => each(count, (i) => (singles[x / 4 + i] = numbers[at(x, i)])),
    forward: (n, k, bytes, factors, rows, b) =>
      each(k, (j) =>
        each(
          n,
          (i) =>
            i <= j ||
            (numbers[at(b, index(rows, i))] -= factor(bytes, factors, j * n + i) * numbers[at(b, index(rows, j))]),
        ),
      ),
    backward(n, k, bytes, factors, rows, columns, b, x) {
      const upper = (i, j) => factor(bytes, factors, j < k ? j * n + i : k * n + (j - k) * k + i);
      for (let i = k - 1; i >= 0; i--) {
        let sum = numbers[at(b, index(rows, i))];
        for (let j = i + 1; j < n; j++) sum -= upper(i, j) * numbers[at(x, index(columns, j))];
        numbers[at(x, index(columns, i))] = sum / upper(i, i);
      }
      return 0;
    },
  };
}
