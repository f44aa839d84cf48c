// Vectors of single precision with four lanes at each site, such as the components of a velocity at a node, and sparse
// matrices by rows that act on all lanes at once.

function plus(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function siteOf(x: usize, columns: usize): usize {
  return x + ((<usize>load<i32>(columns)) << 4);
}

function across(sum: v128): f32 {
  return (
    f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1) + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3)
  );
}

/** Σ a x over the entries from `first` up to `end`. Two sums keep two additions in flight. */
function rowSum(first: i32, end: i32, columns: usize, values: usize, x: usize): v128 {
  let even = f32x4.splat(0);
  let odd = even;
  const last = columns + 4 * end - 4;
  columns += 4 * first;
  values += 4 * first;
  for (; columns < last; columns += 8, values += 8) {
    even = plus(even, v128.load32_splat(values), v128.load(siteOf(x, columns)));
    odd = plus(odd, v128.load32_splat(values, 4), v128.load(siteOf(x, columns + 4)));
  }
  if (columns === last) even = plus(even, v128.load32_splat(values), v128.load(siteOf(x, columns)));
  return f32x4.add(even, odd);
}

/** y += scale · A x, with one number in each entry. Row i has those from `firsts[i]` up to `ends[i]`. */
export function addRows(
  count: i32,
  firsts: usize,
  ends: usize,
  columns: usize,
  values: usize,
  scale: f32,
  x: usize,
  y: usize,
): void {
  for (; count > 0; count--, firsts += 4, ends += 4, y += 16) {
    const sum = inline.always(rowSum(load<i32>(firsts), load<i32>(ends), columns, values, x));
    v128.store(y, plus(v128.load(y), f32x4.splat(scale), sum));
  }
}

/** Gauss–Seidel: x += weight · (b − A x), row after row. `way` is 1, or −1 to begin with the last. */
export function sweep(
  count: i32,
  firsts: usize,
  ends: usize,
  columns: usize,
  values: usize,
  weights: usize,
  way: i32,
  b: usize,
  x: usize,
): void {
  for (let row = way > 0 ? 0 : count - 1; count > 0; count--, row += way) {
    const sum = inline.always(rowSum(load<i32>(firsts + 4 * row), load<i32>(ends + 4 * row), columns, values, x));
    const defect = f32x4.sub(v128.load(b + 16 * row), sum);
    v128.store(x + 16 * row, plus(v128.load(x + 16 * row), v128.load32_splat(weights + 4 * row), defect));
  }
}

/** y += scale · A x, where each entry takes one lane of x, the one at its address, to all lanes of y. */
export function addSpread(
  count: i32,
  starts: usize,
  columns: usize,
  values: usize,
  scale: f32,
  x: usize,
  y: usize,
): void {
  for (; count > 0; count--, starts += 4, y += 16) {
    let sum = f32x4.splat(0);
    for (
      const end = columns + 4 * (load<i32>(starts, 4) - load<i32>(starts));
      columns < end;
      columns += 4, values += 16
    )
      sum = plus(sum, v128.load(values), v128.load32_splat(siteOf(x, columns)));
    v128.store(y, plus(v128.load(y), f32x4.splat(scale), sum));
  }
}

/** The same, where each entry takes all lanes of x to the first of y. */
export function addGathered(
  count: i32,
  starts: usize,
  columns: usize,
  values: usize,
  scale: f32,
  x: usize,
  y: usize,
): void {
  for (; count > 0; count--, starts += 4, y += 16) {
    let sum = f32x4.splat(0);
    for (
      const end = columns + 4 * (load<i32>(starts, 4) - load<i32>(starts));
      columns < end;
      columns += 4, values += 16
    )
      sum = plus(sum, v128.load(values), v128.load(siteOf(x, columns)));
    store<f32>(y, load<f32>(y) + scale * across(sum));
  }
}

/** y += factor · x, and then returns y · z. Short runs are summed in single precision, and their sums in double. */
export function addThenDot(count: i32, factor: f32, x: usize, y: usize, z: usize): f64 {
  const scale = f32x4.splat(factor);
  let total: f64 = 0;
  for (const end = y + 16 * count; y < end;) {
    let sum = f32x4.splat(0);
    for (const stop = min(end, y + 16 * 32); y < stop; x += 16, y += 16, z += 16) {
      const value = plus(v128.load(y), scale, v128.load(x));
      v128.store(y, value);
      sum = plus(sum, value, v128.load(z));
    }
    total += across(sum);
  }
  return total;
}

/** y = factor · x · weight, lane by lane. */
export function weigh(count: i32, factor: f32, weights: usize, x: usize, y: usize): void {
  for (; count > 0; count--, weights += 16, x += 16, y += 16)
    v128.store(y, f32x4.mul(f32x4.mul(f32x4.splat(factor), v128.load(weights)), v128.load(x)));
}

/** y = x / weight, with one weight for each site. */
export function unweigh(count: i32, weights: usize, x: usize, y: usize): void {
  for (; count > 0; count--, weights += 4, x += 16, y += 16)
    v128.store(y, f32x4.div(v128.load(x), v128.load32_splat(weights)));
}
