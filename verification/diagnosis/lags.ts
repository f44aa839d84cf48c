// A part of the equation that is taken a little off in time or in space leaves a residual of that lag times its derivative.
import {
  add,
  compileBatch,
  differentiate,
  type Expr,
  multiply,
  negate,
  subtract,
  variable,
} from '../../solver/formula/index.js';
import { norm } from '../core/sums.js';
import { parseJet, totalDerivative } from '../mms/derivative.js';
import { across, combined, NOTHING, type Vector } from './balance.js';
import { fit } from './factors.js';
import type { Interior } from './interior.js';
import { derivativeOf } from './jets.js';
import { jetOf, sidesOf } from './problem.js';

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
  /** Its derivative along an axis. */
  along(axis: string): Expr[];
}

/** A later part, which is a less likely one, is taken only if it leaves under this share of what an earlier one does. */
const CLEARLY_LESS = 0.95;
/** Each further part must halve what is left. */
const WORTH_A_PART = 2;

/** Whole terms, the forcing, and a term's coefficient or its highest derivatives alone. */
function partsOf({ probes: { problem } }: Interior): Part[] {
  const whole = (rows: Expr[]) => (axis: string) => rows.map((row) => totalDerivative(row, axis));
  const inner = problem.terms.flatMap(({ text, rows }, term): Part[] => {
    const jets = problem.jets.filter(({ name }) => rows.some(({ names }) => names.includes(name)));
    const highest = jets.filter(({ axes }) => axes.length === Math.max(...jets.map((jet) => jet.axes.length)));
    const through = (axis: string): Expr[] =>
      rows.map((row) =>
        add(
          ...highest.map((jet) =>
            multiply(differentiate(row, jet.name), variable(jetOf(jet.unknown, jet.component, jet.axes + axis).name)),
          ),
        ),
      );
    return [
      {
        subject: `the coefficient in the term ${text}`,
        term,
        along: (axis) => whole(rows)(axis).map((row, k) => subtract(row, through(axis)[k])),
      },
      { subject: `the term ${text}, but for its coefficient,`, term, along: through },
    ];
  });
  return [
    { subject: 'the forcing', term: -1, along: (axis) => whole(sidesOf(problem.terms))(axis).map(negate) },
    ...problem.terms.map(({ text, rows }, term) => ({ subject: `the term ${text}`, term, along: whole(rows) })),
    ...inner,
  ];
}

/** The lag along these axes that best explains the part of the residual that falls too slowly. */
export function bestLag(interior: Interior, axes: string, isTimeStudy: boolean): Lag | undefined {
  const { probes, readings, limit } = interior;
  const [fine, coarse] = readings.toReversed();
  if (!coarse) return undefined;
  const { unknowns } = probes.problem;
  // A lag has few suspects, so it can afford a freer ∂ₜe, except on a line.
  const blind = probes.blindTo(fine.errors, probes.balls.axes.length > 1);
  const columnOf = (rows: Expr[]): Vector => {
    const values = { ...probes.exact };
    for (const name of new Set(rows.flatMap(({ names }) => names.filter((each) => !(each in values))))) {
      const { unknown = '', axes: own = '' } = parseJet(name) ?? {};
      const [owner, component] = unknown.split(' ');
      const exact = unknowns.find((each) => each.name === owner)?.exact[Number(component)] as Expr;
      [values[name]] = compileBatch([derivativeOf(exact, own)], {})(probes.exact);
    }
    const column = across(blind, probes.vectorOf(rows, values));
    return norm(column) > NOTHING ? column : column.map(() => 0);
  };
  // A term with dt is never taken at another place, but it would mimic a convection that lags in time.
  const hasRate = (term: number): boolean =>
    probes.problem.terms[term]?.rows.some(({ names }) => names.some((name) => parseJet(name)?.axes.includes('t')));
  const parts = partsOf(interior).filter(({ term }) => axes === 't' || !hasRate(term));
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
  return one && two && WORTH_A_PART * two.share < one.share ? two : one;
}
