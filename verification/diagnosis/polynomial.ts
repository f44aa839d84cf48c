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

/** The monomials up to twice a degree, of which the first `size` are the basis. */
interface Basis {
  size: number;
  places: Map<string, number>;
  /** Each monomial is an earlier one times a coordinate. */
  parents: Int32Array;
  axes: Int32Array;
  /** The monomial that is the product of each two of the basis. */
  products: Int32Array;
}
const bases = new Map<string, Basis>();

function basisOf(dim: number, degree: number): Basis {
  const known = bases.get(`${dim} ${degree}`);
  if (known) return known;
  const all = monomials(dim, 2 * degree);
  const own = all.filter((exponents) => total(exponents) <= degree);
  const places = new Map(all.map((exponents, k) => [exponents.join(), k]));
  const placeOf = (exponents: number[]): number => places.get(exponents.join()) ?? 0;
  const axes = Int32Array.from(all, (exponents) => Math.max(0, exponents.findIndex(Boolean)));
  const parents = axes.map((axis, k) => placeOf(all[k].with(axis, all[k][axis] - 1)));
  const products = Int32Array.from(own.flatMap((a) => own.map((b) => placeOf(a.map((power, k) => power + b[k])))));
  const basis = { size: own.length, places, parents, axes, products };
  bases.set(`${dim} ${degree}`, basis);
  return basis;
}

/**
 * For each wanted derivative, the weights that give it at the origin from the values at these points, by weighted least
 * squares. There are none if the points do not determine a polynomial of that degree.
 */
export function stencils(
  points: Float64Array,
  weights: Float64Array,
  degree: number,
  wanted: number[][],
): Float64Array[] | undefined {
  if (wanted.some((orders) => total(orders) > degree)) return undefined;
  const dim = wanted[0].length;
  const { size, places, parents, axes, products } = basisOf(dim, degree);
  // The normal equations hold only moments, which are far fewer than their entries.
  const [moments, row] = [new Float64Array(parents.length), new Float64Array(parents.length)];
  const fillRow = (point: number, count: number): void => {
    row[0] = weights[point];
    for (let i = 1; i < count; i++) row[i] = row[parents[i]] * points[dim * point + axes[i]];
  };
  for (let point = 0; point < weights.length; point++) {
    fillRow(point, row.length);
    for (let i = 0; i < row.length; i++) moments[i] += row[i];
  }
  const gram = new Float64Array(products.length);
  for (let k = 0; k < gram.length; k++) gram[k] = moments[products[k]];
  if (!cholesky(gram, size)) return undefined;
  const duals = wanted.map((orders) => {
    const scale = orders.reduce((product, order) => product * factorial(order), 1);
    return solve(gram, size, places.get(orders.join()) as number).map((x) => scale * x);
  });
  const found = wanted.map(() => new Float64Array(weights.length));
  for (let point = 0; point < weights.length; point++) {
    fillRow(point, size);
    for (let w = 0; w < duals.length; w++) {
      const dual = duals[w];
      let sum = 0;
      for (let i = 0; i < size; i++) sum += row[i] * dual[i];
      found[w][point] = sum;
    }
  }
  return found;
}
