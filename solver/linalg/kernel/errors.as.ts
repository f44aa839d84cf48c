// The inner loops of a field's error integrals. They take two quadrature points at a time, so counts of points are even.
// A point of weight 0 need have no value. `sums` receives the integrals of e, |e|, e² and |∇e|².

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function storeSums(sums: usize, mean: v128, lengths: v128, squares: v128, gradients: v128): void {
  store<f64>(sums, f64x2.extract_lane(mean, 0) + f64x2.extract_lane(mean, 1));
  store<f64>(sums, f64x2.extract_lane(lengths, 0) + f64x2.extract_lane(lengths, 1), 8);
  store<f64>(sums, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1), 16);
  store<f64>(sums, f64x2.extract_lane(gradients, 0) + f64x2.extract_lane(gradients, 1), 24);
}

/** out = base + a·f + b·g. */
export function addTwo(count: i32, out: usize, base: usize, a: f64, f: usize, b: f64, g: usize): void {
  const as = f64x2.splat(a);
  const bs = f64x2.splat(b);
  for (let at: usize = 0; at < <usize>(8 * count); at += 16)
    v128.store(out + at, plusProduct(plusProduct(v128.load(base + at), as, v128.load(f + at)), bs, v128.load(g + at)));
}

/**
 * Along a row of boxes with `each` points in each, at `shares` of its width. `faces` has, for each face, the field's value, its two
 * slopes across the row, and 1 / the width of the box that follows. With `next` 0 the field is constant on a box, and with 32 linear.
 */
export function rowErrors(
  cells: i32,
  each: i32,
  shares: usize,
  faces: usize,
  next: usize,
  u: usize,
  ux: usize,
  uy: usize,
  uz: usize,
  weights: usize,
  errors: usize,
  sums: usize,
): void {
  const zero = f64x2.splat(0);
  let mean = zero;
  let lengths = zero;
  let squares = zero;
  let gradients = zero;
  for (let at: usize = 0; cells > 0; cells--, faces += 32) {
    const v = v128.load64_splat(faces);
    const vy = v128.load64_splat(faces, 8);
    const vz = v128.load64_splat(faces, 16);
    const step = f64x2.sub(v128.load64_splat(faces + next), v);
    const stepY = f64x2.sub(v128.load64_splat(faces + next, 8), vy);
    const stepZ = f64x2.sub(v128.load64_splat(faces + next, 16), vz);
    const vx = f64x2.mul(step, v128.load64_splat(faces, 24));
    for (let point = 0; point < each; point += 2, at += 16) {
      const s = v128.load(shares + 8 * point);
      const weight = v128.load(weights + at);
      const counts = f64x2.ne(weight, zero);
      const error = v128.and(counts, f64x2.sub(plusProduct(v, s, step), v128.load(u + at)));
      const ex = f64x2.sub(vx, v128.load(ux + at));
      const ey = f64x2.sub(plusProduct(vy, s, stepY), v128.load(uy + at));
      const ez = f64x2.sub(plusProduct(vz, s, stepZ), v128.load(uz + at));
      const weighted = f64x2.mul(weight, error);
      v128.store(errors + at, error);
      mean = f64x2.add(mean, weighted);
      lengths = f64x2.add(lengths, f64x2.abs(weighted));
      squares = plusProduct(squares, weighted, error);
      gradients = plusProduct(
        gradients,
        weight,
        v128.and(counts, plusProduct(plusProduct(f64x2.mul(ex, ex), ey, ey), ez, ez)),
      );
    }
  }
  storeSums(sums, mean, lengths, squares, gradients);
}

/** For each cell, a + b·s + c·t + d·r at its points. `linear` has a to d by cell, and `table` all s, then all t, then all r. */
export function spread(cells: i32, each: i32, table: usize, linear: usize, out: usize): void {
  const row: usize = 8 * each;
  for (; cells > 0; cells--, linear += 32) {
    const a = v128.load64_splat(linear);
    const b = v128.load64_splat(linear, 8);
    const c = v128.load64_splat(linear, 16);
    const d = v128.load64_splat(linear, 24);
    for (let at = table; at < table + row; at += 16, out += 16) {
      const change = plusProduct(
        plusProduct(f64x2.mul(b, v128.load(at)), c, v128.load(at + row)),
        d,
        v128.load(at + 2 * row),
      );
      v128.store(out, f64x2.add(a, change));
    }
  }
}

/**
 * Over simplices with `each` points in each. `errors` holds the field's values, and receives its errors. `frames` has, for
 * each cell and each of `dim` orthonormal directions in it, that direction and then the field's slope along it.
 */
export function simplexErrors(
  cells: i32,
  each: i32,
  dim: i32,
  frames: usize,
  u: usize,
  ux: usize,
  uy: usize,
  uz: usize,
  weights: usize,
  errors: usize,
  sums: usize,
): void {
  const zero = f64x2.splat(0);
  let mean = zero;
  let lengths = zero;
  let squares = zero;
  let gradients = zero;
  for (let at: usize = 0; cells > 0; cells--, frames += 32 * dim)
    for (let point = 0; point < each; point += 2, at += 16) {
      const weight = v128.load(weights + at);
      const counts = f64x2.ne(weight, zero);
      const error = v128.and(counts, f64x2.sub(v128.load(errors + at), v128.load(u + at)));
      const weighted = f64x2.mul(weight, error);
      let square = zero;
      for (let frame = frames; frame < frames + 32 * dim; frame += 32) {
        let slope = f64x2.mul(v128.load64_splat(frame), v128.load(ux + at));
        slope = plusProduct(slope, v128.load64_splat(frame, 8), v128.load(uy + at));
        slope = plusProduct(slope, v128.load64_splat(frame, 16), v128.load(uz + at));
        slope = f64x2.sub(slope, v128.load64_splat(frame, 24));
        square = plusProduct(square, slope, slope);
      }
      v128.store(errors + at, error);
      mean = f64x2.add(mean, weighted);
      lengths = f64x2.add(lengths, f64x2.abs(weighted));
      squares = plusProduct(squares, weighted, error);
      gradients = plusProduct(gradients, weight, v128.and(counts, square));
    }
  storeSums(sums, mean, lengths, squares, gradients);
}
