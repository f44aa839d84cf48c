// Holds a run against the documented discrete equations, level by level.
import type { Problem, Snapshot } from '../../../solver/flow/problem.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { measure } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';
import type { Measurements } from '../../core/check.js';
import { OWN_FRAME, withCase } from './case-of.js';
import { reportedShare } from './reported.js';
import { constraintShare, momentum, Residual, type Step, unbalanced } from './residuals.js';
import type { Scenario } from './scenario.js';
import { type AtSpots, Setting, type State } from './setting.js';

/** The largest share that is left of each kind of equation. */
export type Defects = Record<
  'the start' | 'the boundary values' | 'the momentum equation' | 'the constraint' | 'the reported numbers',
  number
>;

interface Run {
  problem: Problem;
  snapshots: Snapshot[];
  measurements: Measurements;
}

function solved(scenario: Scenario, delay = 0): Run {
  return withCase(scenario, { ...OWN_FRAME, delay }, (flowCase) => {
    const run = problemOf(flowCase);
    const snapshots: Snapshot[] = [];
    const solution = solveFlow(run.problem, (snapshot) => snapshots.push(snapshot));
    const last = { ...solution, balance: solution.balance && { ...solution.balance, pressure: solution.pressure } };
    return { problem: run.problem, snapshots: snapshots.with(-1, last), measurements: measure(run, solution) };
  });
}

const blend = (weights: number[], states: State[]): State =>
  Array.from(states[0], (_, k) => weights.reduce((sum, weight, level) => sum + weight * states[level][k], 0));

/** `levels` are the new one and those before it. Without vₙ₋₁, CNLE convects with vₙ, and BDF2 is backward Euler. */
function stepOf(
  { scheme, dt }: Scenario,
  end: number,
  [next, ...before]: State[],
): Pick<Step, 'time' | 'lead' | 'm' | 'history' | 'wind'> {
  if (scheme === 'steady') return { time: 0, lead: 0, m: next, history: blend([0], [next]), wind: next };
  const isFirst = before.length === 1;
  if (scheme === 'cnle')
    return {
      time: end - dt / 2,
      lead: 2 / dt,
      m: blend([0.5, 0.5], [next, before[0]]),
      history: blend([2 / dt], before),
      wind: blend(isFirst ? [1] : [1.5, -0.5], before),
    };
  return {
    time: end,
    lead: (isFirst ? 1 : 1.5) / dt,
    m: next,
    history: blend(isFirst ? [1 / dt] : [2 / dt, -0.5 / dt], before),
    wind: blend(isFirst ? [1] : [2, -1], before),
  };
}

class Audit {
  readonly defects: Defects = {
    'the start': 0,
    'the boundary values': 0,
    'the momentum equation': 0,
    'the constraint': 0,
    'the reported numbers': 0,
  };
  /** The places in a state of the unknowns that no boundary condition gives. */
  private readonly free: number[];

  constructor(readonly setting: Setting) {
    this.free = this.nodal(0, () => []).flatMap((value, place) => (value === undefined ? place : []));
  }

  note(kind: keyof Defects, share: number): void {
    this.defects[kind] = Math.max(this.defects[kind], share);
  }

  /** The given values at time t, and `inside` at the other nodes. A cavity's temperature is given at x = 0 and x = 1. */
  nodal(t: number, inside: (x: number[]) => number[]): number[] {
    const { places, axes, scenario } = this.setting;
    const velocities = places.map((x) => this.setting.given(x, t) ?? inside(x));
    const temperatures = scenario.cavity ? places.map((x) => (x[0] % 1 === 0 ? 1 - x[0] : inside(x)[2])) : [];
    return [...axes.flatMap((axis) => velocities.map((velocity) => velocity[axis])), ...temperatures];
  }

  agree(kind: keyof Defects, state: State, expected: (number | undefined)[]): void {
    expected.forEach((value, place) => this.note(kind, Math.abs(state[place] - (value ?? state[place]))));
  }

  /** The levels from which a flow sets out: v₀, and v₋₁ if there is one. */
  start(state: State, isTruth: boolean, t: number): State[] {
    const { setting } = this;
    const { truth, cavity, dt, steps } = setting.scenario;
    const initial = isTruth ? undefined : setting.scenario.initial;
    if (cavity || (truth && !initial)) {
      const [now, before] = [0, -dt].map((time) =>
        this.nodal(time, (x) => (cavity ? [0, 0, 1 - x[0]] : setting.evaluated(truth?.velocity, x, time))),
      );
      this.agree('the start', state, now);
      return cavity ? [state] : [state, before];
    }
    const field: AtSpots = ({ x }) => setting.evaluated(initial, x, 0);
    const slips =
      truth && [dt, steps * dt].some((time) => this.nodal(time, () => []).some((value) => Math.abs(value) > 1e-9));
    const own = setting.axes.flatMap((axis) => setting.places.map((x) => setting.evaluated(initial, x, 0)[axis]));
    this.agree(
      'the start',
      state,
      this.nodal(t, () => []).map((value, place) => (value !== undefined && slips ? own[place] : value)),
    );
    const residual = new Residual(setting, setting.axes.length)
      .addField(setting.spots, (spot) => setting.velocity(state, spot))
      .addField(setting.spots, (spot) => field(spot).map((value) => -value));
    this.note(
      'the start',
      Math.max(residual.share(unbalanced(setting, residual.values, this.free)), constraintShare(setting, state)),
    );
    return [state];
  }

  step(step: Step, next: State, end: number, nudge?: (residual: Residual) => void): Residual {
    const residual = momentum(this.setting, step);
    nudge?.(residual);
    this.agree(
      'the boundary values',
      next,
      this.nodal(end, () => []),
    );
    this.note('the momentum equation', residual.share(this.free.map((place) => residual.values[place])));
    this.note('the constraint', constraintShare(this.setting, next, step.pressure));
    return residual;
  }
}

/** What sensor j gives: none in a gap of the data. The noise stands component after component. */
function readingOf(setting: Setting, u: AtSpots, j: number, time: number, noise?: Float64Array): number[] | undefined {
  const { data, sensors = [] } = setting.scenario;
  const clean = data ? setting.measured(j, time) : u(setting.spotsAt(sensors[j])[0]);
  return clean?.map((value, axis) => value + (noise?.[axis * sensors.length + j] ?? 0));
}

/** χ (I_H(m − u), w). Sensor 2 is held out. */
function addNudging(
  setting: Setting,
  residual: Residual,
  chi: number,
  { m, time }: Step,
  u: AtSpots,
  noise?: Float64Array,
): void {
  const { sensors, cells } = setting.scenario;
  const gap: AtSpots = (spot) => u(spot).map((value, axis) => setting.value(m, axis, spot, spot.values) - value);
  if (sensors)
    sensors.forEach((point, j) => {
      const [spot] = setting.spotsAt(point);
      const reading = j === 1 ? [] : (readingOf(setting, u, j, time, noise) ?? []);
      reading.forEach((value, axis) =>
        residual.add(spot, (chi * setting.volume) / (sensors.length - 1), axis, [
          setting.velocity(m, spot)[axis],
          -value,
        ]),
      );
    });
  else if (cells) {
    const averages = setting.averages(gap);
    residual.addField(setting.spots, ({ cell }) =>
      averages[setting.groups[cell]].map(
        (value, axis) => chi * (value - (noise?.[axis * averages.length + setting.groups[cell]] ?? 0)),
      ),
    );
  } else residual.addField(setting.spots, (spot) => gap(spot).map((value) => chi * value));
}

export function audit(scenario: Scenario): Defects {
  const { scheme, dt, steps, spinUp, twin, truth: formula, cavity, recipe } = scenario;
  const { problem, snapshots, measurements } = solved(scenario);
  const setting = new Setting(scenario, problem.space);
  const check = new Audit(setting);
  const isSteady = scheme === 'steady';
  if (snapshots.length !== (isSteady ? 1 : steps + 1)) throw new Error(`The run has ${snapshots.length} time levels.`);
  const viscosity = cavity?.prandtl ?? scenario.viscosity;
  const carried = (state?: Float64Array): State =>
    state?.slice(0, (scenario.dim + (cavity ? 1 : 0)) * setting.places.length) ?? [];

  // The levels before t = 0 are the first ones of a run whose clock is set back.
  const early =
    spinUp > 0
      ? solved({ ...scenario, spinUp: 0, steps: spinUp, data: undefined }, spinUp * dt).snapshots
      : [snapshots[0]];
  if (spinUp > 0) check.agree('the start', carried(snapshots[0].truth), Array.from(carried(early[spinUp].truth)));
  let truths = isSteady || !twin ? [] : check.start(carried(early[0].truth), true, -spinUp * dt);
  const advanceTruth = ({ truth, truthPressure = new Float64Array(0) }: Snapshot, end: number): State => {
    truths = [carried(truth), ...truths.slice(0, 2)];
    const step = {
      ...stepOf(scenario, end, truths),
      pressure: truthPressure,
      viscosity: viscosity + scenario.extraViscosity,
      isTruth: true,
    };
    check.step(step, truths[0], end);
    return step.m;
  };
  early.slice(1).forEach((snapshot, k) => advanceTruth(snapshot, (k + 1 - spinUp) * dt));

  let models = isSteady ? [] : check.start(carried(snapshots[0].model), false, 0);
  snapshots.slice(isSteady ? 0 : 1).forEach((snapshot, k, all) => {
    const end = isSteady ? 0 : (k + 1) * dt;
    const truth = twin ? advanceTruth(snapshot, end) : undefined;
    models = [carried(snapshot.model), ...models.slice(0, 2)];
    const step = {
      ...stepOf(scenario, end, models),
      pressure: snapshot.balance?.pressure ?? [],
      viscosity,
      isTruth: false,
    };
    const times = scheme === 'cnle' && recipe.sample === 'average' ? [end, end - dt] : [step.time, step.time];
    const u: AtSpots = (spot) =>
      truth
        ? setting.velocity(truth, spot)
        : Array.from(
            blend(
              [0.5, 0.5],
              times.map((t) => setting.evaluated(formula?.velocity, spot.x, t)),
            ),
          );
    const chi = scenario.chi === 'adaptive' ? snapshot.chi : scenario.chi;
    const noise = scenario.sigma ? problem.noise?.(k) : undefined;
    const residual = check.step(step, models[0], end, (own) => addNudging(setting, own, chi, step, u, noise));
    if (k < all.length - 1) return;
    const finalU: AtSpots = (spot) =>
      twin ? setting.velocity(truths[0], spot) : setting.evaluated(formula?.velocity, spot.x, end);
    const readings = scenario.sensors?.map((_, j) => readingOf(setting, finalU, j, end, noise));
    const last = {
      end,
      step,
      residual,
      readings,
      model: models[0],
      truth: truths.at(0),
      before: [models[1], truths[1]],
      truthPressure: snapshot.truthPressure,
    };
    check.note('the reported numbers', reportedShare(setting, last, measurements));
  });
  return check.defects;
}
