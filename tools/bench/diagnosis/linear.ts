// Sparse matrices, and a Newton–Krylov iteration whose stopping rule a bug can spoil.
import { dot } from '../../../verification/core/sums.js';

export type Vector = Float64Array;
type Operator = (x: Vector) => Vector;

/** Compressed rows, each in the order of its columns. */
export interface Sparse {
  starts: Int32Array;
  columns: Int32Array;
  values: Vector;
}

export class SparseBuilder {
  private readonly rows: { columns: number[]; values: number[] }[];

  constructor(size: number) {
    this.rows = Array.from({ length: size }, (_, row) => ({ columns: [row], values: [0] }));
  }

  add(row: number, column: number, value: number): void {
    const { columns, values } = this.rows[row];
    const entry = columns.indexOf(column);
    if (entry >= 0) values[entry] += value;
    else values[columns.push(column) - 1] = value;
  }

  build(): Sparse {
    const [starts, allColumns, allValues]: number[][] = [[0], [], []];
    for (const { columns, values } of this.rows) {
      for (const column of Int32Array.from(columns).sort()) {
        allColumns.push(column);
        allValues.push(values[columns.indexOf(column)]);
      }
      starts.push(allColumns.length);
    }
    return {
      starts: Int32Array.from(starts),
      columns: Int32Array.from(allColumns),
      values: Float64Array.from(allValues),
    };
  }
}

export function times({ starts, columns, values }: Sparse, x: Vector): Vector {
  const y = new Float64Array(x.length);
  for (let row = 0; row < y.length; row++) {
    let sum = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) sum += values[entry] * x[columns[entry]];
    y[row] = sum;
  }
  return y;
}

/** a += factor·b */
export function addTo(a: Vector, factor: number, b: Vector): Vector {
  for (let k = 0; k < a.length; k++) a[k] += factor * b[k];
  return a;
}

export const plus = (a: Vector, factor: number, b: Vector): Vector => addTo(a.slice(), factor, b);
const norm = (x: Vector): number => Math.sqrt(dot(x, x));

/** For the matrix plus a diagonal, on the rows that are free: incomplete LU, or else Jacobi's. */
export function preconditioner(
  { starts, columns, values }: Sparse,
  shift: Vector,
  free: Vector,
  isJacobi: boolean,
): Operator {
  const lu = values.slice();
  const diagonal = Int32Array.from(free, (_, row) => columns.indexOf(row, starts[row]));
  const inverse = new Float64Array(free.length);
  const entryOf = new Int32Array(free.length).fill(-1);
  for (let row = 0; row < free.length; row++) {
    if (!free[row]) continue;
    // A little more on the diagonal keeps the last pivot of a pure Neumann problem from 0.
    lu[diagonal[row]] = lu[diagonal[row]] * (1 + 1e-6) + shift[row];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) entryOf[columns[entry]] = entry;
    for (let entry = starts[row]; entry < diagonal[row] && !isJacobi; entry++) {
      const pivot = columns[entry];
      lu[entry] *= inverse[pivot];
      for (let k = diagonal[pivot] + 1; k < starts[pivot + 1]; k++)
        if (entryOf[columns[k]] >= starts[row]) lu[entryOf[columns[k]]] -= lu[entry] * lu[k];
    }
    inverse[row] = 1 / lu[diagonal[row]];
  }
  if (isJacobi) return (x) => x.map((value, row) => value * inverse[row]);
  return (x) => {
    const y = x.slice();
    for (let row = 0; row < y.length; row++)
      for (let entry = starts[row]; entry < diagonal[row]; entry++) y[row] -= lu[entry] * y[columns[entry]];
    for (let row = y.length - 1; row >= 0; row--) {
      for (let entry = diagonal[row] + 1; entry < starts[row + 1]; entry++) y[row] -= lu[entry] * y[columns[entry]];
      y[row] *= inverse[row];
    }
    return y;
  };
}

export class Diverged extends Error {}

/** Newton's method with BiCGStab, until the residual has fallen by `tolerance` or `limit` iterations are spent. */
export function findRoot(
  residual: Operator,
  start: Vector,
  precondition: Operator,
  tolerance: number,
  limit = Infinity,
): Vector {
  const x = start.slice();
  let here = residual(x);
  const target = tolerance * norm(here);
  for (let step = 0, spent = 0; !(norm(here) <= target) && spent < limit; step++) {
    if (step === 12 || spent > 1000) throw new Diverged();
    const reach = 1e-6 * (norm(x) + norm(precondition(here)));
    const jacobian = (y: Vector): Vector => {
      const small = reach / norm(y) || 1;
      const change = residual(plus(x, small, y));
      for (let k = 0; k < change.length; k++) change[k] = (change[k] - here[k]) / small;
      return change;
    };
    const enough = Math.max(target / 2, 1e-4 * norm(here));
    const change = new Float64Array(x.length);
    const r = here.slice();
    let p: Vector = here;
    for (let rho = dot(here, r); norm(r) > enough && spent < Math.min(limit, 1001); spent++) {
      const direction = precondition(p);
      const v = jacobian(direction);
      const alpha = rho / dot(here, v);
      addTo(change, alpha, direction);
      if (norm(addTo(r, -alpha, v)) <= enough) break;
      const correction = precondition(r);
      const t = jacobian(correction);
      const omega = dot(t, r) / dot(t, t);
      addTo(change, omega, correction);
      const next = dot(here, addTo(r, -omega, t));
      p = plus(r, (next / rho) * (alpha / omega), plus(p, -omega, v));
      rho = next;
    }
    here = residual(addTo(x, -1, change));
  }
  return x;
}
