// Small solvers on the unit interval, with hooks at which a test plants its bug.
import { evaluated } from '../suite.testkit.js';
import { latticeGrid } from '../../formats/files/grids.js';
import { seriesOf } from '../../formats/files/series.js';

export const line = (n) => Float64Array.from({ length: n + 1 }, (_, i) => i / n);

export function meshOf(lines, values, time = undefined) {
  const source = `level ${lines[0].length}`;
  const grid = latticeGrid(lines, source);
  return {
    kind: 'mesh',
    source,
    grid,
    time,
    columns: [{ name: 'u', on: 'points', components: 1, values: Float64Array.from(values) }],
  };
}

/** Rows are [below, diagonal, above, right side]. */
export function thomas(rows, round = (x) => x) {
  const [ratios, sums] = [[], []];
  rows.forEach(([below, diagonal, above, right], i) => {
    const pivot = round(round(diagonal) - below * (ratios[i - 1] ?? 0));
    ratios[i] = round(above / pivot);
    sums[i] = round((right - below * (sums[i - 1] ?? 0)) / pivot);
  });
  for (let i = rows.length - 2; i >= 0; i--) sums[i] = round(sums[i] - ratios[i] * sums[i + 1]);
  return sums;
}

export const diagnosed = (field, levels, expect = 2) => evaluated({ field, order: { expect } }, ...levels);
const causeOf = (...args) => diagnosed(...args).facts().diagnosis;

const shape = (x) => Math.sin(3 * x + 1) + x ** 3;
const slope = (x) => 3 * Math.cos(3 * x + 1) + 3 * x ** 2;
const bend = (x) => -9 * Math.sin(3 * x + 1) + 6 * x;
export const STEADY = { pde: '-laplacian(u) + b*dx(u)', define: ['u=sin(3*x + 1) + x^3', 'b=2 + x'] };

export function steadyLevel(n, bug = {}) {
  const { drift = 1, mass = 0, load = () => 1, end = 1, upwind = 0, solve = thomas, write = (u) => u, shift = 0 } = bug;
  const rows = Array.from(line(n), (x, i) => {
    if (i === 0 || i === n) return [0, 1, 0, shape(x) * (i === n ? end : 1)];
    const convection = (drift * (2 + x) * n) / 2;
    const diffusion = n * n + upwind * convection;
    return [
      -diffusion - convection,
      2 * diffusion + mass,
      convection - diffusion,
      load(x) * ((2 + x) * slope(x) - bend(x)),
    ];
  });
  return meshOf([line(n).map((x) => x + shift / n)], solve(rows).map(write));
}

export const steady = (bug = {}, ladder = [20, 40, 80], expect = 2) =>
  causeOf(
    STEADY,
    ladder.map((n) => steadyLevel(n, bug)),
    expect,
  );

const exact = (x, t) => shape(x) * Math.cos(2 * t) + x * t * t;
const SOLUTION = ['u=(sin(3*x + 1) + x^3)*cos(2*t) + x*t^2'];
const curvature = (u, i, n) => (u[i - 1] - 2 * u[i] + u[i + 1]) * n * n;

function saved(n, states, { lastOnly = false, early = 0 }, end = 1) {
  const timeOf = (step) => (end * step) / (states.length - 1);
  const at = (step) => meshOf([line(n)], states[Math.max(0, step - early)], timeOf(step));
  if (lastOnly) return at(states.length - 1);
  return seriesOf(
    `level ${n}`,
    states.map((_, step) => ({ time: timeOf(step), read: () => at(step) })),
  );
}

/** By Crank–Nicolson. */
export function heat(bug = {}) {
  const { start = 1, level = 0.5, decay = 1 } = bug;
  const forcing = (x, t) => -2 * shape(x) * Math.sin(2 * t) + 2 * x * t - 0.2 * bend(x) * Math.cos(2 * t) + exact(x, t);
  const levels = [16, 32, 64].map((n) => {
    const states = [line(n).map((x) => exact(x, 0) + (start - 1) * Math.sin(Math.PI * x))];
    for (let step = 0; step < n; step++) {
      const [u, side] = [states[step], 0.1 * n * n];
      const rows = Array.from(line(n), (x, i) => {
        if (i === 0 || i === n) return [0, 1, 0, exact(x, (step + 1) / n)];
        const right = (n - decay / 2) * u[i] + 0.1 * curvature(u, i, n) + forcing(x, (step + level) / n);
        return [-side, n + 2 * side + decay / 2, -side, right];
      });
      states.push(thomas(rows));
    }
    return saved(n, states, bug);
  });
  return causeOf({ pde: 'dt(u) - 0.2*laplacian(u) + u', define: SOLUTION }, levels);
}

/** By leapfrog. */
export function waveLevels(bug = {}) {
  const { velocity = 0, acceleration = 1, damping = 0, end = 0.75 } = bug;
  const rate = (x, t) => -4 * shape(x) * Math.cos(2 * t) + 2 * x;
  return [16, 32, 64].map((n) => {
    const dt = 0.5 / n;
    const inside = (t, value) => line(n).map((x, i) => (i === 0 || i === n ? exact(x, t) : value(x, i)));
    const states = [
      inside(0, (x) => exact(x, 0)),
      inside(
        dt,
        (x) => exact(x, 0) + dt * velocity * Math.sin(Math.PI * x) + (acceleration * dt * dt * rate(x, 0)) / 2,
      ),
    ];
    for (let step = 1; step < 2 * end * n; step++) {
      const [before, u, t, drag] = [states[step - 1], states[step], step * dt, (damping * dt) / 2];
      const push = (x, i) => curvature(u, i, n) + rate(x, t) - bend(x) * Math.cos(2 * t);
      states.push(inside(t + dt, (x, i) => (2 * u[i] - (1 - drag) * before[i] + dt * dt * push(x, i)) / (1 + drag)));
    }
    return saved(n, states, bug, end);
  });
}

export const WAVE = { pde: 'dt(dt(u)) - laplacian(u)', define: SOLUTION };
export const wave = (bug = {}) => causeOf(WAVE, waveLevels(bug));
