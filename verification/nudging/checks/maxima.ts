// A right solver stays under every bound, so no other check sees a maximum that misses its largest entry.
import { type AdaptiveChi, withAdmissibleChi } from '../../../solver/flow/adaptive.js';
import { parseFormula } from '../../../solver/formula/index.js';
import { largest, norm, range } from '../../../solver/linalg/vector.js';
import type { Check } from '../../core/check.js';
import type { Measure, Outcome } from '../../core/results.js';
import { atMost, conclude } from '../../judge/measure.js';
import { truthWatcher } from '../bounds/resolved.js';
import { parseCase } from '../case/load.js';
import { measure } from '../case/measurements.js';
import { type CaseProblem, problemOf } from '../case/problem.js';
import { diameterOf } from '../constants/coordinates.js';
import { compileEnclosure } from '../constants/interval.js';
import { lipschitzOf } from '../constants/lipschitz.js';
import { spectralNorm } from '../constants/spectral-norm.js';
import { EnergyLedger, type EnergyStep, stabilityShare, worstDefect } from '../theorems/energy.js';
import { omittedRate, printedBounds, sharpBounds } from '../theorems/error-bounds.js';
import { identityMeasure, printedMeasure, sharpMeasure } from '../theorems/twin-evidence.js';
import { followTwin, type Level, type Twin, twinSetting } from '../theorems/twin.js';
import { computedPart } from './computed-part.js';

/** A positive number that depends only on the largest of its entries. With `signed`, that is the largest in size. */
interface Maximum {
  of(entries: number[]): number;
  signed?: boolean;
  /** Of the entries. The default is 3. */
  count?: number;
}

/** The search for q₀ ends at a gap of 1e-4. */
const TOLERANCE = 1e-3;

const AT_REST = {
  mesh: { square: 2 },
  element: 'taylor-hood',
  scheme: 'steady',
  viscosity: 1,
  truth: { velocity: [0, 0] },
};
const MARCHING = { scheme: 'bdf2', time: { end: 1, steps: 2 } };
const runOf = (keys: object = {}): CaseProblem => problemOf(parseCase({ ...AT_REST, ...keys }, 'maxima'));

/** The parabola in s that takes three values at 0, ½ and 1. With one that is not 0, that one is its peak on [0, 1]. */
const through = ([a, b, c]: number[], s: string): string =>
  `((${a}) + (${4 * b - 3 * a - c})*${s} + (${2 * a - 4 * b + 2 * c})*${s}^2)`;

const LEVEL: Level = {
  step: 1,
  time: 1,
  chi: 1,
  error: 0,
  gradient: 0,
  ofTruth: 1,
  ofModel: 1,
  skewRate: 0,
  defect: 0,
  noise: 0,
};
const NO_ENERGY = { dt: 1, before: 0, viscous: 0, damping: 0, misfit: 0, work: 0, observed: 0, size: 1 };

/** The results of `run` and `bounds`, and what the solver decides by. */
function ofResults(): Record<string, Maximum> {
  const adapted = (intervals: number[][]): number => {
    const rule: AdaptiveChi = { interval: 1, required: ([size]) => size };
    for (const sizes of intervals)
      withAdmissibleChi(
        rule,
        Float64Array.of(0),
        () => sizes,
        (size) => Float64Array.of(size),
      );
    return rule.largest ?? NaN;
  };
  const slopeOf = (factor: string, term: string, stated?: number): number | undefined =>
    lipschitzOf(
      runOf({ omitted: { omega: 1, term: [`${factor}*${term}`, 0] }, truth: { velocity: [1, 0] } }).problem,
      stated,
    ).q0;
  return {
    'the size of a vector': { signed: true, of: largest },
    'the norm of a diagonal matrix': { signed: true, of: ([a, b, c]) => spectralNorm([a, 0, 0, 0, b, 0, 0, 0, c]) },
    'the diameter of some points': { of: (radii) => diameterOf(radii.flatMap((radius) => [[-radius], [radius]])) },
    'the enclosure of |x|': {
      signed: true,
      of: (x) => compileEnclosure([parseFormula('abs(x)', ['x'])])({ x: [Math.min(...x), Math.max(...x)] })[0][1],
    },
    'q₀ over the domain': { signed: true, of: (slopes) => slopeOf(through(slopes, 'x'), 'u1') ?? NaN },
    'the refusal of a stated q₀ that is too small': {
      signed: true,
      of: (slopes) => Number(slopeOf(through(slopes, 'x'), 'sin(u1)', 0.9) === undefined),
    },
    'the slip that a start keeps': {
      signed: true,
      of: (speeds) =>
        norm(
          runOf({ ...MARCHING, truth: { velocity: [through(speeds, 't'), 0] }, initial: [1, 0] }).problem
            .initial as Float64Array,
        ),
    },
    'the adaptive χ over the steps of an interval': { of: (sizes) => adapted([sizes]) },
    'the largest χ over the intervals': { of: (sizes) => adapted(sizes.map((size) => [size])) },
    'the adaptive χ for ω': {
      signed: true,
      count: 1,
      of([omega]) {
        const { chi, space } = runOf({ omitted: { omega, term: ['u2', 0] }, nudging: { chi: 'adaptive' } }).problem;
        return (chi as AdaptiveChi).required(new Float64Array(space.velocitySize));
      },
    },
    'the iterations over the flows of a twin': {
      count: 2,
      of(iterations) {
        const run = runOf({ linearSolver: 'iterative' });
        const [model, pressure] = [run.problem.boundary(0), new Float64Array(run.problem.space.pressure.count)];
        return measure(run, { step: 0, time: 0, chi: 0, model, pressure, pressureTime: 0, iterations }).iterations;
      },
    },
    "the error of a twin's truth over time": {
      of(errors) {
        const run = runOf(MARCHING);
        const watcher = truthWatcher(run);
        errors.forEach((error, step) => {
          const truth = new Float64Array(run.problem.space.velocitySize).fill(error);
          watcher.watch({ step, time: step / 2, chi: 0, model: truth, truth });
        });
        return watcher.result().errorL2;
      },
    },
  };
}

/** What the theorems are judged by. */
function ofEvidence(): Record<string, Maximum> {
  const { problem } = runOf();
  const twinOf = (levels: Partial<Level>[], start?: Partial<Level>): Twin => ({
    problem,
    alpha: 0.5,
    resolution: { c1h: 0, diameter: 0, c1: 0, evidence: '' },
    lipschitz: { q0: 1, evidence: '' },
    start: start && { ...LEVEL, step: 0, time: 0, ...start },
    levels: levels.map((level) => ({ ...LEVEL, ...level })),
  });
  const overTwins = (judge: (twins: Twin[]) => Measure, key: keyof Level): Maximum => ({
    count: 4,
    of: (sizes) =>
      judge([sizes.slice(0, 2), sizes.slice(2)].map((own) => twinOf(own.map((size) => ({ [key]: size }))))).value,
  });
  const withOmitted = (sizes: number[]): Twin => {
    const [start, ...levels] = sizes.map((size) => ({ ofTruth: size, ofModel: size }));
    return twinOf(levels, start);
  };
  return {
    '‖e‖ over the printed bound, over twins and levels': overTwins(printedMeasure, 'error'),
    '‖e‖ over the sharp bound, over twins and levels': overTwins(sharpMeasure, 'error'),
    'the defect of (3.1), over twins and levels': overTwins(identityMeasure, 'defect'),
    'R̄ of the printed bound': { of: (sizes) => printedBounds(withOmitted(sizes))[1] },
    'R̄ of the sharp bound': { count: 2, of: (sizes) => sharpBounds(withOmitted(sizes))[0] },
    '|ω|q₀': {
      signed: true,
      count: 1,
      of: ([omega]) => omittedRate({ ...twinOf([]), problem: runOf({ omitted: { omega, term: ['u2', 0] } }).problem }),
    },
    '‖ωR(u)‖ of a twin': {
      signed: true,
      count: 1,
      of([omega]) {
        const keys = { ...AT_REST, truth: { velocity: [1, 0] }, omitted: { omega, term: ['u1', 0] } };
        return followTwin(twinSetting(parseCase(keys, 'maxima'))).levels[0].ofTruth;
      },
    },
    'the defect of the energy identity': {
      signed: true,
      of: (gains) => worstDefect(gains.map((after) => ({ ...NO_ENERGY, after }) as EnergyStep)),
    },
    'the left side of Theorem 4.2 over its right': {
      of: (lefts) => stabilityShare(lefts.map((left) => ({ time: 0, left, right: 1, slack: 0, size: 0 }))),
    },
    'the boundary values over the levels': {
      signed: true,
      of(speeds) {
        const { space, viscosity } = problem;
        const { velocity } = runOf().formulas;
        const observed = { formulas: velocity, sample: 'midpoint' as const };
        const ledger = new EnergyLedger({ space, viscosity, cells: 'full', forcing: velocity, observed });
        speeds.forEach((speed, step) =>
          ledger.watch({ step, time: step, chi: 0, model: new Float64Array(space.velocitySize).fill(speed) }),
        );
        return ledger.constraints()[0].value;
      },
    },
  };
}

/** One entry of size 1 among zeros, at each place and of each sign, must give what entries that are all 1 give. */
function outcomeOf(maxima: Record<string, Maximum>): Outcome {
  const measures = Object.entries(maxima).map(([name, { of, signed, count = 3 }]) => {
    const expected = of(Array(count).fill(1));
    const peaks = (signed ? [1, -1] : [1]).flatMap((sign) =>
      range(count).map((place) => Array(count).fill(0).with(place, sign)),
    );
    const gap = Math.max(...peaks.map((entries) => Math.abs(of(entries) / expected - 1)));
    return atMost(`change of ${name}`, gap, TOLERANCE, { noisy: true });
  });
  return conclude({ summary: `All ${measures.length} maxima find a peak wherever it stands.`, measures });
}

export const maxima: Check = {
  id: 'maxima',
  title: 'Each maximum finds its largest entry',
  claim:
    'A maximum over entries, cells, steps or runs is the same wherever its peak stands, and a size is the same for either sign.',
  hint: 'The maximum that the measure names keeps only its first or last entry, or lacks an absolute value.',
  parts: () => [
    computedPart('results', 'In the solver and its results', 0.2, () => outcomeOf(ofResults())),
    computedPart('evidence', 'In the evidence for the theorems', 0.05, () => outcomeOf(ofEvidence())),
  ],
};
