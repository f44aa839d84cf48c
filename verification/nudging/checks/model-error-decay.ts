import type { Check, Part } from '../../core/check.js';
import { withSettings } from '../case/load.js';
import type { Case } from '../case/case.js';
import { atLeast, atMost, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { LinePlot, Measure, Outcome, Series } from '../../core/results.js';
import { chiCeiling } from '../constants/admissible.js';
import { correctedAssumptions, jointly, printedAssumptions, sharpAssumptions } from '../theorems/assumptions.js';
import { computedPart } from './computed-part.js';
import { intervalsOf, printedBounds, sharpBounds } from '../theorems/error-bounds.js';
import { rotatingFlow } from '../flows/twin-cases.js';
import { concludeTwins, finiteOrNull, onLogAxis, printedMeasure, sharpMeasure } from '../theorems/twin-evidence.js';
import { twinOf, type Twin } from '../theorems/twin.js';

const chiOf = ({ levels }: Twin): number => levels[0].chi;
const errorOf = ({ levels }: Twin): number => levels[0].error;
const slope = (a: Twin, b: Twin, of = chiOf): number => Math.log(errorOf(b) / errorOf(a)) / Math.log(of(b) / of(a));
const isAdmitted = (twin: Twin): boolean => printedAssumptions(twin).every(({ holds }) => holds);

interface Sweep {
  flow: () => Case;
  chis: number[];
  /** Two of those χ, past the flat part. They are fixed here, before any run, and A4 must admit both. */
  window: [number, number];
  /** What the slope over the window must be. */
  judge: (slope: number) => Measure[];
  /** Says so where that is less than the check claims. */
  shortfall?: string;
}

/** No error falls faster than χ⁻¹, since χ I_H e has to balance ωR(u). */
const steeperThanPrinted = (value: number): Measure[] => [
  atMost('slope over the window', value, -0.5),
  atLeast('slope over the window, from below', value, -1, { tight: true }),
];

function decayPlot(twins: Twin[], from: number, to: number): LinePlot {
  const over = (value: (twin: Twin) => number): Series['points'] =>
    onLogAxis(twins.map((twin) => [chiOf(twin), value(twin)]));
  const slopes = twins
    .slice(1)
    .map((twin, k): [number, number] => [Math.sqrt(chiOf(twin) * chiOf(twins[k])), slope(twins[k], twin)]);
  return {
    kind: 'lines',
    title: 'Model error against χ',
    x: { label: 'χ', scale: 'log' },
    y: { label: '‖e‖', scale: 'log' },
    y2: { label: 'local slope', scale: 'linear' },
    series: [
      { label: '‖e‖', points: over(errorOf) },
      { label: 'printed bound, slope −½', style: 'guide', points: over((twin) => printedBounds(twin)[0]) },
      { label: 'sharp bound', style: 'guide', points: over((twin) => sharpBounds(twin)[0]) },
      { label: 'local slope', axis: 'y2', points: slopes },
    ],
    bands: [{ label: 'χ that A4 admits', from, to: Math.min(to, chiOf(twins[twins.length - 1])) }],
  };
}

function sweepOutcome({ flow, chis, window, judge, shortfall = '' }: Sweep): Outcome {
  const base = flow();
  const twins = chis.map((chi) => twinOf(withSettings(base, { 'nudging.chi': chi })));
  const ends = window.map((chi) => twins[chis.indexOf(chi)]);
  const admitted = [...new Set([...twins.filter(isAdmitted), ...ends])];
  const decaying = twins.filter((twin) => sharpAssumptions(twin).every(({ holds }) => holds));
  const floor = Math.max(...admitted.map((twin) => intervalsOf(twin)[0].floor));
  const from = floor / (1 - base.nudging.alpha / 2);
  const to = chiCeiling(base.viscosity as number, twins[0].resolution);
  const rate = slope(ends[0], ends[1]);
  const range = to < Infinity ? `from ${brief(from, 3)} to ${brief(to)}` : `above ${brief(from, 3)}`;
  const rows = twins.map((twin, k) => [
    ...[
      chiOf(twin),
      errorOf(twin),
      k > 0 ? slope(twins[k - 1], twin) : NaN,
      sharpBounds(twin)[0],
      printedBounds(twin)[0],
    ].map(finiteOrNull),
    isAdmitted(twin) ? 'holds' : 'not met',
  ]);
  return concludeTwins(twins, {
    summary:
      `With α = ${base.nudging.alpha}, A4 admits χ ${range}. ‖e‖ is under both bounds there, and its slope is ` +
      `${brief(rate, 3)} from χ = ${window[0]} to ${window[1]}.${shortfall}`,
    hypotheses: jointly(admitted.map((twin) => correctedAssumptions(twin))),
    measures: [printedMeasure(admitted), sharpMeasure([...admitted, ...decaying]), ...judge(rate)],
    tables: [
      {
        title: 'Model error against χ',
        columns: ['χ', '‖e‖', 'local slope', 'sharp bound', 'printed bound', 'A4'],
        rows,
      },
    ],
    plots: [decayPlot(twins, from, to)],
  });
}

function linearOutcome(): Outcome {
  const omegas = [0.01, 0.1, 1, 10];
  const twins = omegas.map((omega) => twinOf(rotatingFlow(2, 8, { 'omitted.omega': omega, 'nudging.chi': 100 })));
  const slopes = twins.slice(1).map((twin, k) => slope(twins[k], twin, ({ problem }) => problem.omitted?.omega ?? 0));
  const points = twins.map((twin, k): [number, number] => [omegas[k], errorOf(twin)]);
  const guide = [omegas[0], omegas[3]].map((omega): [number, number] => [
    omega,
    (0.6 * points[3][1] * omega) / omegas[3],
  ]);
  return concludeTwins(twins, {
    summary: `‖e‖ grows like ω to the power ${brief(slopes[2], 5)} over three decades.`,
    hypotheses: jointly(twins.map((twin) => correctedAssumptions(twin))),
    // Only e·∇e, which is 1e-4 of the other terms here, bends the line.
    measures: [
      ...slopes.map((value, k) => within(`slope up to ω = ${omegas[k + 1]}`, value, 1, 1e-3)),
      printedMeasure(twins),
    ],
    tables: [
      {
        title: 'Model error against ω',
        columns: ['ω', '‖e‖', 'slope'],
        rows: points.map((point, k) => [...point, slopes[k - 1] ?? null]),
      },
    ],
    plots: [
      {
        kind: 'lines',
        title: 'Model error against ω',
        x: { label: 'ω', scale: 'log' },
        y: { label: '‖e‖', scale: 'log' },
        series: [
          { label: '‖e‖', points },
          { label: 'slope 1', style: 'guide', points: guide },
        ],
      },
    ],
  });
}

const sweepPart = (name: string, title: string, cost: number, sweep: Sweep): Part =>
  computedPart(name, title, cost, () => sweepOutcome(sweep));

export const modelErrorDecay: Check = {
  id: 'model-error-decay',
  title: 'Nudging corrects a model error',
  claim:
    'On a steady twin with a real model error, ‖e‖ is under the χ^(−1/2) bound at every χ that A4 admits, falls at ' +
    'least that fast once χ outweighs the viscosity, and is linear in ω.',
  formula: String.raw`\|e\|^2 \le \frac{\omega^2 \overline{R}^2}{\alpha \chi}`,
  statements: ['Theorem 3.2', 'Assumption A4'],
  hint:
    'A slope near 0 means that the nudging term is missing, too weak, or observes the wrong field. An error that is not ' +
    'linear in ω means that truth and model differ in more than ωR(u).',
  parts: ({ full }) => [
    sweepPart('2d', 'Latitude-dependent Coriolis on the square', full ? 12 : 3, {
      flow: () => rotatingFlow(2, full ? 64 : 32),
      chis: [1, 5, 16, 40, 100, 300, 1000, 3000, 5000, 2e4, 1e5],
      window: [300, 3000],
      judge: steeperThanPrinted,
    }),
    full
      ? sweepPart('3d', 'Constant Coriolis on the cube, observed on cells', 30, {
          flow: () => rotatingFlow(3, 10, { 'omitted.omega': 10 }),
          chis: [15, 75, 245, 490],
          window: [245, 490],
          judge: steeperThanPrinted,
        })
      : sweepPart('3d', 'Constant Coriolis on the cube, observed on cells: only that the error falls', 0.5, {
          flow: () => rotatingFlow(3, 4, { 'omitted.omega': 10 }),
          chis: [2, 15, 75, 300, 3000],
          window: [15, 75],
          judge: (value) => [atMost('slope over the window', value, 0)],
          shortfall:
            ' On this mesh A4 ends in the flat part, so the slope is only asked to be negative; --full asks for −½.',
        }),
    sweepPart('3d-full', 'Constant Coriolis on the cube, fully observed', full ? 3 : 0.5, {
      flow: () => rotatingFlow(3, full ? 6 : 4, { 'nudging.cells': 'full' }),
      chis: [5, 60, 400, 3000, 3e4, 3e5],
      window: [3e4, 3e5],
      judge: (value) => [...steeperThanPrinted(value), within('slope against the sharp rate', value, -1, 0.02)],
    }),
    { name: 'omega', title: 'The error is linear in ω', cost: 0.4, computes: true, run: linearOutcome },
  ],
};
