// Forming and scaling the cell matrices that the LU adds up. Each is column-major, of `width` × `width`.
import { addBlock, clear, subtractProduct } from './dense.as';
import { extendAdd, gather } from './indexed.as';

/** A table of blocks has five integers for each: the address of its matrices, then row, rows, column and columns. */
const ENTRY = 20;

/**
 * For each cell, adds up `terms` blocks into A, forms (I − Eᵀ) A (I − E) from the next `prolongations` blocks of E and as many
 * of Eᵀ, and writes the rows and columns that `kept` numbers. `sum` is scratch for one A.
 */
export function condense(
  cells: i32,
  width: i32,
  table: usize,
  terms: i32,
  prolongations: i32,
  kept: usize,
  keptWidth: i32,
  sum: usize,
  out: usize,
): void {
  const ld = 8 * width;
  for (let cell = 0; cell < cells; cell++, out += 8 * keptWidth * keptWidth) {
    clear(width * width, sum);
    for (let k = 0, entry = table; k < terms + 2 * prolongations; k++, entry += ENTRY) {
      const row = load<i32>(entry, 4);
      const rows = load<i32>(entry, 8);
      const column = load<i32>(entry, 12);
      const columns = load<i32>(entry, 16);
      const block = load<usize>(entry) + 8 * cell * rows * columns;
      if (k < terms) addBlock(rows, columns, 1, block, 8 * rows, sum + 8 * row + ld * column, ld);
      else if (k < terms + prolongations)
        subtractProduct(width, columns, rows, sum + ld * row, ld, block, 8 * rows, sum + ld * column, ld);
      else subtractProduct(rows, width, columns, block, 8 * rows, sum + 8 * column, ld, sum + 8 * row, ld);
    }
    clear(keptWidth * keptWidth, out);
    extendAdd(width, kept, kept, sum, ld, out, 8 * keptWidth);
  }
}

/** squares[i] += Σⱼ (A[i, j] · weights[j])² in every cell, or the same for Aᵀ. `local` is scratch for `width` numbers. */
export function addSquares(
  cells: i32,
  width: i32,
  unknowns: usize,
  a: usize,
  transposed: i32,
  weights: usize,
  squares: usize,
  local: usize,
): void {
  const across = transposed ? 8 : 8 * width;
  const down = transposed ? 8 * width : 8;
  for (; cells > 0; cells--, unknowns += 4 * width, a += 8 * width * width) {
    gather(width, unknowns, weights, local);
    for (let i = 0; i < width; i++) {
      const unknown = load<i32>(unknowns + 4 * i);
      if (unknown < 0) continue;
      let sum: f64 = 0;
      for (let j = 0, at = a + i * down; j < width; j++, at += across) {
        const entry = load<f64>(at) * load<f64>(local + 8 * j);
        sum += entry * entry;
      }
      store<f64>(squares + 8 * unknown, load<f64>(squares + 8 * unknown) + sum);
    }
  }
}

/** A[i, j] ← rows[i] · A[i, j] · columns[j] in every cell. `local` is scratch for twice `width` numbers. */
export function scaleCells(
  cells: i32,
  width: i32,
  unknowns: usize,
  a: usize,
  rows: usize,
  columns: usize,
  local: usize,
): void {
  for (; cells > 0; cells--, unknowns += 4 * width) {
    gather(width, unknowns, rows, local);
    gather(width, unknowns, columns, local + 8 * width);
    for (let j = 0; j < width; j++) {
      const factor = load<f64>(local + 8 * (width + j));
      for (let i = 0; i < width; i++, a += 8) store<f64>(a, load<f64>(a) * (load<f64>(local + 8 * i) * factor));
    }
  }
}
