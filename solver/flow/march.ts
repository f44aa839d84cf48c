import { combine } from '../linalg/vector.js';
import { withAdmissibleChi } from './adaptive.js';
import { Equations } from './equations.js';
import type { Problem, Snapshot, Solution } from './problem.js';
import { SCHEMES } from './schemes.js';
import { Stepper, type TimeLevels } from './stepper.js';

/** Marches the model, and for a twin the truth beside it. `watch` sees the start and every accepted step. */
export function march(problem: Problem, watch?: (snapshot: Snapshot) => void): Solution {
  const { space, viscosity, scheme, time, observation, chi: nudging, truth: source, omitted, heat, penalty } = problem;
  if (scheme === 'steady' || !time) throw new Error('Marching needs a time scheme and a time range.');
  const dt = time.end / time.steps;
  const stepperOf = (nudged: boolean): Stepper => {
    const structure = { observation: nudged ? observation : undefined, heatedNodes: heat?.fixedNodes, penalty };
    return new Stepper(new Equations(space, structure), SCHEMES[scheme], dt, problem);
  };
  const modelStepper = stepperOf(nudging !== 0);
  const truthStepper = 'twin' in source ? stepperOf(false) : undefined;
  const shared = { viscosity, buoyancy: heat?.buoyancy };

  const observe = (step: number, truth?: TimeLevels) => (theta: number) => {
    const weights = [theta, 1 - theta];
    if ('twin' in source) return observation.loadOfVelocity(combine(weights, (truth as TimeLevels).levels));
    if (theta === 1 || source.sample === 'midpoint') return source.observed((step + theta) * dt);
    return combine(weights, [source.observed((step + 1) * dt), source.observed(step * dt)]);
  };

  let model = modelStepper.start(problem.initial);
  let truth = 'twin' in source ? truthStepper?.start(source.initial) : undefined;
  const snapshot = (chi: number): Snapshot => ({
    step: model.step,
    time: model.step * dt,
    chi,
    model: model.levels[0],
    truth: truth?.levels[0],
  });
  let [chi, change]: [number, number?] = [0];
  while (model.step < time.steps && !(change !== undefined && change < (time.steadyTolerance ?? 0))) {
    const length = Math.min(typeof nudging === 'number' ? 1 : nudging.interval, time.steps - model.step);
    let ahead = truth;
    const truths = Array.from({ length }, () => (ahead &&= truthStepper?.advance(ahead, { ...shared, omitted })));
    const attempt = (trial: number): TimeLevels[] => {
      let track = model;
      return truths.map(
        (seen) => (track = modelStepper.advance(track, { ...shared, chi: trial }, observe(track.step, seen))),
      );
    };
    const interval = withAdmissibleChi(nudging, model.levels[0], attempt, ({ levels }) => levels[0]);
    chi = interval.chi;
    if (model.step === 0) watch?.(snapshot(chi));
    interval.results.forEach((track, k) => {
      [model, truth] = [track, truths[k]];
      watch?.(snapshot(chi));
    });
    if (time.steadyTolerance)
      change = Math.max(modelStepper.change(model), (truth && truthStepper?.change(truth)) ?? 0);
  }
  return {
    ...snapshot(chi),
    change,
    pressure: modelStepper.equations.finish(),
    truthPressure: truthStepper?.equations.finish(),
    pressureTime: (model.step - 1 + SCHEMES[scheme].step.theta) * dt,
  };
}
