// A part of the equation that is taken a little off in time or in space leaves a residual of that lag times its derivative.
import { add, differentiate, type Expr, multiply, negate, variable } from '../../solver/formula/index.js';
import { norm } from '../core/sums.js';
import { totalDerivative } from '../mms/derivative.js';
import { across, combined, NOTHING, type Vector } from './balance.js';
import { fit } from './factors.js';
import type { Interior } from './interior.js';
import { withExactJets } from './jets.js';
import { type Jet, jetOf, type Problem, sidesOf } from './problem.js';

export interface Lag {
  /** What is off, as in "the forcing". */
  subjects: string[];
  /** The terms, counted from 0. −1 is the forcing. */
  terms: number[];
  /** By how much each is ahead, along one axis. */
  leads: number[];
  /** The share of the residual that this leaves. */
  share: number;
}

interface Part {
  subject: string;
  term: number;
  /** It is a term with dt, or in one. */
  hasRate: boolean;
  /** Its derivative along an axis. */
  along(axis: string): Expr[];
}

/** A later part, which is a less likely one, is taken only if it leaves under this share of what an earlier one does. */
const CLEARLY_LESS = 0.95;
/** Each further part must halve what is left. */
const WORTH_A_PART = 2;

/** Two parts fit more by chance, and count only if they leave under this share. */
const LEFT_BY_TWO = 0.08;

const wholly =
  (rows: Expr[]): Part['along'] =>
  (axis) =>
    rows.map((row) => totalDerivative(row, axis));

/** Only these derivatives of the unknowns are off. */
function through(rows: Expr[], jets: Jet[], axis: string): Expr[] {
  const moved = ({ unknown, component, axes }: Jet): Expr => variable(jetOf(unknown, component, axes + axis).name);
  return rows.map((row) => add(...jets.map((jet) => multiply(differentiate(row, jet.name), moved(jet)))));
}

/** The forcing, whole terms, all terms of one kind, and within a term its coefficient or its derivatives alone. */
export function partsOf({ terms, jets }: Problem): Part[] {
  const all = terms.map(({ text, rows }, term) => {
    const own = jets.filter(({ name }) => rows.some(({ names }) => names.includes(name)));
    const order = Math.max(0, ...own.map(({ axes }) => axes.length));
    const hasRate = own.some(({ axes }) => axes.includes('t'));
    return { text, rows, term, own, hasRate, order, kind: `${order} ${hasRate}` };
  });
  const kinds = [...new Set(all.map(({ kind }) => kind))].map((kind) => all.filter((each) => each.kind === kind));
  const wholes = [...all.map((each) => [each]), ...kinds.filter(({ length }) => length > 1)].map((some): Part => ({
    subject: `the term${some.length > 1 ? 's' : ''} ${some.map(({ text }) => text).join(' and ')}`,
    term: some[0].term,
    hasRate: some[0].hasRate,
    along: wholly(sidesOf(some)),
  }));
  const inner = all.flatMap(({ text, rows, term, own, hasRate, order }): Part[] => {
    const highest = own.filter(({ axes }) => axes.length === order);
    const others = own.filter((jet) => !highest.includes(jet));
    const ways: [string, Part['along']][] = [
      ['the coefficient in', (axis) => rows.map((row) => differentiate(row, axis))],
      ['the nonlinear factor in', (axis) => through(rows, others, axis)],
      ['the highest derivatives in', (axis) => through(rows, highest, axis)],
      // Each is off along its own axis, as in upwinding.
      [
        'the differences in',
        (axis) =>
          through(
            rows,
            highest.filter(({ axes }) => axes.includes(axis)),
            axis,
          ),
      ],
    ];
    return ways.map(([what, along]) => ({ subject: `${what} the term ${text}`, term, hasRate, along }));
  });
  const forcing = wholly(sidesOf(terms).map(negate));
  return [{ subject: 'the forcing', term: -1, hasRate: false, along: forcing }, ...wholes, ...inner];
}

/** The lag along these axes that best explains the part of the residual that falls too slowly. */
export function bestLag(interior: Interior, axes: string, isTimeStudy: boolean): Lag | undefined {
  const { probes, readings, limit } = interior;
  const [fine, coarse] = readings.toReversed();
  if (!coarse) return undefined;
  // A lag has few suspects, so it can afford a freer ∂ₜe, except on a line.
  const blind = probes.blindTo(fine.errors, probes.balls.axes.length > 1);
  const columnOf = (rows: Expr[]): Vector => {
    const values = withExactJets({ ...probes.exact }, probes.problem, rows);
    const column = across(blind, probes.vectorOf(rows, values));
    return norm(column) > NOTHING ? column : column.map(() => 0);
  };
  // A term with dt is never taken at another place, but it would mimic a convection that lags in time.
  const parts = partsOf(probes.problem).filter(({ hasRate }) => axes === 't' || !hasRate);
  const columns = parts.flatMap(({ along }) => [...axes].map((axis) => columnOf(along(axis))));
  // On one mesh its own error drops out of the difference of two levels.
  const slow = isTimeStudy ? combined(coarse.best.residual, fine.best.residual, -1) : limit.residual;
  const [slowest, finest] = [slow, fine.best.residual].map((residual) => across(blind, residual));
  const lagOf = (chosen: number[]): Lag => {
    const own = chosen.flatMap((part) => [...axes].map((_, k) => part * axes.length + k));
    const shares = [slowest, finest].map((residual) => fit({ residual, columns }, own).left / norm(residual));
    const { changes } = fit({ residual: finest, columns }, own);
    const [subjects, terms] = [chosen.map((k) => parts[k].subject), chosen.map((k) => parts[k].term)];
    return { subjects, terms, leads: changes, share: Math.min(...shares) };
  };
  const singles = [...parts.keys()].map((k) => [k]);
  const pairs = singles.flatMap(([i]) =>
    singles.filter(([j]) => j > i && parts[j].term !== parts[i].term).map(([j]) => [i, j]),
  );
  const [one, two] = [singles, axes === 't' && !probes.lacksRates ? pairs : []].map((sets) =>
    sets
      .map(lagOf)
      .reduce<Lag | undefined>(
        (best, lag) => (best && !(lag.share < CLEARLY_LESS * best.share) ? best : lag),
        undefined,
      ),
  );
  return one && two && two.share < LEFT_BY_TWO && WORTH_A_PART * two.share < one.share ? two : one;
}
