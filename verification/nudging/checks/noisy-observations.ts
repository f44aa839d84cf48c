// Nudging limits the error that noise in the observations makes.
import { normH1 } from '../../../solver/fem/norms.js';
import type { Observation } from '../../../solver/flow/observation.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { errorsAt } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';
import { convectionRate } from '../constants/admissible.js';
import { resolutionOf } from '../constants/resolution.js';
import type { Check } from '../../core/check.js';
import { brief } from '../../core/format-number.js';
import type { Hypothesis, LinePlot, Outcome } from '../../core/results.js';
import { atLeast, atMost, conclude, within } from '../../judge/measure.js';
import { rotatingFlow } from '../flows/twin-cases.js';
import { computedPart } from './computed-part.js';

interface SteadyTwin {
  error: number;
  /** ‖ωR(u)‖ and ‖I_H ξ‖. */
  omitted: number;
  noise: number;
  /** min{χ, ν/(2C₁²H²)} − N */
  decayRate: number;
}

/** On the slow vortex, with ν = 1. */
function steadyTwin(settings: Record<string, unknown>): SteadyTwin {
  const run = problemOf(rotatingFlow(2, 8, { twin: true, 'nudging.chi': 100, ...settings }));
  const { space, observation, omitted, noise } = run.problem;
  const solution = solveFlow(run.problem);
  const truth = solution.truth as Float64Array;
  const growth = convectionRate(2, 1, normH1(space, space.components(solution.model)));
  // The cells are all of one size.
  const cells = (observation as Observation).groups?.count ?? NaN;
  return {
    error: errorsAt(run, solution).errorL2,
    omitted: omitted ? Math.abs(omitted.omega) * omitted.term.norm(truth, 0) : 0,
    noise: Math.hypot(...(noise?.(0) ?? [])) / Math.sqrt(cells),
    decayRate: Math.min(solution.chi, 1 / (2 * resolutionOf(observation).c1h ** 2)) - growth,
  };
}

function decaying(twins: SteadyTwin[]): Hypothesis {
  const least = Math.min(...twins.map(({ decayRate }) => decayRate));
  return { name: 'β > 0', holds: least > 0, evidence: `β is at least ${brief(least)}.` };
}

function plotOf(label: string, xs: number[], twins: SteadyTwin[], bounds: number[]): LinePlot {
  const over = (ys: number[]): [number, number][] => xs.map((x, k) => [x, ys[k]]);
  const series: LinePlot['series'] = [
    { label: '‖e‖', points: over(twins.map(({ error }) => error)) },
    { label: 'bound', style: 'guide', points: over(bounds) },
  ];
  return {
    kind: 'lines',
    title: `‖e‖ against ${label}`,
    x: { label, scale: 'log' },
    y: { label: '‖e‖', scale: 'log' },
    series,
  };
}

const shareOf = (twins: SteadyTwin[], bounds: number[]): number =>
  Math.max(...twins.map(({ error }, k) => error / bounds[k]));

const noisy = (sigma: number, seed: number, settings: Record<string, unknown>): SteadyTwin =>
  steadyTwin({ 'nudging.noise': { sigma, seed }, ...settings });

function noiseOutcome(seed: number): Outcome {
  const [faint, loud] = [1e-4, 1e-3].map((sigma) => noisy(sigma, seed, { 'omitted.omega': 0 }));
  const chis = [3, 30, 300, 3e3, 3e4, 3e5];
  const twins = chis.map((chi) => noisy(0.002, seed, { 'nudging.chi': chi, 'omitted.omega': 30 }));
  const bounds = twins.map(({ omitted, noise, decayRate }, k) => (omitted + chis[k] * noise) / decayRate);
  const errors = twins.map(({ error }) => error);
  const best = errors.indexOf(Math.min(...errors));
  return conclude({
    summary: `Without a model error, ‖e‖ is linear in σ. With one, the best of these χ is ${chis[best]}.`,
    hypotheses: [decaying(twins)],
    measures: [
      within('slope in σ', Math.log10(loud.error / faint.error), 1, 0.01, { noisy: true }),
      atMost('‖e‖ over its bound', shareOf([loud, ...twins], [(100 * loud.noise) / loud.decayRate, ...bounds]), 1, {
        noisy: true,
      }),
      atLeast(
        '‖e‖ at either end of the sweep, over the least',
        Math.min(errors[0], errors[errors.length - 1]) / errors[best],
        1.2,
        { noisy: true },
      ),
    ],
    plots: [plotOf('χ', chis, twins, bounds)],
  });
}

/** Each mean is within six standard deviations of what independent Gaussian values give. */
function statistics(seed: number): Outcome {
  const sigma = 0.3;
  const { noise } = problemOf(rotatingFlow(2, 8, { 'nudging.noise': { sigma, seed } })).problem;
  const steps = Array.from({ length: 200 }, (_, step) => [...(noise?.(step) ?? [])].map((value) => value / sigma));
  const all = steps.flat();
  const lagged = (lag: number): number[] => all.map((value, k) => value * all[(k + lag) % all.length]);
  const tests: [string, number[], number, number][] = [
    ['mean', all, 0, 1],
    ['variance', lagged(0), 1, 2],
    ['fourth moment', all.map((value) => value ** 4), 3, 96],
    ['correlation of neighbours', lagged(1), 0, 1],
    ['correlation of components', lagged(steps[0].length / 2), 0, 1],
    ['correlation of steps', lagged(steps[0].length), 0, 1],
  ];
  return conclude({
    summary: `${all.length} values have the moments of independent Gaussian noise.`,
    measures: tests.map(([name, values, mean, variance]) =>
      within(name, values.reduce((a, b) => a + b, 0) / all.length, mean, 6 * Math.sqrt(variance / all.length), {
        noisy: true,
      }),
    ),
  });
}

export const noisyObservations: Check = {
  id: 'noisy-observations',
  title: 'Noise sets a best χ',
  claim:
    'With noise ξ on the cell averages, ‖e‖ is under its bound, is linear in σ where there is no model error, and with one is least at a finite χ.',
  formula: String.raw`\|e\| \le \frac{\omega\overline{R} + \chi\|I_H\xi\|}{\beta}`,
  hint: 'Look at where the noise is added, and at its size and its seed.',
  parts: () => [
    computedPart('bound', 'A steady twin', 0.4, ({ seed }) => noiseOutcome(seed)),
    computedPart('statistics', 'The noise is Gaussian, and new in each step', 0.1, ({ seed }) => statistics(seed)),
  ],
};
