// The hypotheses of Theorem 3.2, evaluated on a twin.
import { brief } from '../../core/format-number.js';
import type { Hypothesis } from '../../core/results.js';
import { cellsThatWouldDo, chiCeiling } from '../constants/admissible.js';
import { decayRate, growthRate, intervalsOf, maxOver, minOver, omittedRate, type Interval } from './error-bounds.js';
import type { Twin } from './twin.js';

export const projectionAssumption = ({ resolution }: Pick<Twin, 'resolution'>): Hypothesis => ({
  name: 'A1',
  holds: Number.isFinite(resolution.c1h),
  evidence: resolution.evidence,
});

function regularity(twin: Twin): Hypothesis {
  const gradient = maxOver(twin.levels, (level) => level.gradient);
  const growth = maxOver(twin.levels, (level) => growthRate(twin, level));
  const skew = maxOver(twin.levels, (level) => level.skewRate);
  const ofSkew = skew > 1e-9 * growth ? `, with at most ${brief(skew, 2)} measured for the skew term ½((∇·e)v, e)` : '';
  return {
    name: 'A2',
    holds: Number.isFinite(gradient),
    evidence: `‖∇v‖ ≤ ${brief(gradient)}, so N ≤ ${brief(growth)}${ofSkew}.`,
  };
}

/** The interval on which `slack` is least. */
const tightest = (twin: Twin, slack: (interval: Interval) => number): Interval =>
  intervalsOf(twin).reduce((worst, other) => (slack(other) < slack(worst) ? other : worst));

export function largeChi(twin: Twin): Hypothesis {
  const name = 'A4 (1.4)';
  if (twin.lipschitz.q0 === undefined) return { name, holds: false, evidence: 'It needs q₀.' };
  const { chi, floor } = tightest(twin, (own) => -own.floor / own.chi);
  const holds = chi > 0 && chi - floor >= (twin.alpha * chi) / 2;
  const remedy =
    chi > floor
      ? ` It would hold with nudging.alpha under ${brief(2 * (1 - floor / chi), 3)}.`
      : ` It needs χ > ${brief(floor)} for any α.`;
  const sides = `χ − ωq₀ − N = ${brief(chi)} − ${brief(omittedRate(twin))} − ${brief(floor - omittedRate(twin))} = ${brief(chi - floor)}`;
  return { name, holds, evidence: `${sides}, against ½αχ = ${brief((twin.alpha * chi) / 2)}.${holds ? '' : remedy}` };
}

function smallCells({ problem: { viscosity }, resolution, levels }: Twin): Hypothesis {
  const chi = maxOver(levels, (level) => level.chi);
  const holds = chi < chiCeiling(viscosity, resolution);
  const left = `ν − 2(C₁H)²χ = ${brief(viscosity - 2 * resolution.c1h ** 2 * chi)} at χ = ${brief(chi)}.`;
  return {
    name: 'A4 (1.5)',
    holds,
    evidence: holds ? left : `${left} ${cellsThatWouldDo(viscosity, resolution, chi)}`,
  };
}

/** A1 to A4, as the paper states them. */
export function printedAssumptions(twin: Twin): Hypothesis[] {
  const { q0, evidence } = twin.lipschitz;
  return [
    projectionAssumption(twin),
    regularity(twin),
    { name: 'A3', holds: q0 !== undefined, evidence },
    largeChi(twin),
    smallCells(twin),
  ];
}

/**
 * What the printed bound needs beyond A4 (F5): (1.4) with αχ for ½αχ, and αχ ≥ 1. A steady state has ‖e‖ ≤ ωR̄/β, so
 * there β² ≥ αχ is enough.
 */
export function furtherCondition(twin: Twin): Hypothesis {
  const { alpha, start } = twin;
  const name = 'The further condition of F5';
  if (twin.lipschitz.q0 === undefined) return { name, holds: false, evidence: 'It needs q₀.' };
  const needed = (chi: number): number => (start ? alpha * chi : Math.sqrt(alpha * chi));
  const { chi, floor } = tightest(twin, (own) => (own.chi - own.floor) / needed(own.chi));
  const least = alpha * minOver(twin.levels, (level) => level.chi);
  const sides = `χ − ωq₀ − N = ${brief(chi - floor)}, against ${start ? 'αχ' : '√(αχ)'} = ${brief(needed(chi))}`;
  const holds = chi - floor >= needed(chi) && (!start || least >= 1);
  const fitting = start ? 1 - floor / chi : (chi - floor) ** 2 / chi;
  const remedy =
    chi > floor && fitting < alpha && (!start || fitting * chi > 1)
      ? ` Try nudging.alpha just under ${brief(fitting, 3)}.`
      : '';
  return {
    name,
    holds,
    evidence: `${sides}${start ? `; and αχ is at least ${brief(least)}, against 1` : ''}.${remedy}`,
  };
}

/** Those under which the printed bound is true. */
export const correctedAssumptions = (twin: Twin): Hypothesis[] => [...printedAssumptions(twin), furtherCondition(twin)];

export function positiveDecay(twin: Twin): Hypothesis {
  const beta = minOver(twin.levels, (level) => decayRate(twin, level));
  const evidence = `β = min{χ, ν/(2C₁²H²)} − N is ${twin.levels.length > 1 ? 'as low as ' : ''}${brief(beta)}.`;
  return { name: 'β > 0', holds: beta > 0, evidence };
}

/** The sharp bound asks less: A3 only improves it, and (1.5) only caps its rate. */
export const sharpAssumptions = (twin: Twin): Hypothesis[] => [
  projectionAssumption(twin),
  regularity(twin),
  positiveDecay(twin),
];

/** One list for several runs: each hypothesis with the evidence of a run that breaks it, or else of the last run. */
export const jointly = (lists: Hypothesis[][]): Hypothesis[] =>
  lists.reduce((joint, list) => joint.map((hypothesis, k) => (hypothesis.holds ? list[k] : hypothesis)));
