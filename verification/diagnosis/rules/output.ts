// The solution is right, but written wrongly: in another unit, at other places, or at another time.
import {
  add,
  compileBatch,
  constant,
  divide,
  type Expr,
  multiply,
  substitute,
  subtract,
  variable,
} from '../../../solver/formula/index.js';
import { brief } from '../../core/format-number.js';
import { largestFinite } from '../../core/round-off.js';
import { norm, total } from '../../core/sums.js';
import { drawn } from '../../fields/boundary.js';
import type { Measured } from '../../fields/errors.js';
import { layoutCause, meanErrors, offsetCause, restores } from '../../fields/plain-cause.js';
import { richerSolution } from '../../mms/terms.js';
import { combined, distance, NOTHING } from '../balance.js';
import { positionsOf } from '../balls.js';
import { type Evidence, ordersOf } from '../evidence.js';
import { fit } from '../factors.js';
import { type History, sizeOfError } from '../history.js';
import { coordinatesAt, derivativeOf } from '../jets.js';
import { changeText } from '../wording.js';
import { type Finding, type Rule, undecided } from './rule.js';

/** A slip fits if it leaves under this share of the error. Mistakes in a solver leave ten times as much. */
const EXPLAINED = 0.03;
/** It may leave up to this share, if what it leaves falls at the expected order. */
const MOSTLY_EXPLAINED = 0.25;
/** An amount is the same on two levels or at two times if it differs by under this share. */
const SAME = 0.15;
/** A shift that is a number of steps falls at order 1, give or take this. */
const ORDER_SLACK = 0.3;
/** An error at the boundary under this share of its peak may have come from inside. */
const FROM_INSIDE = 0.2;
/** By this share of a run, a wrong start no longer passes for a shift. */
const EARLY = 0.25;
/** The fit takes about this many values. */
const MOST_VALUES = 2000;

/** A way to write the field wrongly, by some amounts. */
interface Slip {
  kind: 'scale' | 'offset' | 'place' | 'time' | 'order';
  /** What each amount adds to each component. */
  shapes: Expr[][];
  /** The coordinates that the amounts shift. */
  along?: string[];
  say(amounts: number[]): string;
}

const listed = (amounts: number[]): string => amounts.map((amount) => brief(amount, 4)).join(', ');

function slipsOf({ problem, unknown, domain }: Evidence): Slip[] {
  const { exact, name } = problem.unknowns[unknown];
  const { axes = [], box } = domain ?? {};
  const letters = axes.map((axis) => 'xyz'[axis]);
  const alone = (own: Expr[]): Expr[][] =>
    own.map((_, kept) => own.map((expr, c) => (c === kept ? expr : constant(0))));
  const ones = alone(exact.map(() => constant(1)));
  const shifts = (along: string[]): Pick<Slip, 'shapes' | 'along'> => ({
    along,
    shapes: along.map((axis) => exact.map((expr) => derivativeOf(expr, axis))),
  });
  const scaled = (amounts: number[]): string =>
    `${name} is ${listed(amounts.map((amount) => 1 + amount))} times the exact solution. Look for a unit or a scale that is applied when it is written.`;
  const reordered = (how: string, other: Expr[]): Slip => ({
    kind: 'order',
    shapes: [other.map((expr, c) => subtract(expr, exact[c]))],
    say: () => `${name} is the exact solution with ${how}. Look at the order of the indices where it is written.`,
  });
  const moved = (places: Record<string, Expr>): Expr[] => exact.map((expr) => substitute(expr, places));
  const fraction = (axis: number): Expr =>
    divide(subtract(variable('xyz'[axis]), constant(box?.low[axis] ?? 0)), constant(domain?.extents[axis] ?? 1));
  const at = (axis: number, share: Expr): Record<string, Expr> => ({
    ['xyz'[axis]]: add(constant(box?.low[axis] ?? 0), multiply(constant(domain?.extents[axis] ?? 1), share)),
  });
  return [
    {
      kind: 'offset',
      shapes: ones,
      say: (amounts) =>
        `${name} is off by a constant, ${listed(amounts)}. Look for a reference level that is added when it is written, or if its level is free, give --up-to constant ("upTo" in a suite).`,
    },
    { kind: 'scale', shapes: [exact], say: scaled },
    {
      kind: 'time',
      ...shifts(['t']),
      say: ([lead]) =>
        `${name} is the exact solution at a time ${brief(Math.abs(lead), 3)} ${lead < 0 ? 'earlier' : 'later'} than stated. Look at the number of steps, and at whether the field is written before or after its update.`,
    },
    {
      kind: 'place',
      ...shifts(letters),
      say: (amounts) =>
        `${name} is the exact solution at places shifted by ${listed(amounts)} in ${letters.join(', ')}. Look at the coordinates that are written with it: centres or corners of cells, and ghost layers.`,
    },
    ...axes.map((axis) => reordered(`${'xyz'[axis]} reversed`, moved(at(axis, subtract(constant(1), fraction(axis)))))),
    ...axes.flatMap((a) =>
      axes
        .filter((b) => b > a)
        .map((b) =>
          reordered(`${'xyz'[a]} and ${'xyz'[b]} swapped`, moved({ ...at(a, fraction(b)), ...at(b, fraction(a)) })),
        ),
    ),
    reordered('its components in reverse', exact.toReversed()),
    { kind: 'scale', shapes: alone(exact), say: scaled },
    {
      kind: 'scale',
      shapes: [exact, ...ones],
      say: ([factor, ...offsets]) =>
        `${name} is ${brief(1 + factor, 4)} times the exact solution, plus ${listed(offsets)}. Look for a change of unit where it is written.`,
    },
  ];
}

interface Fitted {
  amounts: number[];
  /** The share of the error that is left. */
  share: number;
}

function fitted({ problem, unknown }: Evidence, { shapes, along }: Slip, history: History, progress: number): Fitted {
  const { exact } = problem.unknowns[unknown];
  const when = history.times[Math.floor(progress * (history.times.length - 1))];
  const { samples, differences, components } = history.at(unknown, when);
  const picks = drawn(samples.weights.length, MOST_VALUES);
  const places = coordinatesAt(positionsOf(samples.positions, picks), [when]);
  const valuesOf = (exprs: Expr[], at = places): number[] => compileBatch(exprs, {})(at).flatMap((own) => [...own]);
  // A field that is judged up to a constant has lost its mean, and so must all that it is compared with.
  const isFree = history.isFree(unknown);
  const centred = (vector: number[]): number[] => {
    if (!isFree) return vector;
    const means = exact.map((_, c) => total(vector.slice(c * picks.length, (c + 1) * picks.length)) / picks.length);
    return vector.map((value, k) => value - means[Math.floor(k / picks.length)]);
  };
  const error = exact.flatMap((_, c) => Array.from(picks, (k) => differences[k * components + c]));
  const unshifted = valuesOf(exact);
  let [amounts, left] = [shapes.map(() => 0), NaN];
  // A shift is not linear, so it takes a few steps of Gauss and Newton.
  for (let step = 0; step < (along ? 3 : 1); step++) {
    const shifted = { ...places };
    along?.forEach((axis, k) => (shifted[axis] = places[axis].map((x) => x + amounts[k])));
    const residual = centred(valuesOf(exact, shifted).map((value, k) => value - unshifted[k] - error[k]));
    const columns = shapes.map((shape) => centred(valuesOf(shape, shifted)));
    if (shapes.length === 0 || !Number.isFinite(norm([residual, ...columns].map(norm)))) return { amounts, share: NaN };
    const found = fit({ residual, columns }, [...shapes.keys()]);
    [amounts, left] = [combined(amounts, found.changes, 1), found.left];
  }
  return { amounts, share: left / norm(error) };
}

const isSame = (a: number[], b: number[]): boolean => distance(a, b) < SAME * norm(a);

/** The amounts, if the slip explains the error and they behave as a slip's do: they stay, or are a number of steps. */
function amountsOf(evidence: Evidence, slip: Slip, progress: number): number[] | undefined {
  const { histories, finest, ladder } = evidence;
  const { amounts, share } = fitted(evidence, slip, finest, progress);
  if (!(share < MOSTLY_EXPLAINED) || (slip.kind === 'order' && Math.abs(amounts[0] - 1) > EXPLAINED)) return undefined;
  if (histories.length === 1) return share < EXPLAINED ? amounts : undefined;
  const coarse = fitted(evidence, slip, histories[histories.length - 2], progress);
  const [order] = ordersOf([norm(coarse.amounts), norm(amounts)], ladder.steps);
  const isSteps = slip.along && order > 1 - ORDER_SLACK && (order < 1 + ORDER_SLACK || slip.kind === 'time');
  if (!isSame(amounts, coarse.amounts) && !isSteps) return undefined;
  const leftOn = ({ measured }: { measured: Measured }): number =>
    measured.errors.errorNodal * (measured === evidence.wrong ? share : coarse.share);
  return share < EXPLAINED || restores(ladder, leftOn) ? amounts : undefined;
}

/** Half way through a series the slip is the same, or has not yet happened. A mistake in the solver would have grown. */
function isSameEarlier(evidence: Evidence, slip: Slip, amounts: number[]): boolean {
  const { finest, unknown, wrong } = evidence;
  if (finest.times.length < 3) return false;
  const earlier = fitted(evidence, slip, finest, 0.5);
  if (earlier.share < MOSTLY_EXPLAINED && isSame(amounts, earlier.amounts)) return true;
  return (
    sizeOfError(finest.at(unknown, finest.times[finest.times.length - 2])) < MOSTLY_EXPLAINED * wrong.errors.errorNodal
  );
}

/** In a solution that dies away, the scheme's own error hides a shift by the end. It then shows from the first time on. */
function shiftOfSeries(evidence: Evidence, slip: Slip): number[] | undefined {
  if (slip.kind !== 'place' || evidence.finest.times.length < 3) return undefined;
  const amounts = amountsOf(evidence, slip, 0);
  return amounts && isSame(amounts, fitted(evidence, slip, evidence.finest, EARLY).amounts) ? amounts : undefined;
}

/** A solution that only decays or travels keeps its shape under a wrong term too, and so the shape proves nothing. */
function keepsShape({ problem, unknown, wrong, domain, finest }: Evidence): boolean {
  if (!problem.isUnsteady) return false;
  const { exact } = problem.unknowns[unknown];
  const { positions, weights } = wrong.samples;
  const places = coordinatesAt(positionsOf(positions, drawn(weights.length, MOST_VALUES)), finest.times.slice(-1));
  const [residual, ...columns] = ['t', '', ...(domain?.axes ?? []).map((axis) => 'xyz'[axis])].map((axes) =>
    compileBatch(
      exact.map((expr) => derivativeOf(expr, axes)),
      {},
    )(places).flatMap((own) => [...own]),
  );
  return !(fit({ residual, columns }, [...columns.keys()]).left > EXPLAINED * norm(residual));
}

/** A power of ten, or a whole number of half cells. No mistake in a solver gives those by chance. */
function isRound({ kind }: Slip, amounts: number[], { wrong }: Evidence): boolean {
  const counts = amounts.map((amount) => (kind === 'scale' ? Math.log10(1 + amount) : (2 * amount) / wrong.errors.h));
  const isWhole = counts.every((count) => Math.abs(count - Math.round(count)) < EXPLAINED);
  return (
    kind === 'order' || ((kind === 'scale' || kind === 'place') && isWhole && norm(counts) > 0.5 && norm(counts) < 10)
  );
}

/** A right solver of a problem with flux conditions only fixes the level by a zero mean or by a zero value. */
function hasFreeLevel({ problem, unknown, wrong: { samples, errors } }: Evidence): boolean {
  if (problem.jets.some((jet) => jet.unknown === problem.unknowns[unknown] && jet.axes === '')) return false;
  const size = largestFinite(samples.values);
  const hasZeroMean = norm(meanErrors(samples.values, samples.weights)) < EXPLAINED * Math.min(size, errors.errorNodal);
  return hasZeroMean || samples.values.some((value) => Math.abs(value) < 1e-9 * size);
}

/** One term explains the residual. Where a vector equation is written by components, that is a term in each. */
function isOneTerm({ explanation, interior }: Evidence): boolean {
  if (!explanation || !interior) return false;
  const blamed = explanation.chosen.map((k) => interior.suspects[k]);
  const equations = blamed.flatMap(({ rows }) => [...rows.keys()].filter((k) => rows[k].value !== 0));
  const [first] = explanation.changes;
  return (
    blamed.every(({ term }) => term !== undefined) &&
    new Set(equations).size === equations.length &&
    explanation.changes.every((change) => isSame([first], [change]))
  );
}

function verdictOn(evidence: Evidence, slip: Slip, amounts: number[]): Finding | undefined {
  const { problem, explanation, interior, rim, finest } = evidence;
  const finding: Finding = { cause: 'output', summary: slip.say(amounts) };
  if (slip.kind === 'offset' && hasFreeLevel(evidence)) return undefined;
  // A scaled unknown of a system is what a factor on its term gives.
  if (slip.kind === 'scale' && problem.unknowns.length > 1 && isOneTerm(evidence)) return undefined;
  if (isRound(slip, amounts, evidence)) return finding;
  const isAtBoundary = (rim?.outermost ?? 1) > FROM_INSIDE;
  if (isSameEarlier(evidence, slip, amounts)) {
    const isFreeToScale = slip.kind === 'scale' && !isAtBoundary && interior && norm(interior.probes.forcing) < NOTHING;
    const factor = listed(amounts.map((amount) => 1 + amount));
    return isFreeToScale
      ? undecided(`the output is scaled by ${factor}`, 'the initial value is', 'take a solution that needs a forcing')
      : finding;
  }
  const isTelling = isAtBoundary && !keepsShape(evidence);
  if (isTelling && (finest.times.length < 3 || slip.kind === 'time')) return finding;
  if (finest.times.length >= 3 || !interior) return undefined;
  const other = explanation ? `the equation has ${changeText(explanation, interior.suspects)}` : 'the solver is wrong';
  const how = slip.kind === 'scale' ? 'scaled' : 'shifted';
  const run = `take a better solution, like ${richerSolution(interior.axes)}`;
  const terms = explanation && [explanation, ...explanation.rivals].flatMap(({ chosen }) => chosen);
  return {
    ...undecided(
      `the output is ${how} by ${listed(slip.kind === 'scale' ? amounts.map((a) => 1 + a) : amounts)}`,
      other,
      run,
    ),
    suspects: terms?.map((k) => interior.suspects[k].term ?? -1),
  };
}

export const output: Rule = (evidence) => {
  if (!Number.isFinite(evidence.wrong.errors.errorMax) || !evidence.isLow) return undefined;
  const layout = layoutCause(evidence.ladder);
  if (layout) return { cause: 'output', summary: layout };
  for (const slip of slipsOf(evidence)) {
    const amounts = amountsOf(evidence, slip, 1) ?? shiftOfSeries(evidence, slip);
    if (!amounts) continue;
    const finding = verdictOn(evidence, slip, amounts);
    if (finding) return finding;
    break;
  }
  // An offset that changes from level to level, or that fixes a free level, may be no mistake at all.
  const offset =
    evidence.problem.jets.every(({ axes }) => axes !== '') && hasFreeLevel(evidence) && offsetCause(evidence.ladder);
  return offset ? { cause: 'unknown', summary: offset } : undefined;
};
