import type { Check } from '../../core/check.js';
import type { Case } from '../case/case.js';
import { atLeast, atMost } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { LinePlot, Measure, Outcome } from '../../core/results.js';
import { chiCeiling, convectionRate, leastDivisions } from '../constants/admissible.js';
import { correctedAssumptions, furtherCondition, largeChi } from '../theorems/assumptions.js';
import { computedPart } from './computed-part.js';
import { intervalsOf, maxOver, omittedRate, printedBounds } from '../theorems/error-bounds.js';
import { rotatingFlow, vortex } from '../flows/twin-cases.js';
import { concludeTwins, historyPlot, printedMeasure, sharpMeasure } from '../theorems/twin-evidence.js';
import { twinOf, type Twin } from '../theorems/twin.js';

/** A flow that swells and then fades, so that χ has to rise within intervals and may fall between them. */
const swelling = (dim: 2 | 3, n: number, steps: number, settings: Record<string, unknown> = {}): Case =>
  rotatingFlow(dim, n, {
    scheme: 'cnle',
    time: { end: 0.3, steps },
    'truth.velocity': vortex(dim, `${dim === 2 ? 0.9 : 1}*sin(8*t)`),
    'omitted.omega': 5,
    'nudging.chi': 'adaptive',
    'nudging.interval': 3,
    ...settings,
  });

/** What each interval took, and what the rule asks of it, from the run's own ‖∇v‖. */
function choices(twin: Twin): { from: number; to: number; chi: number; required: number }[] {
  const { space, viscosity } = twin.problem;
  return intervalsOf(twin).map(({ start, levels, chi }) => {
    const gradient = maxOver(levels, (level) => level.gradient);
    const required = (omittedRate(twin) + convectionRate(space.dim, viscosity, gradient)) / (1 - twin.alpha);
    return { from: start?.time ?? 0, to: levels[levels.length - 1].time, chi, required };
  });
}

function chiPlot(twin: Twin): LinePlot {
  const steps = (name: 'chi' | 'required'): [number, number][] =>
    choices(twin).flatMap((choice) => [choice.from, choice.to].map((time): [number, number] => [time, choice[name]]));
  return {
    kind: 'lines',
    title: 'χ on each interval',
    x: { label: 't', scale: 'linear' },
    y: { label: 'χ', scale: 'linear' },
    series: [
      { label: 'χ taken', style: 'curve', points: steps('chi') },
      { label: '(ωq₀ + N)/(1 − α)', style: 'guide', points: steps('required') },
    ],
  };
}

function adaptiveOutcome(twin: Twin, remark = '', further: Measure[] = []): Outcome {
  const taken = choices(twin);
  const shares = taken.map(({ chi, required }) => chi / required);
  const chis = taken.map(({ chi }) => chi);
  const bounds = printedBounds(twin);
  const ends = taken.map(({ to }) => twin.levels.findIndex(({ time }) => time === to));
  // These are what the rule is for, so a run that misses one has failed, and is not merely outside the theorem.
  const promised = [largeChi(twin), furtherCondition(twin)];
  const assumptions = correctedAssumptions(twin);
  const outcome = concludeTwins([twin], {
    summary: `${remark}χ ranges from ${brief(Math.min(...chis), 3)} to ${brief(Math.max(...chis), 3)} over ${taken.length} intervals. A4 and both bounds hold on each.`,
    hypotheses: assumptions.filter(({ name }) => promised.every((own) => own.name !== name)),
    measures: [
      atLeast('least χ over what its interval requires', Math.min(...shares), 1, { tight: true }),
      atMost('largest χ over what its interval requires', Math.max(...shares), 1.1),
      atMost('conditions on χ that an interval misses', promised.filter(({ holds }) => !holds).length, 0),
      atLeast('largest χ over the least', Math.max(...chis) / Math.min(...chis), 2),
      printedMeasure([twin]),
      sharpMeasure([twin]),
      ...further,
    ],
    tables: [
      {
        title: 'The intervals',
        columns: ['from', 'to', 'χ', '(ωq₀ + N)/(1 − α)', '‖e‖ at the end', 'printed bound'],
        rows: taken.map(({ from, to, chi, required }, k) => [
          from,
          to,
          chi,
          required,
          twin.levels[ends[k]].error,
          bounds[ends[k]],
        ]),
      },
    ],
    plots: [chiPlot(twin), historyPlot(twin)],
  });
  return { ...outcome, hypotheses: assumptions };
}

/** Cells that are too coarse must be found out, and the cells that the advice names must do. */
function adviceOutcome(): Outcome {
  const coarse = twinOf(swelling(2, 6, 15, { 'nudging.cells': { square: 2 } }));
  const chi = maxOver(coarse.levels, (level) => level.chi);
  const square = leastDivisions(coarse.problem.viscosity, chi);
  const advised = twinOf(swelling(2, 2 * square, 15, { 'nudging.cells': { square } }));
  const breach = atLeast(
    'χ on the coarse cells over the limit of (1.5)',
    chi / chiCeiling(coarse.problem.viscosity, coarse.resolution),
    1,
  );
  return adaptiveOutcome(
    advised,
    `On 2 cells a side χ reaches ${brief(chi, 3)} and breaks (1.5); the advice is ${square} a side. There `,
    [breach],
  );
}

export const adaptiveChi: Check = {
  id: 'adaptive-chi',
  title: 'Adaptive χ keeps A4 on every interval',
  claim:
    'Each interval takes χ at or just above (ωq₀ + N)/(1 − α), and is redone if N grew. A4 and the error bounds then hold ' +
    'on each. Where no χ fits under (1.5), the H that is advised does.',
  formula: String.raw`\frac{\omega q_0 + N_n}{1 - \alpha} \le \chi_n < \frac{\nu}{2 (C_1 H)^2}`,
  statements: ['Assumption A4', 'Theorem 3.2'],
  hint: 'A χ under what its interval requires means that the interval was not redone after ‖∇v‖ grew. A defect in (3.1) means that a step used another χ than it reports.',
  parts: ({ full }) => [
    computedPart('2d', 'A swelling flow on the square', full ? 2 : 0.4, () =>
      adaptiveOutcome(twinOf(swelling(2, full ? 16 : 8, full ? 90 : 30))),
    ),
    computedPart('3d', 'A swelling flow on the cube', full ? 4 : 0.4, () =>
      adaptiveOutcome(twinOf(swelling(3, full ? 5 : 3, full ? 45 : 15, { scheme: 'bdf2' }))),
    ),
    computedPart('advice', 'Cells that are too coarse', 0.6, adviceOutcome),
  ],
};
