// With only the last time saved: predicts the error that each mistake would leave by then, and fits it to the one seen.
import { add, constant, differentiate, type Expr, multiply, variable } from '../../solver/formula/index.js';
import { norm } from '../core/sums.js';
import type { Measured } from '../fields/errors.js';
import type { Ladder } from '../fields/plain-cause.js';
import { totalDerivative } from '../mms/derivative.js';
import { combined, type Vector } from './balance.js';
import type { Domain } from './balls.js';
import { type Cloud, cloudOf } from './cloud.js';
import { type Evidence, ordersOf } from './evidence.js';
import { fit } from './factors.js';
import type { Interior } from './interior.js';
import { inSpace, jetsNamed } from './jets.js';
import { partsOf } from './lags.js';
import { March, matricesOf, type Source, timesUpTo } from './march.js';
import { componentsIn, Modes } from './modes.js';
import { isWave, jetOf, type Problem, sidesOf } from './problem.js';
import type { Finding } from './rules/rule.js';
import { sideText } from './sides.js';
import type { Suspect } from './suspects.js';

export interface Mistake {
  cause: Finding['cause'];
  /** As in "the forcing at another time level". */
  subject: string;
  /** One for each amplitude that is fitted. */
  sources: Source[];
  suspect?: Suspect;
  /** Counted from 0. −1 is the forcing. */
  term?: number;
  boundary?: string;
}

export interface Replayed extends Mistake {
  amplitudes: number[];
  /** The share of the error that it leaves. */
  share: number;
}

export interface Replay {
  /** From the best fit to the worst. */
  mistakes: Replayed[];
  /** The share by which the error changes its shape from level to level. No prediction can be asked to come nearer. */
  noise: number;
}

/** The error's excess over the expected order stays, or is of first order, if its own order is this near to 0 or 1. */
const NEAR_WHOLE = 0.35;
/** The error on a fixed side is under this share of its mean size. */
const VANISHES = 0.02;
/** In the cells along it, it is a third of that in the next ones, and so under this share. On a free side the two are alike. */
const GROWS_INWARDS = 0.75;
/** The values fill their box if their volume is within this share of its own. */
const FILLS = 0.01;
/** No wrong choice of sides gives a fit that leaves under this share. */
const BEYOND_CHANCE = 0.01;
/** More components than this take too long. */
const MOST_COMPONENTS = 4;
/** Of the changes to the equation, so many of the best are fitted again with their effect on the error's own spreading. */
const REFITTED = 8;
const REFITS = 6;
/** A second guess that leaves over this share ends that. */
const HOPELESS = 0.6;

/** The equation does not say on which sides the values are given, but the error does. */
function fixedSides({ samples, sizes }: Measured, { axes, extents, box }: Domain): boolean[] {
  const rmsOf = (values: Float64Array): number => norm(values) / Math.sqrt(values.length);
  return axes.flatMap((axis) =>
    [box.low[axis], box.high[axis]].map((end) => {
      const gaps = sizes.map((_, k) => Math.abs(samples.positions[3 * k + axis] - end));
      const least = gaps.reduce((a, b) => Math.min(a, b));
      const [outer, inner] = [0, 1].map((layer) =>
        rmsOf(sizes.filter((_, k) => Math.floor(gaps[k] / (2 * least + 1e-6 * extents[axis])) === layer)),
      );
      return outer < VANISHES * rmsOf(sizes) || outer < GROWS_INWARDS * inner;
    }),
  );
}

const along = (rows: Expr[], axes: string): Expr[] => rows.map((row) => [...axes].reduce(totalDerivative, row));
const sinceStart = (series: Float64Array[]): Float64Array[] => series.map((own) => own.map((x, k) => x - series[0][k]));
const solutionOf = ({ components }: Modes): Expr[] => components.map(({ name }) => variable(name));

/** An initial value that is saved is judged as it stands. */
function inStart(modes: Modes, stays: boolean, isSaved: boolean): Mistake[] {
  const u = solutionOf(modes);
  const [value, velocity, acceleration] = ['', 't', 'tt'].map((axes) => modes.load(along(u, axes))[0]);
  const [offset] = modes.load(u.map(() => constant(1)));
  const lowest = value.map((_, k) => Number(k % modes.count === 0));
  const mistake = (cause: Mistake['cause'], subject: string, source: Source): Mistake => ({
    cause,
    subject,
    sources: [source],
  });
  const all = stays
    ? [
        mistake('initial', 'a factor on the initial value', { value }),
        mistake('initial', 'an offset in the initial value', { value: offset }),
        mistake('initial', 'a smooth bump in the initial value', { value: lowest }),
        mistake('initial', 'a factor on the initial velocity', { velocity }),
        mistake('initial', 'a smooth bump in the initial velocity', { velocity: lowest }),
      ]
    : [
        mistake('initial', 'an initial value of another time', { value: velocity }),
        mistake('time', 'a first step with the wrong acceleration', { velocity: acceleration }),
      ];
  return all.filter(({ sources }) => (sources[0].velocity ? isWave(modes.problem) : !isSaved));
}

/** A wrong value g on a fixed side loads each mode v by g·k ∂ₙv, and a wrong flux on a free one by that flux times v. */
function onSide(modes: Modes, side: number, stays: boolean): Mistake[] {
  const { problem, components, domain, isFixed } = modes;
  const [rows, normal] = [sidesOf(problem.terms), modes.letterOf(side)];
  const stiffnesses = rows.map((row) =>
    components.map(({ unknown, component }) => differentiate(row, jetOf(unknown, component, normal + normal).name)),
  );
  const loadOf = (data: Expr[]): Float64Array[] =>
    isFixed[side]
      ? modes.load(
          stiffnesses.map((own) => add(...own.map((k, c) => multiply(k, data[c])))),
          side,
          normal,
        )
      : modes.load(data, side);
  const [name, data] = isFixed[side] ? ['value', solutionOf(modes)] : ['flux', modes.flux(rows, side)];
  const boundary = sideText(domain, side);
  const ways: [string, Float64Array[]][] = stays
    ? [
        [`a factor on the ${name}`, loadOf(data)],
        [`an offset in the ${name}`, loadOf(data.map(() => constant(1)))],
        [`a ${name} that is never updated`, sinceStart(loadOf(data))],
      ]
    : [
        [`a ${name} that is taken off its place`, loadOf(along(data, normal))],
        [`a ${name} of another time level`, loadOf(along(data, 't'))],
      ];
  return ways.map(([what, residual]) => ({
    cause: 'boundary',
    subject: `${what} at ${boundary}`,
    boundary,
    sources: [{ residual }],
  }));
}

function inEquation(modes: Modes, { suspects, axes }: Interior, stays: boolean): Mistake[] {
  /** The flux that a solver is given on a free side may be the right one, or the one that fits its wrong term. */
  const bothWays = (mistake: Omit<Mistake, 'sources'>, columns: Expr[][], sign = 1): Mistake[] => {
    const [loads, leaks] = [columns.map((rows) => modes.load(rows)), columns.map((rows) => modes.leak(rows))];
    const shares = sign > 0 && leaks.flat().some((leak) => leak.some(Boolean)) ? [1, 0] : [0];
    return shares.map((share) => ({
      ...mistake,
      sources: loads.map((load, c) => ({
        residual: load.map((own, time) => own.map((x, k) => sign * x + share * leaks[c][time][k])),
      })),
    }));
  };
  if (stays)
    return suspects.flatMap((suspect) => {
      const { kind, subject, rows, inForcing, term = -1 } = suspect;
      const cause = kind === 'extra' ? 'extra-term' : 'term';
      return bothWays({ cause, subject, suspect, term }, [rows], inForcing ? -1 : 1);
    });
  const letters = [...axes.replace('t', '')];
  return [
    ...partsOf(modes.problem).flatMap(({ subject, term, hasRate, along: moved }) => [
      ...bothWays({ cause: 'time', subject: `${subject} at another time level`, term }, [moved('t')]),
      ...(hasRate ? [] : bothWays({ cause: 'scheme', subject: `${subject} off its place` }, letters.map(moved))),
    ]),
    ...suspects
      .filter(({ subject }) => subject.startsWith('laplacian('))
      .flatMap(({ rows }) => bothWays({ cause: 'scheme', subject: 'a viscosity that falls with h' }, [rows])),
  ];
}

/** On each of the two finest levels, the error less what a scheme of the expected order leaves. */
function excessesIn(modes: Modes, clouds: Cloud[][], { steps, expect }: Ladder): Vector[] {
  const [own, errors] = [steps.slice(-3), clouds.map((level) => modes.of(level))];
  return errors.slice(1).map((fine, k) => {
    const share = (own[k + 1] / own[k]) ** expect;
    return compared(modes, combined(fine, errors[k], -share)).map((x) => x / (1 - share));
  });
}

/** The lower half of the modes, weighed as in a gradient, since the lowest alone is much the same for all mistakes. */
const compared = ({ count, waves }: Modes, error: ArrayLike<number>): Vector =>
  Array.from(error, (x, k) => x * Math.hypot(1, ...waves[k % count])).filter((_, k) => k % count < count / 2);

/** Many parts of an equation are multiples of each other. The first of each cause stands for them, and a term for an extra one. */
function distinct(mistakes: Mistake[], problem: Problem): Mistake[] {
  const kept = new Map<string, Mistake>();
  for (const mistake of mistakes) {
    const { cause, suspect, sources } = mistake;
    // Two sums with irregular weights tell a direction from any other.
    let [a, b, place] = [0, 0, 0];
    for (const own of sources.flatMap((source) => Object.values(source).flat()))
      for (const x of own) [a, b] = [a + x * ((++place * Math.SQRT2) % 1), b + x * ((place * Math.PI) % 1)];
    const kind = !suspect
      ? cause
      : (suspect.inForcing ??
        jetsNamed(problem, suspect.rows)
          .map(({ name }) => name)
          .sort());
    const key = [kind, Object.keys(sources[0]), mistake.boundary, (a / b).toPrecision(8)].join();
    if (!kept.has(key) && Number.isFinite(a / b)) kept.set(key, mistake);
  }
  return [...kept.values()];
}

function fitted(march: March, seen: Vector, mistake: Mistake, change?: Float64Array[], factor?: number): Replayed {
  const columns = mistake.sources.map((source) => compared(march.modes, march.errorFrom(source, change, factor)));
  if (!columns.every((column) => Number.isFinite(norm(column)))) return { ...mistake, amplitudes: [0], share: 1 };
  const { changes, left } = fit({ residual: seen.map((x) => -x), columns }, [...columns.keys()]);
  return { ...mistake, amplitudes: changes, share: left / norm(seen) };
}

/** By secants, the factor whose error, as it spreads in the changed equation, has that same amplitude. */
function refitted(march: March, seen: Vector, first: Replayed): Replayed {
  if (!first.suspect || first.suspect.inForcing) return first;
  const change = matricesOf(march.modes, first.suspect.rows);
  let [before, missed] = [0, first.amplitudes[0]];
  // A first guess of −1 or less would take a leading term away.
  let factor = first.cause === 'term' ? Math.max(missed, -0.5) : missed;
  for (let round = 1; ; round++) {
    const found = fitted(march, seen, first, change, factor);
    const miss = found.amplitudes[0] - factor;
    const off = Math.abs(miss / found.amplitudes[0]);
    if (off < 0.005 || round === REFITS || (round > 1 && found.share > HOPELESS) || !Number.isFinite(off))
      return { ...found, share: Math.min(1, Math.hypot(found.share, off)) || 1 };
    [before, missed, factor] = [factor, miss, factor - (miss * (factor - before)) / (miss - missed)];
  }
}

function isReplayable({ problem, finest, histories, isTimeStudy }: Evidence): boolean {
  const [{ field }] = finest.level.measured;
  const { length } = componentsIn(problem);
  return (
    histories.length > 2 &&
    !isTimeStudy &&
    (field.time ?? 0) > 0 &&
    length === problem.terms[0].rows.length &&
    length <= MOST_COMPONENTS &&
    problem.unknowns.every(({ order }, k) => order === 2 && !finest.isFree(k)) &&
    problem.jets.every((jet) => jet.axes.length <= 2 && (jet.axes === inSpace(jet) || inSpace(jet) === ''))
  );
}

/** None unless the domain is a box, and the equation of second order in space. */
export function replay(evidence: Evidence): Replay | undefined {
  const { problem, domain, interior, histories, finest, ladder } = evidence;
  if (!domain || !interior?.probes.lacksRates || !isReplayable(evidence)) return undefined;
  const clouds = histories.slice(-3).map(({ level }) => level.measured.map((each) => cloudOf(each, domain)));
  if (!clouds.flat().every(({ filled }) => Math.abs(filled - 1) < FILLS)) return undefined;
  const isFixed = fixedSides(evidence.wrong, domain);
  const times = timesUpTo(finest.times[finest.times.length - 1]);
  const modes = new Modes(problem, domain, isFixed, times);
  const excesses = excessesIn(modes, clouds, ladder);
  const [order] = ordersOf(excesses.map(norm), ladder.steps);
  const stays = Math.abs(order) < NEAR_WHOLE;
  if (!stays && !(Math.abs(order - 1) < NEAR_WHOLE)) return undefined;
  const [march, seen] = [new March(modes), excesses[1]];
  const noise = fit({ residual: seen, columns: [excesses[0]] }, [0]).left / norm(seen);
  const free = [...isFixed.keys()].filter((side) => !isFixed[side]);
  const byShare = (a: Replayed, b: Replayed): number => a.share - b.share;
  const mistakes = [
    ...inStart(modes, stays, finest.times[0] === 0),
    ...inEquation(modes, interior, stays),
    ...free.flatMap((side) => onSide(modes, side, stays)),
  ];
  const inside = distinct(mistakes, problem)
    .map((mistake) => fitted(march, seen, mistake))
    .sort(byShare)
    .map((each, rank) => (rank < REFITTED || each.suspect?.kind === 'whole' ? refitted(march, seen, each) : each));
  if (inside.some(({ share }) => share < BEYOND_CHANCE)) return { mistakes: inside.sort(byShare), noise };
  // A side with a wrong value looks free.
  const wrongValues = free.flatMap((side) => {
    const own = new March(new Modes(problem, domain, isFixed.with(side, true), times));
    const [, excess] = excessesIn(own.modes, clouds, ladder);
    return onSide(own.modes, side, stays).map((mistake) => fitted(own, excess, mistake));
  });
  return { mistakes: [...inside, ...wrongValues].sort(byShare), noise };
}
