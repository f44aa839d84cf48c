// Solves a drawn problem on one mesh, with its bug, and writes the result as that solver would.
import type { Mesh, Series } from '../../../verification/core/dataset.js';
import { dot } from '../../../verification/core/sums.js';
import { seriesOf } from '../../../verification/formats/files/series.js';
import { type Assembled, assemble } from './assemble.js';
import type { Bug } from './bugs.js';
import type { Drawn } from './draw.js';
import { addTo, findRoot, plus, preconditioner, times, type Vector } from './linear.js';
import { discretise } from './schemes.js';

/** Weights of the new level and the two before it: in Δt·∂ₜu, in Δt²·∂ₜ²u, and in all else. */
type Step = Record<'first' | 'second' | 'rest', number[]>;

const STEADY: Step = { first: [0], second: [0], rest: [1] };
const EULER: Step = { first: [1, -1], second: [1, -2, 1], rest: [1] };
const TRAPEZOID: Step = { ...EULER, rest: [0.5, 0.5] };

function stepOf({ stepper }: Drawn, { stepping }: Bug, step: number): Step {
  if (stepper === 'steady') return STEADY;
  // The level before the start is u − Δt·v, so that this is u + Δt·v + Δt²/2·a.
  if (stepper === 'Newmark' && step === 1)
    return { ...TRAPEZOID, second: [2, -4, 2], ...(stepping === 'first step without acceleration' && { rest: [0] }) };
  if (stepping === 'backward Euler') return EULER;
  if (stepper === 'Newmark') return { first: [0.5, 0, -0.5], second: EULER.second, rest: [0.25, 0.5, 0.25] };
  // Two steps of backward Euler damp what Crank–Nicolson would let ring, and keep its order.
  if (stepper === 'Crank–Nicolson') return step <= 2 ? EULER : TRAPEZOID;
  return step === 1 ? EULER : { ...EULER, first: [1.5, -2, 0.5] };
}

/** The state at each time, from the start. A steady problem is one step from 0. */
function march(
  drawn: Drawn,
  bug: Bug,
  n: number,
  { mass, free, stiffness, terms, forcing, boundary, exact }: Assembled,
): Vector[] {
  const isSteady = drawn.stepper === 'steady';
  const { inertia, capacity } = { ...drawn.model, ...bug.model };
  const dt = drawn.end / n;
  const start = exact(isSteady ? '0*#' : (bug.start?.value ?? '#'), 0);
  const states = [inertia ? plus(start, -dt, exact(bug.start?.velocity ?? 'dt(#)', 0)) : start, start];
  const isJacobi = bug.iteration !== undefined;
  const { tolerance = isSteady ? 1e-9 : 1e-6, limit } = bug.iteration ?? {};
  const preconditioners = new Map<number, (x: Vector) => Vector>();
  const volume = mass.reduce((sum, each) => sum + each);
  for (let step = 1; step <= (isSteady ? 1 : n); step++) {
    const { first, second, rest } = stepOf(drawn, bug, step);
    const rate = (back: number): number =>
      (capacity * (first[back] ?? 0)) / dt + (inertia * (second[back] ?? 0)) / dt ** 2;
    const weight = (part: string, back: number): number =>
      bug.lags === part ? Number(back === (inertia && step > 1 ? 2 : 1)) : (rest[back] ?? 0);
    const loadAt = (back: number): Vector => {
      const [load, t] = [new Float64Array(mass.length), (step - back) * dt];
      const { fluxes } = boundary(t);
      for (let row = 0; row < load.length; row++)
        load[row] = fluxes[row] * (mass[row] ? weight('flux', back) : Number(back === 0));
      return weight('forcing', back) ? addTo(load, weight('forcing', back), forcing(t)) : load;
    };
    /** What one level adds to the equations. A node without mass holds its balance at the new level alone. */
    const partOf = (x: Vector, back: number): Vector => {
      const [sum, ofFlux, ofMass] = [times(stiffness, x), weight('flux', back), rate(back)];
      for (let row = 0; row < sum.length; row++)
        sum[row] = mass[row] ? ofFlux * sum[row] + ofMass * mass[row] * x[row] : back ? 0 : sum[row];
      for (const [name, apply] of terms) if (weight(name, back)) addTo(sum, weight(name, back), apply(x));
      return sum;
    };
    const load = loadAt(0);
    for (const back of isSteady ? [] : [1, 2])
      addTo(addTo(load, 1, loadAt(back)), -1, partOf(states[step + 1 - back], back));
    if (drawn.isPureNeumann) addTo(load, -dot(load, free) / volume, mass);
    const residual = (x: Vector): Vector => {
      const sum = partOf(x, 0);
      for (let row = 0; row < sum.length; row++) sum[row] = free[row] * (sum[row] - load[row]);
      return sum;
    };
    const shift = rate(0) / (rest[0] || 1e-3);
    const precondition =
      preconditioners.get(shift) ??
      preconditioner(
        stiffness,
        mass.map((each) => each * shift),
        free,
        isJacobi,
      );
    preconditioners.set(shift, precondition);
    const guess = boundary(step * dt).values.map((value, row) => (free[row] ? states[step][row] : value));
    const x = findRoot(residual, guess, precondition, tolerance, limit);
    states.push(drawn.isPureNeumann ? addTo(x, -dot(x, mass) / volume, free) : x);
  }
  return states.slice(1);
}

export interface Solved {
  data: Mesh | Series;
  /** The root mean square error of each unknown as it is written, at the end. */
  errors: number[];
}

export function solve(drawn: Drawn, bug: Bug, n: number): Solved {
  const discrete = discretise(drawn, n);
  const { factor = 1, offset = 0, shift = 0, isEarly = false } = bug.output ?? {};
  const assembled = assemble(drawn, bug, n, discrete);
  const states = march(drawn, bug, n, assembled);
  const { on, saved, places, mass } = discrete;
  const components = drawn.family === 'elasticity' ? drawn.dim : 1;
  const fieldOf = (state: Vector, unknown: number): Vector =>
    new Float64Array(saved.length * components).map(
      (_, k) => state[(unknown + (k % components)) * places.length + saved[Math.floor(k / components)]],
    );
  const round = drawn.savesSingle || bug.isSingle ? Math.fround : Number;
  const grid = discrete.grid(shift);
  const source = `level${n}`;
  const meshAt = (step: number): Mesh => ({
    kind: 'mesh',
    source,
    grid,
    columns: drawn.unknowns.map((name, unknown) => {
      const values = fieldOf(states[Math.max(step - Number(isEarly), 0)], unknown);
      return {
        name,
        on,
        components,
        single: drawn.savesSingle,
        values: values.map((value) => round(factor * value + offset)),
      };
    }),
  });
  const last = meshAt(states.length - 1);

  const written = places.map((at) => at.map((x, axis) => x + (shift * drawn.lengths[axis]) / n));
  const exact = (shift ? assemble(drawn, {}, n, { ...discrete, places: written }) : assembled).exact('#', drawn.end);
  const errors = last.columns.map(({ values }, unknown) => {
    const error = plus(values, -1, fieldOf(exact, unknown));
    const weights = error.map((_, k) => mass[saved[Math.floor(k / components)]]);
    const mean = drawn.isPureNeumann ? dot(error, weights) / weights.reduce((sum, each) => sum + each) : 0;
    return Math.sqrt(
      dot(
        error.map((value) => (value - mean) ** 2),
        weights,
      ),
    );
  });
  if (!drawn.savesAll) return { data: last, errors };
  const snapshots = states.map((_, step) => ({ time: drawn.end * (step / n), mesh: meshAt(step) }));
  return {
    data: seriesOf(
      source,
      snapshots.map(({ time, mesh }) => ({ time, read: () => mesh })),
    ),
    errors,
  };
}
