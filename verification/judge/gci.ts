// Richardson extrapolation and the grid convergence index, after Celik, Ghia, Roache, Freitas, Coleman and Raad,
// J. Fluids Eng. 130 (2008) 078001. Grid 1 is the finest.
import { InputError } from '../core/errors.js';
import type { Verdict } from '../core/results.js';
import { brief } from '../core/format-number.js';

const SAFETY_FACTOR = 1.25;
const LEAST_ADVISED_RATIO = 1.3;
const LARGEST_ORDER = 60;
/** Under this, three levels look like a logarithm, which has no limit. */
const ZERO_ORDER = 0.1;
/** Just under the 1/4 of a crack between a Dirichlet and a Neumann side. */
export const LEAST_ORDER = 0.24;
/** Under this, an order must be steady and must not come from an oscillation. */
const SLOW_ORDER = 0.5;

/** Numbers that the data do not give are NaN. */
export interface GridConvergence {
  /** `pass` says that the values converge, not that the index is small. */
  verdict: Verdict;
  summary: string;
  /** The apparent order. It is negative where the values diverge. */
  order: number;
  extrapolated: number;
  /** The fine-grid index, as a fraction of the finest value. */
  gci: number;
  /** The same band in the units of the value. */
  uncertainty: number;
  oscillating: boolean;
  warnings: string[];
}

/**
 * Solves |ε₃₂/ε₂₁| = r₂₁ᵖ (r₃₂ᵖ − s)/(r₂₁ᵖ − s), whose right side rises with p. Bisection finds p for any ratios, where
 * the paper's fixed-point iteration may not, and keeps its sign, where the paper's absolute value hides divergence.
 */
export function apparentOrder(ratio: number, r21: number, r32: number): number {
  const sign = Math.sign(ratio);
  const shifted = (r: number, p: number): number => Math.expm1(p * Math.log(r)) + (1 - sign);
  // The ends are uneven so that no midpoint is 0, where the right side is 0/0.
  let [low, high] = [-LARGEST_ORDER * Math.SQRT1_2, LARGEST_ORDER];
  for (let step = 0; step < 70; step++) {
    const p = (low + high) / 2;
    if (shifted(r32, p) / (shifted(r21, p) / r21 ** p) < Math.abs(ratio)) low = p;
    else high = p;
  }
  return low;
}

interface Level {
  step: number;
  value: number;
}

function orderOfThree([fine, middle, coarse]: Level[]): number {
  const ratio = (coarse.value - middle.value) / (middle.value - fine.value);
  return apparentOrder(ratio, middle.step / fine.step, coarse.step / middle.step);
}

/** Whether the values turn, and their swings do not shrink over all the levels, which run from fine to coarse. */
function keepsSwinging(levels: Level[]): boolean {
  const changes = levels.slice(1).map(({ value }, k) => value - levels[k].value);
  const turns = changes.slice(1).map((change, k) => change * changes[k] < 0);
  const swing = (from: number, to?: number): number =>
    changes.slice(from, to).reduce((most, change) => Math.max(most, Math.abs(change)), 0);
  const shrinks = (from: number, to: number): number => (levels[from].step / levels[to].step) ** SLOW_ORDER;
  if (changes.length < 3) return false;
  if ((turns[0] || turns[1]) && swing(0, 1) > swing(2, 3) * shrinks(0, 2)) return true;
  // One turn on coarse levels is two error terms crossing.
  if (!turns[0] && turns.filter(Boolean).length < 2) return false;
  const half = Math.ceil(changes.length / 2);
  return swing(0, 2) > swing(2, 4) * shrinks(1, 2) || swing(0, half) > swing(half) * shrinks(half - 1, half);
}

/** Why a positive order on the three finest levels does not show convergence, if it does not. */
function doubtOf(levels: Level[], order: number, oscillating: boolean): string | undefined {
  if (keepsSwinging(levels) || (oscillating && order < SLOW_ORDER))
    return `The values oscillate, and the oscillation does not die down over the ${levels.length} levels.`;
  if (order < LEAST_ORDER)
    return `The apparent order is only ${brief(order, 3)}, too near zero to tell convergence from slow divergence.`;
  const before = levels.length > 3 ? orderOfThree(levels.slice(1)) : order;
  if (order < SLOW_ORDER && order < 0.8 * before)
    return `The apparent order falls towards zero, from ${brief(before, 3)} to ${brief(order, 3)}, as that of a logarithm does.`;
  return undefined;
}

/** Extrapolates from the three finest levels, if all the levels bear it out. The steps may come in any order. */
export function gridConvergence(steps: ArrayLike<number>, values: ArrayLike<number>): GridConvergence {
  if (steps.length !== values.length)
    throw new InputError(`There are ${steps.length} steps, but ${values.length} values.`);
  const levels = Array.from(steps, (step, index) => ({ step, value: values[index] })).sort((a, b) => a.step - b.step);
  const unknown = { order: NaN, extrapolated: NaN, gci: NaN, uncertainty: NaN, oscillating: false, warnings: [] };
  const invalid = levels.find(({ step, value }) => !(step > 0 && Number.isFinite(step) && Number.isFinite(value)));
  if (invalid)
    return {
      verdict: 'fail',
      summary: `A level has the value ${invalid.value} at the step ${brief(invalid.step)}.`,
      ...unknown,
    };
  const undecided = (summary: string): GridConvergence => ({ verdict: 'inconclusive', summary, ...unknown });
  if (levels.length < 3) return undecided(`Extrapolation needs three levels, and the table has ${levels.length}.`);

  const [fine, middle, coarse] = levels;
  const [r21, r32] = [middle.step / fine.step, coarse.step / middle.step];
  const [e21, e32] = [middle.value - fine.value, coarse.value - middle.value];
  if (r21 === 1 || r32 === 1) return undecided('Two levels have the same step.');
  if (Math.min(Math.abs(e21), Math.abs(e32)) <= 8 * Number.EPSILON * Math.abs(middle.value))
    return undecided('Two neighbouring levels have the same value, so no order can be read. Print more digits.');

  const order = orderOfThree(levels);
  const oscillating = e32 / e21 < 0;
  const warnings = [
    oscillating && 'The values oscillate, so the order and the index are rough guides. Confirm them on another level.',
    Math.min(r21, r32) < LEAST_ADVISED_RATIO &&
      `A refinement ratio is only ${brief(Math.min(r21, r32), 3)}, where at least ${LEAST_ADVISED_RATIO} is advised.`,
    levels.length > 3 && `Only the three finest of ${levels.length} levels give the index.`,
    order > ZERO_ORDER &&
      order < SLOW_ORDER &&
      'The order is low. Look for a singularity, or a count without its dimension.',
  ].filter((warning) => warning !== false);
  const withoutLimit = { ...unknown, order, oscillating, warnings };
  if (order < ZERO_ORDER) {
    const behaviour = oscillating
      ? 'oscillate without dying down'
      : order < -ZERO_ORDER
        ? 'diverge'
        : 'diverge like a logarithm';
    const summary = `The values ${behaviour}: their apparent order is ${brief(Number(order.toFixed(3)))}, so there is no limit to extrapolate to.`;
    return { verdict: 'fail', summary, ...withoutLimit };
  }
  const doubt = doubtOf(levels, order, oscillating);
  if (doubt) return { verdict: 'inconclusive', summary: doubt, ...withoutLimit };
  const correction = -e21 / (r21 ** order - 1);
  const extrapolated = fine.value + correction;
  const uncertainty = SAFETY_FACTOR * Math.abs(correction);
  const gci = fine.value === 0 ? NaN : uncertainty / Math.abs(fine.value);
  if (fine.value === 0) warnings.push('The finest value is 0, so the index is no fraction of it. Use the uncertainty.');
  const summary = `The values converge at apparent order ${brief(order)} to ${brief(extrapolated, 7)}.`;
  return { verdict: 'pass', summary, order, extrapolated, gci, uncertainty, oscillating, warnings };
}
