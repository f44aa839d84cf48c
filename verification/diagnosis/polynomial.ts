// Derivatives of scattered values, from the polynomial that fits them best.
import { total } from '../core/sums.js';

/** The exponents of all monomials up to a degree, by rising degree. */
export function monomials(dim: number, degree: number): number[][] {
  let all: number[][] = [[]];
  for (let axis = 0; axis < dim; axis++)
    all = all.flatMap((exponents) =>
      Array.from({ length: degree + 1 - total(exponents) }, (_, k) => [...exponents, k]),
    );
  return all.sort((a, b) => total(a) - total(b));
}

/**
 * In place, into the lower triangle. It fails where the points leave a monomial undetermined. That of ml-matrix takes
 * over twice as long, and accepts a pivot that is only round-off.
 */
function cholesky(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++)
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * n + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * n + k] * matrix[j * n + k];
      if (i === j && !(sum > 1e-9 * matrix[i * n + i])) return false;
      matrix[i * n + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * n + j];
    }
  return true;
}

function solve(factor: Float64Array, n: number, unit: number): Float64Array {
  const x = new Float64Array(n);
  x[unit] = 1;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) x[i] -= factor[i * n + k] * x[k];
    x[i] /= factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= factor[k * n + i] * x[k];
    x[i] /= factor[i * n + i];
  }
  return x;
}

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/**
 * For each wanted derivative, the weights that give it at the origin from the values at these points, by weighted least
 * squares. There are none if the points do not determine a polynomial of that degree.
 */
export function stencils(
  points: number[][],
  weights: number[],
  degree: number,
  wanted: number[][],
): Float64Array[] | undefined {
  const basis = monomials(wanted[0].length, degree);
  const n = basis.length;
  const gram = new Float64Array(n * n);
  const rows = points.map((point, k) => {
    const powers = point.map((x) => Array.from({ length: degree + 1 }, (_, power) => x ** power));
    const row = new Float64Array(n).fill(1);
    for (let i = 0; i < n; i++) for (let axis = 0; axis < point.length; axis++) row[i] *= powers[axis][basis[i][axis]];
    for (let i = 0; i < n; i++) {
      const weighted = weights[k] * row[i];
      for (let j = 0; j <= i; j++) gram[i * n + j] += weighted * row[j];
    }
    return row;
  });
  const places = wanted.map((orders) => basis.findIndex((exponents) => exponents.join() === orders.join()));
  if (places.includes(-1) || !cholesky(gram, n)) return undefined;
  return wanted.map((orders, w) => {
    const dual = solve(gram, n, places[w]);
    const scale = orders.reduce((product, order) => product * factorial(order), 1);
    return Float64Array.from(rows, (row, k) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += row[i] * dual[i];
      return scale * weights[k] * sum;
    });
  });
}
