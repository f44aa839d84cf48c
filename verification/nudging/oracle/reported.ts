// Each number that `run` reports, from the last level alone.
import type { Measurements } from '../../core/check.js';
import { MEASURED_SIDES, SIDE_NAMES } from './case-of.js';
import { type Spot, sum } from './pieces.js';
import { valueOf } from './polynomials.js';
import type { Residual, Step } from './residuals.js';
import type { Setting, State } from './setting.js';

export interface LastLevel {
  end: number;
  step: Step;
  residual: Residual;
  model: State;
  truth?: State;
  /** The model and the truth one step earlier. */
  before: State[];
  truthPressure?: State;
  readings?: (number[] | undefined)[];
}

const minus = (a: number[], b: number[]): number[] => a.map((value, k) => value - b[k]);

function errorsOf(setting: Setting, { end, step, model, truth, truthPressure }: LastLevel): Measurements {
  const { axes, scenario, derivatives, norm, velocity } = setting;
  const formula = (spot: Spot): number[] => setting.evaluated(scenario.truth?.velocity, spot.x, end);
  const slopes = (axis: number, spot: Spot): number[] =>
    truth ? setting.gradient(truth, axis, spot) : setting.evaluated(derivatives[axis].first, spot.x, end);
  const gap = (spot: Spot): number =>
    setting.pressure(step.pressure, spot) -
    (truthPressure
      ? setting.pressure(truthPressure, spot)
      : valueOf(scenario.truth?.pressure ?? [], spot.x, step.time));
  const level = setting.outflow.length > 0 ? 0 : setting.integral(gap) / setting.volume;
  const temperature = (state: State, spot: Spot): number => setting.value(state, 2, spot, spot.values);
  const nusselt = (state: State): number =>
    setting.integral(
      (spot) => velocity(state, spot)[0] * temperature(state, spot) - setting.gradient(state, 2, spot)[0],
    );
  return {
    errorL2: norm((spot) => minus(truth ? velocity(truth, spot) : formula(spot), velocity(model, spot))),
    errorH1: norm((spot) => axes.flatMap((axis) => minus(slopes(axis, spot), setting.gradient(model, axis, spot)))),
    errorPressure: norm((spot) => [gap(spot) - level]),
    ...(truth && scenario.truth && { truthErrorL2: norm((spot) => minus(formula(spot), velocity(truth, spot))) }),
    ...(truth &&
      scenario.cavity && {
        nusselt: nusselt(model),
        truthNusselt: nusselt(truth),
        temperatureErrorL2: norm((spot) => [temperature(truth, spot) - temperature(model, spot)]),
      }),
  };
}

function gaugesOf(setting: Setting, { step, residual, model, readings = [] }: LastLevel): [string, number][] {
  const { axes, places, scenario, velocity } = setting;
  const forces = MEASURED_SIDES.flatMap((side) =>
    axes.map((axis): [string, number] => [
      `forces.${SIDE_NAMES[side]}[${axis}]`,
      -sum(places.map((x, node) => (setting.isOn(x, side) ? residual.values[axis * places.length + node] : 0))),
    ]),
  );
  const probes = scenario.probes.flatMap((point, k): [string, number][] => {
    const spots = setting.spotsAt(point);
    const pressure = sum(spots.map((spot) => setting.pressure(step.pressure, spot))) / spots.length;
    return [
      [`probes[${k}].pressure`, pressure],
      ...velocity(model, spots[0]).map((value, axis): [string, number] => [`probes[${k}].velocity[${axis}]`, value]),
    ];
  });
  const misfits = Object.entries({ misfit: [0, 2, 3], misfitHeldOut: [1] }).flatMap(
    ([name, sensors]): [string, number][] => {
      const squares = sensors.flatMap((j) =>
        readings[j]
          ? Math.hypot(...minus(readings[j], velocity(model, setting.spotsAt(scenario.sensors?.[j] ?? [])[0]))) ** 2
          : [],
      );
      return squares.length > 0 ? [[name, Math.sqrt(sum(squares) / squares.length)]] : [];
    },
  );
  return [...forces, ...probes, ...misfits];
}

/** The largest relative change per unit time, over the velocity and the temperature of both flows of a cavity. */
function steadyChangeOf({ places, scenario }: Setting, { model, truth = [], before }: LastLevel): number {
  const fields = (state: State): number[][] =>
    [0, 2 * places.length].map((from) => Array.from(state).slice(from, from + 2 * places.length));
  const changes = [model, truth].flatMap((state, flow) =>
    fields(state).map((now, k) => Math.hypot(...minus(now, fields(before[flow])[k])) / Math.hypot(...now)),
  );
  return Math.max(...changes) / scenario.dt;
}

/** The largest gap between a reported number and ours, on a scale of 1 or of that number. It throws on a missing one. */
export function reportedShare(setting: Setting, last: LastLevel, reported: Measurements): number {
  const { scenario, norm, velocity, places } = setting;
  const { model, end } = last;
  const expected: Measurements = {
    dofs: scenario.dim * places.length + setting.pressureCount,
    divergenceL2: norm((spot) => [setting.divergence(model, spot)]),
    energy: norm((spot) => velocity(model, spot)) ** 2 / 2,
    // The square of a quadratic term is past what either rule integrates exactly.
    ...(scenario.recipe.omitted !== 'quadratic' && {
      modelErrorIndicator: norm((spot) =>
        setting
          .omitted(velocity(model, spot), spot.x, end)
          .map((term, axis) => term - scenario.extraViscosity * setting.value(model, axis, spot, spot.laplacians)),
      ),
    }),
    ...((scenario.truth || scenario.twin) && errorsOf(setting, last)),
    ...(scenario.cavity && scenario.scheme !== 'steady' && { steadyChange: steadyChangeOf(setting, last) }),
    ...Object.fromEntries(gaugesOf(setting, last)),
  };
  const gaps = Object.entries(expected).map(([name, value]) => {
    if (!(name in reported)) throw new Error(`The run does not report ${name}.`);
    return Math.abs(reported[name] - value) / Math.max(1, Math.abs(value));
  });
  return Math.max(...gaps);
}
