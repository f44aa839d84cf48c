import type { Check, Part } from '../../core/check.js';
import type { Case } from '../case/case.js';
import { atLeast, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Hypothesis, Outcome } from '../../core/results.js';
import { correctedAssumptions } from '../theorems/assumptions.js';
import { computedPart } from './computed-part.js';
import { rotatingFlow, STOKES_EIGENVALUE, vortex } from '../flows/twin-cases.js';
import { concludeTwins, historyPlot, historyTable, printedMeasure, sharpMeasure } from '../theorems/twin-evidence.js';
import { twinOf, type Level } from '../theorems/twin.js';

const VISCOSITY = 0.2;
const CHI = 40;
const END = 0.15;
/** At this χΔt, both schemes damp within 1% of the true rate. */
const RESOLVED = 0.125;

/** No model error, and a start that turns the wrong way. */
const wrongStart = (n: number, steps: number, settings: Record<string, unknown>): Case =>
  rotatingFlow(2, n, {
    viscosity: VISCOSITY,
    time: { end: END, steps },
    'truth.velocity': vortex(2, '0.1*cos(4*t)'),
    initial: vortex(2, '(-0.1)'),
    omitted: undefined,
    'nudging.chi': CHI,
    ...settings,
  });

function decayOutcome(flowCase: Case): Outcome {
  const twin = twinOf(flowCase);
  const { levels, alpha } = twin;
  const [from, to] = [levels[Math.floor(levels.length / 2)], levels[levels.length - 1]];
  const rateBetween = (a: Level, b: Level): number => (2 * Math.log(a.error / b.error)) / (b.time - a.time);
  const rate = rateBetween(from, to);
  const slowest = Math.min(...levels.map((level, k) => rateBetween(levels[k - 1] ?? twin.start, level)));
  const chiStep = (CHI * END) / levels.length;
  const resolved: Hypothesis = {
    name: 'A time step that resolves the decay',
    holds: chiStep <= RESOLVED,
    evidence: `χΔt = ${brief(chiStep)}.`,
  };
  // The error soon is the first Stokes mode, of which I_H misses at most the share (C₁H)²λ₁.
  const fastest = 2 * (CHI + VISCOSITY * STOKES_EIGENVALUE);
  const unseen = 2 * CHI * twin.resolution.c1h ** 2 * STOKES_EIGENVALUE;
  return concludeTwins([twin], {
    summary: `‖e‖² decays at the rate ${brief(rate)}. The theorem promises αχ = ${brief(alpha * CHI)}, and the first Stokes mode, fully observed, has ${brief(fastest)}.`,
    hypotheses: [...correctedAssumptions(twin), resolved],
    measures: [
      atLeast('slowest decay rate of ‖e‖² in a step', slowest, alpha * CHI),
      within('late decay rate of ‖e‖²', rate, fastest - unseen / 2, unseen / 2 + 0.015 * fastest),
      printedMeasure([twin]),
      sharpMeasure([twin]),
    ],
    tables: [historyTable(twin, 12)],
    plots: [historyPlot(twin)],
  });
}

const part = (name: string, title: string, full: boolean, settings: Record<string, unknown>): Part =>
  computedPart(name, title, full ? 2 : 0.3, () => decayOutcome(wrongStart(full ? 16 : 8, full ? 150 : 50, settings)));

export const initialErrorDecay: Check = {
  id: 'initial-error-decay',
  title: 'A wrong start is forgotten exponentially',
  claim:
    'Without a model error, ‖e‖² decays at least like exp(−αχt). Late in the run its rate is that of the first Stokes ' +
    'mode, 2(χ + νλ₁), less what the observation cells cannot see.',
  formula: String.raw`\|e(t)\|^2 \le \mathrm{e}^{-\alpha \chi t}\,\|e(0)\|^2`,
  statements: ['Theorem 3.2'],
  hint: 'A rate that is off by a factor points to the size of χ or ν, or to a coefficient of the time derivative.',
  parts: ({ full }) => [
    part('cells', 'Observed on cells: CNLE, Scott–Vogelius', full, { scheme: 'cnle' }),
    part('full', 'Fully observed: BDF2, Taylor–Hood', full, {
      scheme: 'bdf2',
      element: 'taylor-hood',
      'nudging.cells': 'full',
    }),
  ],
};
