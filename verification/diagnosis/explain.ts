// Finds the simplest change to the equation that the field solves: a factor on a part of it, or an extra term.
import { dot, norm } from '../core/sums.js';
import { type Balance, distance, NOTHING, type Vector } from './balance.js';
import { type Fit, fit, type Limit, limitOf, noiseIn, uncertainties } from './factors.js';
import type { Interior } from './interior.js';

export interface Candidate extends Fit {
  chosen: number[];
  isExtra: boolean;
}

export interface Explanation extends Candidate {
  limit: Limit;
  spreads: number[];
  /** Single suspects of its own cause that explain it as well. */
  rivals: Candidate[];
  /** One of the other cause that does. */
  tie?: Candidate;
  /** The factor is not constant, but goes as this power of the step. */
  power?: number;
}

/** A residual is worth explaining from this multiple of its noise on. */
const SIGNIFICANT = 2.5;
/** The share of the residual that may stay unexplained. Several factors fit more by chance. One time leaves some of ∂ₜe. */
const LEFT = { one: 0.15, several: 0.08, oneTime: 0.2 };
/** One time of a wave needs a single suspect, and a fit that is too close for chance. */
const LEFT_OF_STILL = 0.05;
/** What stays must also be under this share of the terms of the changed equation. */
const LEFT_OF_TERMS = 0.15;
/** This multiple of the noise may stay unexplained too. */
const NOISE_LEFT = 1.2;
/** A simpler explanation is preferred if it leaves at most this multiple of what the best leaves, plus the noise and a trifle. */
const SIMPLER = 3;
const TRIFLE = 0.003;
/** Two explanations fit about equally unless one leaves this multiple of the other. */
const DECISIVE = 1.35;
/** A rival of the same cause is named if it leaves under this multiple, plus the noise. */
const RIVALS = 1.5;
/** A change stays if it moves by less than this share in a halving of the step. A first-order one would double. */
const DRIFT = 0.3;
/** Between two extrapolations it may move by this share. */
const DRIFT_OF_LIMITS = 0.2;
/** A factor goes as a whole power of the step if its order is this near to one. */
const NEAR_WHOLE = 0.1;
/** A factor under this is 0. */
const LEAST_FACTOR = 0.005;

const isParallel = (a: Vector, b: Vector): boolean => Math.abs(dot(a, b)) > (1 - NOTHING) * norm(a) * norm(b);
const pairsOf = (some: number[]): number[][] => some.flatMap((i) => some.filter((j) => j > i).map((j) => [i, j]));

/** Sets of suspects, from the simplest mistakes to the most involved. */
function tiersOf({ suspects }: Interior, { columns }: Limit): number[][][] {
  const live = [...suspects.keys()].filter((k) => norm(columns[k]) > NOTHING);
  // A part that is a multiple of a likelier suspect says nothing new.
  const distinct = live.filter(
    (k) => suspects[k].kind === 'whole' || !live.some((other) => other < k && isParallel(columns[other], columns[k])),
  );
  const ofKind = (...kinds: string[]): number[] => distinct.filter((k) => kinds.includes(suspects[k].kind));
  const terms = ofKind('whole').filter((k) => !suspects[k].inForcing);
  const named = live.filter((k) => suspects[k].kind === 'named');
  const families = [...new Set(suspects.flatMap(({ family }) => family ?? []))]
    .map((family) => live.filter((k) => suspects[k].family === family))
    .filter((own) => own.length > 1 && own.some((k) => distinct.includes(k)));
  return [
    ofKind('whole').map((k) => [k]),
    ofKind('named', 'extra').map((k) => [k]),
    ofKind('part').map((k) => [k]),
    [...pairsOf(terms), ...pairsOf(named)],
    families.flatMap(pairsOf),
    [terms, ...families.filter(({ length }) => length === 3)].filter(({ length }) => length > 2),
  ];
}

/** An equation without forcing is solved by any field if all its factors are 0, and that fit alone is exact. */
function isVoid({ probes }: Interior, { residual }: Limit, { changes, rest }: Fit): boolean {
  const [forcing, before, after] = [probes.forcing, residual, rest].map((vector) => probes.rowsOf(vector).map(norm));
  const isErased = forcing.some((size, row) => size < NOTHING && after[row] < 1e-6 * before[row]);
  return isErased && changes.some((change) => Math.abs(change + 1) < 1e-3);
}

/** Where the error swamps a term, a factor of 0 removes most of the residual, but the equation that remains does not hold. */
function isErasing({ probes }: Interior, { columns }: Limit, { chosen, changes, left, isExtra }: Candidate): boolean {
  const changed = isExtra ? [] : chosen.map((k, place) => Math.abs(1 + changes[place]) * norm(columns[k]));
  return left > LEFT_OF_TERMS * Math.max(1, norm(probes.forcing), ...changed);
}

function simplest(interior: Interior, limit: Limit): Explanation | undefined {
  const { suspects, probes } = interior;
  const [size, noise] = [norm(limit.residual), noiseIn(limit)];
  if (!(size > SIGNIFICANT * noise)) return undefined;
  const tiers = tiersOf(interior, limit).map((tier) =>
    tier
      .map((chosen) => ({ chosen, isExtra: suspects[chosen[0]].kind === 'extra', ...fit(limit, chosen) }))
      .filter((each) => !isVoid(interior, limit, each) && !isErasing(interior, limit, each))
      .filter(({ chosen }) => !interior.isStill || chosen.length === 1)
      .sort((a, b) => a.left - b.left),
  );
  const all = tiers.flat().sort((a, b) => a.left - b.left);
  const shareFor = ({ length }: number[]): number =>
    length > 1 ? LEFT.several : probes.lacksRates ? LEFT.oneTime : LEFT.one;
  const nearBest = SIMPLER * all[0]?.left + noise + TRIFLE * size;
  const first = tiers
    .flat()
    .find(({ chosen, left }) => left <= Math.min(Math.max(shareFor(chosen) * size, NOISE_LEFT * noise), nearBest));
  if (!first) return undefined;
  const beats = (a: Candidate, b: Candidate): boolean => DECISIVE * a.left + NOTHING * size < b.left;
  const asSimple = all.filter(({ chosen }) => chosen.length <= first.chosen.length);
  const [term, extra] = [false, true].map((isExtra) => asSimple.find((each) => each.isExtra === isExtra));
  // An extra term that parts of the equation span is a factor on those, as Δu is for swapped Lamé constants.
  const spans = ({ isExtra, chosen, left }: Candidate, other: Candidate): boolean =>
    !isExtra &&
    left <= other.left + 1e-6 * size &&
    other.chosen.every(
      (k) => fit({ ...limit, residual: limit.columns[k] }, chosen).left < 1e-6 * norm(limit.columns[k]),
    );
  const spanning =
    extra && !(term && term.left < extra.left) ? tiers.flat().find((each) => spans(each, extra)) : undefined;
  const isOpen = term && extra && !spanning && !spans(term, extra);
  const isExtra = extra && !spanning && (!term || extra.left < term.left);
  const [lead, other] = (isExtra ? [extra, term] : [spanning ?? term, extra]) as [Candidate, Candidate?];
  const best = first.isExtra === lead.isExtra && !beats(lead, first) ? first : lead;
  const rivals = (tiers.find((tier) => tier.includes(best)) ?? []).filter(
    (each) =>
      each !== best &&
      each.chosen.length === 1 &&
      each.isExtra === best.isExtra &&
      each.left <= RIVALS * best.left + noise + 1e-6 * size,
  );
  const tie = isOpen && other && !beats(lead, other) ? other : undefined;
  return { ...best, limit, rivals, tie, spreads: uncertainties(limit, best.chosen) };
}

/** A wrong factor is the same on two levels, or in two extrapolations. */
function stays({ chosen }: Explanation, { readings, limit }: Interior, order: number): boolean {
  const [fine, coarse] = readings.toReversed();
  if (!coarse) return true;
  const agree = (earlier: Balance, later: Balance, share: number): boolean => {
    const [before, after] = [earlier, later].map((balance) => fit(balance, chosen).changes);
    return distance(before, after) <= share * norm(after);
  };
  if (agree(coarse.best, fine.best, DRIFT * Math.log2(coarse.step / fine.step))) return true;
  return readings.length > 2 && agree(limitOf(readings.slice(0, -1), order), limit, DRIFT_OF_LIMITS);
}

/** A term that lacks an h, or has one too many, has a factor that goes as a whole power of it on every level. */
function powerOf({ chosen, isExtra, spreads }: Explanation, { readings }: Interior): number | undefined {
  if (chosen.length > 1 || isExtra || readings.length < 2) return undefined;
  const factors = readings.map(({ best }) => 1 + fit(best, chosen).changes[0]);
  // The factor of a missing term is the scheme's own error, which goes as a power too.
  if (Math.abs(factors[factors.length - 1]) < Math.max(LEAST_FACTOR, 2 * spreads[0])) return undefined;
  const orders = readings
    .slice(1)
    .map(({ step }, k) => Math.log(factors[k + 1] / factors[k]) / Math.log(step / readings[k].step));
  const power = Math.round(orders[orders.length - 1]);
  return power !== 0 && orders.every((order) => Math.abs(order - power) < NEAR_WHOLE) ? power : undefined;
}

/**
 * It explains nearly all of the residual, stays under refinement, and is larger than its uncertainty. An error that
 * `stalls` shows by itself that it stays. Extrapolation magnifies the noise of a coarse level, so the finest level is
 * also tried alone.
 */
export function explain(interior: Interior, order: number, stalls: boolean): Explanation | undefined {
  const { readings, holds } = interior;
  if (holds) return undefined;
  const limits = readings.length > 1 ? [interior.limit, limitOf(readings.slice(-1), order)] : [interior.limit];
  for (const limit of limits) {
    const found = simplest(interior, limit);
    if (!found || (interior.isStill && found.left > LEFT_OF_STILL * norm(limit.residual))) continue;
    const power = powerOf(found, interior);
    if (power && limit !== limits.at(-1)) continue;
    const spreads = uncertainties({ ...limit, others: limit.others.slice(0, 1) }, found.chosen);
    const isSure = found.changes.some((change, k) => Math.abs(change) > 2 * spreads[k]);
    if (isSure && (power || stalls || stays(found, interior, order))) return { ...found, power };
  }
  return undefined;
}
