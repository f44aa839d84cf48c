// From a wrong field to its likely cause: a term, a boundary or the scheme.
import { brief } from '../core/format-number.js';
import type { Outcome } from '../core/results.js';
import { lengthsOf, type Measured, weightedRms } from '../fields/errors.js';
import type { MeasureOptions } from '../fields/options.js';
import { placeText } from '../fields/error-table.js';
import { plainCause } from '../fields/plain-cause.js';
import { norm } from '../core/sums.js';
import { blindSpots } from '../mms/terms.js';
import { allowedShare, holdsInside, isFarAboveNoise, residualOrder, wrongTerm } from './causes.js';
import { type Evidence, evidenceOf } from './evidence.js';
import { type Explanation, fit, noiseOf, uncertainties } from './factors.js';
import { boundaryAtPeak } from './place.js';
import type { Level, Problem } from './problem.js';
import { type Factors, termSentences } from './wording.js';

export type Cause = 'none' | 'term' | 'boundary' | 'scheme' | 'unknown';
export type DiagnosisOptions = MeasureOptions & { expect?: number };

/** An order that has been judged already, in its own steps. */
export interface KnownOrder {
  steps: number[];
  order: number;
  unknown: number;
  outcome: Outcome;
}

export interface Diagnosis extends Partial<Factors> {
  cause: Cause;
  summary: string;
  /** The terms that may be wrong, counted from 0. −1 is the forcing. */
  suspects?: number[];
  /** Such as "x = 1". */
  boundary?: string;
  /** The unknown that is wrong, or else the first. */
  unknown: number;
  notes: string[];
}

export const DEFAULT_ORDER = 2;

/** The size of the exact solution about its mean. */
function variationOf({ samples, differences, field: { components } }: Measured): number {
  const exact = samples.values.map((value, k) => value - differences[k]);
  const means = Array.from(
    { length: components },
    (_, c) => exact.reduce((sum, value, k) => (k % components === c ? sum + value : sum), 0) / samples.weights.length,
  );
  return weightedRms(
    lengthsOf(
      exact.map((value, k) => value - means[k % components]),
      components,
    ),
    samples.weights,
  );
}

/** Simplices are smaller than the spacing of their points. */
const spacingOf = ({ errors, field, sizes }: Measured): number =>
  errors.h * Math.max(1, field.cells.length / sizes.length) ** (1 / (field.dim || 1));

/** On a single mesh a wrong term must be larger than a first-order scheme's residual, or fit so well that it is no chance. */
function isPlain({ chosen, left }: Explanation, evidence: Evidence, { measured }: Level): boolean {
  const { probes, limit } = evidence;
  const size = norm(limit.residual);
  const ofTerms = Math.max(...probes.exactColumns.slice(0, probes.problem.terms.length).map(norm));
  if (size > 2 * allowedShare(evidence, spacingOf(measured[0]), 1, 1) * ofTerms) return true;
  const isSingle = chosen.length === 1 && probes.suspects[chosen[0]].isWhole === true;
  return isSingle && left < 0.05 * size && probes.balls.axes.length > 1 && size > 0.02 * ofTerms;
}

/** On a single mesh: whether an error or the residual is more than that mesh allows. */
function standsOut(evidence: Evidence, { measured }: Level, options: DiagnosisOptions): boolean {
  const { probes, readings } = evidence;
  const { unknowns, terms } = probes.problem;
  const order = options.expect ?? DEFAULT_ORDER;
  const highest = Math.max(...unknowns.map((each) => each.order));
  const share = (lower: number): number =>
    allowedShare(
      evidence,
      spacingOf(measured[0]),
      Math.max(order - lower, Math.min(order, 1)),
      Math.min(options.expect ?? 1, 2),
    );
  const finest = readings[readings.length - 1];
  const size = probes.exactColumns.slice(0, terms.length).reduce((sum, column) => sum + norm(column), 0);
  if (norm(finest.best.residual) > Math.max(share(0) * Math.max(size, 1), 3 * noiseOf(finest))) return true;
  return measured.some(
    (each, k) =>
      !(
        each.errors.errorNodal <=
        Math.max(share(Math.min(highest - unknowns[k].order, 1)) * variationOf(each), each.floor)
      ),
  );
}

/** From the fit of all terms at once. Where that is loose, the terms that the explanation leaves alone count as 1. */
function factorsOf({ limit, probes }: Evidence, found?: Explanation): Factors {
  const terms = probes.problem.terms.map(({ text }) => text);
  const all = [...terms.keys()];
  const isUnforced = norm(probes.exactColumns[terms.length]) < 1e-9;
  const spreads = isUnforced ? all.map(() => Infinity) : uncertainties(limit, all);
  const sparse = all.map(() => 1);
  found?.chosen.forEach((suspect, k) => {
    if (suspect < terms.length) sparse[suspect] += found.changes[k];
    if (suspect === terms.length) sparse.fill(1 / (1 + found.changes[k]));
  });
  const full = fit(limit, all).changes.map((change) => 1 + change);
  const isWhole = found?.chosen.every((suspect) => suspect <= terms.length);
  const isLoose = spreads.some((spread) => spread > (isWhole ? 0.01 : found ? 1e3 : 1));
  return { terms, factors: isLoose && (found || isUnforced) ? sparse : full, uncertainties: spreads };
}

function causeOf(
  evidence: Evidence,
  finest: Level,
  unknown: number,
  order: number,
  expected: number,
): Pick<Diagnosis, 'cause' | 'summary' | 'suspects' | 'boundary'> & Factors {
  const { probes, axes, readings } = evidence;
  const falls = residualOrder(evidence);
  const isSlow = falls !== undefined && falls < expected - 0.25;
  const holds = holdsInside(evidence, finest.measured) && !(isSlow && isFarAboveNoise(evidence));
  const stalls = order < 0.25 && !((falls ?? 0) > 0.4);
  const { found: suspected, limit = evidence.limit } =
    (holds ? undefined : wrongTerm(evidence, expected, stalls)) ?? {};
  const found =
    suspected && (readings.length > 1 || stalls || isPlain(suspected, evidence, finest)) ? suspected : undefined;
  const factors = factorsOf({ ...evidence, limit }, found);
  if (found) {
    const caveat = readings.length === 1 ? ' One mesh cannot show that this stays under refinement.' : '';
    const suspects = [...found.chosen, ...found.rivals.map(({ suspect }) => suspect)].map(
      (k) => probes.suspects[k].term ?? -1,
    );
    return {
      ...factors,
      cause: 'term',
      suspects: [...new Set(suspects)],
      summary: termSentences(found, uncertainties(limit, found.chosen), probes.suspects, factors, axes) + caveat,
    };
  }
  const wrong = finest.measured[unknown];
  const boundary = boundaryAtPeak(wrong, probes.balls);
  const isLow = !(order > expected - 0.3);
  if (isLow && boundary && (holds || (falls !== undefined && falls > expected - 0.25)))
    return {
      ...factors,
      cause: 'boundary',
      boundary,
      summary: `The equation holds inside, and the error of ${wrong.field.name} peaks at the boundary ${boundary}. Look at the condition there, and at how it is imposed.`,
    };
  if (isLow && !holds && isSlow && falls > 0.4 && order > 0.3) {
    const advice =
      'Look for a low-order ingredient, such as upwinding, a one-sided difference, or a coefficient taken at the wrong place or time.';
    return {
      ...factors,
      cause: 'scheme',
      summary: `The factors go to 1 with h, but the equation holds only to order ${brief(falls, 2)} inside. ${advice}`,
    };
  }
  if (suspected) {
    const guess = termSentences(suspected, [], probes.suspects, { ...factors, factors: [] }, axes);
    return {
      ...factors,
      cause: 'unknown',
      summary: `One mesh cannot tell a wrong term from a first-order scheme here; give a ladder of three. ${guess}`,
    };
  }
  const lead = !isLow
    ? 'The order is near the expected one, so the meshes may be too coarse.'
    : holds
      ? 'The equation holds inside, so look at the initial values, and at any source or constraint on single points.'
      : 'The equation does not hold inside, but no factor explains it. Look at the formulas of the forcing and the coefficients.';
  return {
    ...factors,
    cause: 'unknown',
    summary: `No single cause explains the error of ${wrong.field.name}, which peaks at ${placeText(wrong.errors.worstAt)}. ${lead}`,
  };
}

/** The levels are from coarse to fine. Without a known order, they are judged one by one. */
export function diagnose(levels: Level[], problem: Problem, options: DiagnosisOptions, known?: KnownOrder): Diagnosis {
  const expected = options.expect ?? DEFAULT_ORDER;
  const finest = levels[levels.length - 1];
  const judged = { unknown: known?.unknown ?? 0 };
  const notes = [
    ...problem.unknowns
      .filter(({ upTo }) => upTo)
      .map(({ name }) => `${name} appears only under derivatives, so it is judged up to a constant.`),
  ];
  const blown = finest.measured.findIndex(({ errors }) => !Number.isFinite(errors.errorMax));
  const steps = known?.steps ?? levels.map(({ measured }) => measured[0].errors.h);
  const evidence =
    blown < 0
      ? evidenceOf(levels, steps, problem, expected, options)
      : `It is not a number at ${placeText(finest.measured[blown].errors.worstAt)}.`;
  const holds = known?.outcome.verdict === 'pass' && `The order holds: ${known.outcome.summary}`;
  if (typeof evidence === 'string')
    return holds
      ? { ...judged, notes, cause: 'none', summary: holds }
      : { ...judged, notes, cause: 'unknown', summary: `The field cannot be diagnosed. ${evidence}` };
  const { probes, axes } = evidence;
  const blind = blindSpots(
    problem.terms.map(({ text }) => text),
    probes.exactColumns.slice(0, problem.terms.length),
    axes,
  );
  notes.push(...blind);
  const quiet =
    !known &&
    !standsOut(evidence, finest, options) &&
    'Nothing stands out from the error that this mesh allows. Only a ladder of three meshes can show the order.';
  if (holds || quiet)
    return { ...judged, ...factorsOf(evidence), notes, cause: 'none', summary: (holds || quiet) as string };
  const shares = finest.measured.map(
    (each) =>
      each.errors.errorNodal / variationOf(each) / (problem.unknowns[finest.measured.indexOf(each)].upTo ? 10 : 1),
  );
  const unknown = known?.unknown ?? Math.max(0, shares.indexOf(Math.max(...shares)));
  // The stored values show a low order sooner than the interpolated field does.
  const [coarse, fine] = [levels.at(-2), finest].map((level) => level?.measured[unknown].errors.errorNodal ?? NaN);
  const order = Math.min(
    known?.order || Infinity,
    Math.log(coarse / fine) / Math.log(steps[steps.length - 2] / steps[steps.length - 1]),
  );
  const found = causeOf(evidence, finest, unknown, order, expected);
  const trials = levels.map(({ data, measured }) => ({ data, measured: measured[unknown], options }));
  const plain = plainCause(trials, steps, expected);
  return { unknown, notes, ...found, summary: plain ? `${plain} ${found.summary}` : found.summary };
}
