// Sparse matrices by rows, in single precision: their patterns and their products.
import type { Numbering } from '../layout.js';
import type { Workspace } from '../workspace.js';

/** Row i has the entries from `starts[i]` up to `starts[i + 1]`, in the order of their columns. */
export interface Sparse {
  height: number;
  width: number;
  starts: Int32Array;
  columns: Int32Array;
  values: Float32Array;
}

/** A copy that the kernel can reach. */
export function heldIn(workspace: Workspace, matrix: Sparse): Sparse {
  const { starts, columns, values } = matrix;
  return {
    ...matrix,
    starts: workspace.hold(starts),
    columns: workspace.hold(columns),
    values: workspace.hold(values),
  };
}

/** The places in `keys` of each key from 0 up to `count`. A negative key is left out. */
function placesByKey(keys: Int32Array, count: number): { starts: Int32Array; places: Int32Array } {
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) starts[keys[k] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const places = new Int32Array(starts[count]);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) places[next[keys[k]]++] = k;
  return { starts, places };
}

/** Of a sum of column-major cell matrices. `slots` has the entry that each of their numbers joins, or −1. */
export function patternOf(down: Numbering, along: Numbering): Omit<Sparse, 'values'> & { slots: Int32Array } {
  const uses = placesByKey(down.ofCell, down.count);
  const [m, n] = [down.perCell, along.perCell];
  const slots = new Int32Array(down.ofCell.length * n).fill(-1);
  const columns = new Int32Array(slots.length);
  const starts = new Int32Array(down.count + 1);
  const slotOf = new Int32Array(along.count).fill(-1);
  for (let row = 0, end = 0; row < down.count; starts[++row] = end) {
    const start = end;
    for (let use = uses.starts[row]; use < uses.starts[row + 1]; use++)
      for (let j = 0, first = ((uses.places[use] / m) | 0) * n; j < n; j++) {
        const column = along.ofCell[first + j];
        if (column < 0 || slotOf[column] >= start) continue;
        slotOf[column] = end;
        columns[end++] = column;
      }
    columns.subarray(start, end).sort();
    for (let slot = start; slot < end; slot++) slotOf[columns[slot]] = slot;
    for (let use = uses.starts[row]; use < uses.starts[row + 1]; use++)
      for (let j = 0, place = uses.places[use], first = ((place / m) | 0) * n; j < n; j++) {
        const column = along.ofCell[first + j];
        if (column >= 0) slots[(first + j) * m + (place % m)] = slotOf[column];
      }
  }
  return { height: down.count, width: along.count, starts, columns: columns.slice(0, starts[down.count]), slots };
}

/** Adds cell matrices to one of the `lanes` numbers of each entry. */
export function addCells(values: Float32Array, slots: Int32Array, cells: Float64Array, lanes = 1, lane = 0): void {
  for (let k = 0; k < slots.length; k++) if (slots[k] >= 0) values[lanes * slots[k] + lane] += cells[k];
}

export function transposed({ height, width, starts, columns, values }: Sparse): Sparse {
  const byColumn = placesByKey(columns, width);
  const rows = new Int32Array(columns.length);
  for (let row = 0; row < height; row++) rows.fill(row, starts[row], starts[row + 1]);
  const { places } = byColumn;
  const moved = new Float32Array(places.length).map((_, k) => values[places[k]]);
  return { height: width, width: height, starts: byColumn.starts, columns: places.map((k) => rows[k]), values: moved };
}

/** Builds a matrix row by row. `fill` adds to the entries of a row, in any order. */
export function byRows(
  height: number,
  width: number,
  fill: (row: number, add: (column: number, value: number) => void) => void,
): Sparse {
  const [sums, met, seenIn] = [new Float64Array(width), new Int32Array(width), new Int32Array(width).fill(-1)];
  const starts = new Int32Array(height + 1);
  const columns: number[] = [];
  const values: number[] = [];
  let [row, count] = [0, 0];
  const add = (column: number, value: number): void => {
    if (seenIn[column] === row) sums[column] += value;
    else {
      seenIn[column] = row;
      sums[column] = value;
      met[count++] = column;
    }
  };
  for (; row < height; starts[++row] = columns.length, count = 0) {
    fill(row, add);
    met.subarray(0, count).sort();
    for (let k = 0; k < count; k++) {
      columns.push(met[k]);
      values.push(sums[met[k]]);
    }
  }
  return { height, width, starts, columns: Int32Array.from(columns), values: Float32Array.from(values) };
}

export function times(a: Sparse, b: Sparse): Sparse {
  return byRows(a.height, b.width, (row, add) => {
    for (let i = a.starts[row]; i < a.starts[row + 1]; i++)
      for (let k = b.starts[a.columns[i]]; k < b.starts[a.columns[i] + 1]; k++)
        add(b.columns[k], a.values[i] * b.values[k]);
  });
}
