// V8 does not unroll, and `dot` and `addScaled` are the hottest loops outside the kernel. The odd entries come first:
// code after a loop that is compiled while it runs has no type feedback, and throws the compiled loop away.
export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  let i = 0;
  for (; i < x.length % 4; i++) sum += x[i] * y[i];
  for (; i < x.length; i += 4) sum += x[i] * y[i] + x[i + 1] * y[i + 1] + (x[i + 2] * y[i + 2] + x[i + 3] * y[i + 3]);
  return sum;
}

export const norm = (x: Float64Array): number => Math.sqrt(dot(x, x));

/** The largest absolute value: 0 of nothing, and NaN if there is one. */
export function largest(x: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(x[i]));
  return most;
}

/** y += factor · x, over the length of x. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): Float64Array {
  let i = 0;
  for (; i < x.length % 4; i++) y[i] += factor * x[i];
  for (; i < x.length; i += 4) {
    y[i] += factor * x[i];
    y[i + 1] += factor * x[i + 1];
    y[i + 2] += factor * x[i + 2];
    y[i + 3] += factor * x[i + 3];
  }
  return y;
}

export function multiplyEach(x: Float64Array, y: Float64Array, into: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) into[i] = x[i] * y[i];
  return into;
}

/** into[i] = x[index[i]] */
export function pick(
  x: Float64Array,
  index: Int32Array,
  into: Float64Array = new Float64Array(index.length),
): Float64Array {
  for (let i = 0; i < index.length; i++) into[i] = x[index[i]];
  return into;
}

/** sums[index[i]] += x[i] */
export function addAt(sums: Float64Array, index: Int32Array, x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) sums[index[i]] += x[i];
  return sums;
}

/** Σ weights[k] · vectors[k], as a new vector. */
export function combine(weights: readonly number[], vectors: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  weights.forEach((weight, k) => {
    if (weight !== 0) addScaled(sum, weight, vectors[k]);
  });
  return sum;
}

export const difference = (x: Float64Array, y: Float64Array): Float64Array => addScaled(x.slice(), -1, y);

/** The consecutive pieces of a vector, as views. */
export function pieces(vector: Float64Array, length: number): Float64Array[] {
  return range(vector.length / length).map((k) => vector.subarray(k * length, (k + 1) * length));
}

export function concatenate(vectors: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(vectors.reduce((length, vector) => length + vector.length, 0));
  let offset = 0;
  for (const vector of vectors) {
    whole.set(vector, offset);
    offset += vector.length;
  }
  return whole;
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
