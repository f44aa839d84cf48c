// Solves a drawn problem, with its mistake: Crank–Nicolson in time, and Newton's method for the reaction.
import { compileBatch, differentiate, type Expr, multiply } from '../../../solver/formula/index.js';
import type { Mesh, Series } from '../../../verification/core/dataset.js';
import { dot } from '../../../verification/core/sums.js';
import { seriesOf } from '../../../verification/formats/files/series.js';
import { componentsOf } from '../../../verification/mms/manufactured.js';
import { readEquation } from '../../../verification/mms/pde.js';
import type { Drawn } from './draw.js';
import { discretise, type Point } from './schemes.js';

type Vector = Float64Array;

function plus(a: Vector, factor: number, b: Vector): Vector {
  const sum = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) sum[k] = a[k] + factor * b[k];
  return sum;
}

/** To a relative 1e-6, which Newton's method then improves. */
function bicgstab(times: (x: Vector) => Vector, right: Vector): Vector {
  let [x, r, p]: Vector[] = [new Float64Array(right.length), right, right];
  const shadow = right.map((value, k) => value * (1.5 + Math.sin(k)));
  for (let rho = dot(shadow, r), step = 0; dot(r, r) > 1e-12 * dot(right, right) && step < 5000; step++) {
    const v = times(p);
    const alpha = rho / dot(shadow, v);
    const s = plus(r, -alpha, v);
    const t = times(s);
    const omega = dot(t, s) / dot(t, t) || 0;
    x = plus(plus(x, alpha, p), omega, s);
    r = plus(s, -omega, t);
    const next = dot(shadow, r);
    p = plus(r, (next / rho) * (alpha / omega), plus(p, -omega, v));
    rho = next;
  }
  return x;
}

function evaluator(exprs: Expr[]): (points: Point[], t: number) => Vector[] {
  const batch = compileBatch(exprs, {});
  return (points, t) => {
    const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
    return points.length > 0 ? batch({ x, y, z, t }).map((values) => values.slice()) : exprs.map(() => x);
  };
}

export function solve(drawn: Drawn, n: number): Mesh | Series {
  const { mistake, dim, lengths, power, terms } = drawn;
  const { fields } = readEquation(drawn.pde, drawn.definitions, { dim });
  const [[u], [k], b, [c], [f]] = ['u', 'k', 'b', 'c', 'forcing'].map((name) =>
    componentsOf(fields.get(name) ?? []).map(([, expr]) => expr),
  );
  const factor = (term: string): number =>
    mistake.cause === 'term' && mistake.term === term
      ? mistake.factor
      : Number(term === 'forcing' || terms.includes(term as 'time'));
  const has = (kind: string): boolean => 'kind' in mistake && mistake.kind === kind;
  const moved = (point: Point, by: boolean): Point =>
    point.map((x, axis) => x + (by && axis < dim ? lengths[axis] / n : 0));
  const [diffusionAt, windAt, exactAt, forcingAt] = [[k], b, [u], [f]].map(evaluator);
  const fluxAt = evaluator([multiply(k, differentiate(u, 'xyz'[(drawn.fluxSide ?? 0) >> 1]))]);
  const { grid, on, places, mass, matrix, fixed, loads } = discretise(drawn, n, {
    diffusion: (at) => factor('diffusion') * diffusionAt([moved(at, has('coefficient misplaced'))], 0)[0][0],
    wind: (at) => windAt([at], 0).map(([value]) => factor('convection') * value),
    upwind: Number(has('upwind')),
  });

  const boundaryData = (entries: { side: number; at: Point; isFlux?: boolean }[], t: number): Vector => {
    const isWrong = (side: number): boolean => mistake.cause === 'boundary' && mistake.side === side;
    const points = entries.map(({ side, at }) =>
      isWrong(side) && has('misplaced') ? at.with(side >> 1, at[side >> 1] + lengths[side >> 1] / n) : at,
    );
    const [[values], [fluxes]] = [exactAt(points, t), fluxAt(points, t)];
    return Float64Array.from(entries, ({ side, isFlux }, entry) => {
      // The flux is that of the solver's own diffusion, so that a wrong term is the only mistake.
      const value = isFlux ? factor('diffusion') * (side % 2 ? 1 : -1) * fluxes[entry] : values[entry];
      return !isWrong(side)
        ? value
        : has('scaled')
          ? (isFlux ? -1 : 0.8) * value
          : has('shifted')
            ? value + (isFlux ? 0.5 : 0.05)
            : value;
    });
  };
  const loadAt = (t: number): Vector => {
    const [source] = forcingAt(
      places.map((place) => moved(place, has('forcing misplaced'))),
      t,
    );
    const load = source.map((value, row) => factor('forcing') * mass[row] * value);
    boundaryData(loads, t).forEach((value, entry) => (load[loads[entry].row] += loads[entry].weight * value));
    return load;
  };
  const rows = matrix.map((row) => ({ columns: Int32Array.from(row.keys()), values: Float64Array.from(row.values()) }));
  const linear = (x: Vector): Vector =>
    x.map((_, row) => {
      const { columns, values } = rows[row];
      let sum = 0;
      for (let entry = 0; entry < columns.length; entry++) sum += values[entry] * x[columns[entry]];
      return sum;
    });
  const reaction = factor('reaction') * c.value;
  const operator = (x: Vector): Vector => linear(x).map((value, row) => value + mass[row] * reaction * x[row] ** power);

  /** inertia·mass·x + operator(x) = right, with the fixed values of time t. */
  const newton = (start: Vector, inertia: number, right: Vector, t: number): Vector => {
    let x: Vector = start.slice();
    const given = [...fixed];
    boundaryData(
      given.map(([row, side]) => ({ side, at: places[row] })),
      t,
    ).forEach((value, entry) => (x[given[entry][0]] = value));
    for (let step = 0; step < 30; step++) {
      const extra = x.map((value, row) => mass[row] * (inertia + power * reaction * value ** (power - 1)));
      const scales = extra.map((value, row) => (fixed.has(row) ? 0 : 1 / (value + (matrix[row].get(row) ?? 0))));
      const residual = operator(x).map(
        (value, row) => scales[row] * (right[row] - value - inertia * mass[row] * x[row]),
      );
      const change = bicgstab(
        (y) => linear(y).map((value, row) => scales[row] * (value + extra[row] * y[row])),
        residual,
      );
      x = plus(x, 1, change);
      if (dot(change, change) < 1e-16 * dot(x, x)) return x;
    }
    throw new Error("Newton's method did not converge.");
  };

  const datasetOf = (values: Vector): Mesh => ({
    kind: 'mesh',
    source: `u-${n}`,
    grid,
    columns: [{ name: 'u', on, values }],
  });
  const states = exactAt(places, 0);
  if (!terms.includes('time')) return datasetOf(newton(states[0], 0, loadAt(0), 0));
  for (let step = 1; step <= n; step++) {
    const before = states[step - 1];
    // Two steps of backward Euler damp what Crank–Nicolson would let ring, and keep its order.
    const theta = has('euler') || step <= 2 ? 1 : 0.5;
    const inertia = (factor('time') * n) / theta;
    const explicit = plus(loadAt((step - 1) / n), -1, operator(before));
    const right = plus(loadAt(step / n), 1 / theta - 1, explicit).map(
      (value, row) => value + inertia * mass[row] * before[row],
    );
    states.push(newton(before, inertia, right, step / n));
  }
  return seriesOf(
    `u-${n}`,
    states.map((values, step) => ({ time: step / n, read: () => datasetOf(values) })),
  );
}
