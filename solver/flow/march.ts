import { withAdmissibleChi } from './adaptive.js';
import { type Coefficients, Equations } from './equations.js';
import { isHeard, tell } from './news.js';
import { observe, type Observed, type Span } from './observed.js';
import type { Problem, Snapshot, Solution } from './problem.js';
import { SCHEMES } from './schemes.js';
import { StabilityWatch } from './stability.js';
import { Stepper, type TimeLevels } from './stepper.js';

/** Marches the model, and for a twin the truth beside it. `watch` sees the start and every accepted step. */
export function march(problem: Problem, watch?: (snapshot: Snapshot) => void): Solution {
  const {
    space,
    viscosity,
    scheme,
    time,
    observation,
    chi: nudging,
    truth: source,
    omitted,
    heat,
    penalty,
    fixedNodes,
  } = problem;
  if (scheme === 'steady' || !time) throw new Error('Marching needs a time scheme and a time range.');
  const dt = time.end / time.steps;
  const twin = 'twin' in source ? source : undefined;
  const stepperOf = (nudged: boolean, data: Problem): Stepper => {
    const structure = {
      observation: nudged ? observation : undefined,
      fixedNodes,
      heatedNodes: heat?.fixedNodes,
      penalty,
      method: problem.method,
    };
    return new Stepper(new Equations(space, structure), SCHEMES[scheme], dt, data);
  };
  const modelStepper = stepperOf(nudging !== 0, problem);
  const truthStepper = twin && stepperOf(false, { ...problem, forcing: twin.forcing ?? problem.forcing });
  const shared = { viscosity, buoyancy: heat?.buoyancy };
  const ofTruth = { ...shared, viscosity: twin?.viscosity ?? viscosity, omitted };

  let model = modelStepper.start(problem.initial);
  let truth = truthStepper?.start(twin?.initial, -(twin?.spinUp ?? 0));
  const first = truth?.step ?? 0;
  const watches = new Map(
    (['truth', 'model'] as const).map((flow) => [
      flow,
      new StabilityWatch(space, SCHEMES[scheme].step, dt, observation),
    ]),
  );
  /** Tells of an accepted step, and once for each flow that it is unstable. */
  const announce = (flow: 'model' | 'truth', { step, levels }: TimeLevels, coefficients: Coefficients): void => {
    if (!isHeard()) return;
    const ripple = watches.get(flow)?.add(levels[0], coefficients);
    if (ripple !== undefined && watches.delete(flow)) tell({ kind: 'unstable', flow, step, time: step * dt, ripple });
    if (flow === 'truth' && step > 0) return;
    const solvesUpTo = (end: number): number => end - first + (twin ? Math.max(end, 0) : 0);
    tell({ kind: 'step', step, first, last: time.steps, share: solvesUpTo(step) / solvesUpTo(time.steps) });
  };
  while (truthStepper && truth && truth.step < 0) {
    truth = truthStepper.advance(truth, ofTruth);
    announce('truth', truth, ofTruth);
  }
  const snapshot = (chi: number): Snapshot => ({
    step: model.step,
    time: model.step * dt,
    chi,
    model: model.levels[0],
    truth: truth?.levels[0],
    readings: model.readings,
    balance: model.balance,
    truthPressure: truth?.balance?.pressure,
  });

  /** The truth after each of the next steps, if this is a twin. It does not depend on χ, so it is never redone. */
  function advanceTruth(steps: number): TimeLevels[] {
    if (!truth || !truthStepper) return [];
    const reached: TimeLevels[] = [];
    for (let k = 0; k < steps; k++) reached.push(truthStepper.advance(reached.at(-1) ?? truth, ofTruth));
    return reached;
  }

  /** The model after each of the next steps, with one χ. */
  function advanceModel(steps: number, chi: number, truths: TimeLevels[]): TimeLevels[] {
    const reached: TimeLevels[] = [];
    for (let k = 0; k < steps; k++) {
      const from = reached.at(-1) ?? model;
      const observed = (span: Span): Observed => observe(problem, span, truths[k]?.levels);
      reached.push(
        modelStepper.advance(from, { ...shared, chi }, chi !== 0 || observation.read ? observed : undefined),
      );
    }
    return reached;
  }

  const stepsPerInterval = typeof nudging === 'number' ? 1 : nudging.interval;
  let chi = 0;
  let change: number | undefined;
  while (model.step < time.steps) {
    const steps = Math.min(stepsPerInterval, time.steps - model.step);
    const truths = advanceTruth(steps);
    const attempt = (trial: number): TimeLevels[] => advanceModel(steps, trial, truths);
    const interval = withAdmissibleChi(nudging, model.levels[0], attempt, ({ levels }) => levels[0]);
    chi = interval.chi;
    if (model.step === 0) watch?.(snapshot(chi));
    for (let k = 0; k < steps; k++) {
      model = interval.results[k];
      truth = truths.at(k);
      if (truth) announce('truth', truth, ofTruth);
      announce('model', model, { ...shared, chi });
      watch?.(snapshot(chi));
    }
    if (time.steadyTolerance) {
      const truthChange = truth && truthStepper ? truthStepper.change(truth) : 0;
      change = Math.max(modelStepper.change(model), truthChange);
      if (change < time.steadyTolerance) break;
    }
  }
  return {
    ...snapshot(chi),
    change,
    iterations: [modelStepper, truthStepper ?? []].flat().map(({ equations }) => equations.iterations),
    pressure: modelStepper.equations.finish(),
    truthPressure: truthStepper?.equations.finish(),
    pressureTime: (model.step - 1 + SCHEMES[scheme].step.theta) * dt,
  };
}
