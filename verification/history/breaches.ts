// New values that pass, and would have failed their old limits. Each is certain; what cannot be told is left out.
import { entriesOf, type Settings } from '../check/settings.js';
import { statedFor, type Tolerances, UNSTATED } from '../compare/options.js';
import { areAlike, implies, type Link, linksOf, type Side } from '../core/chains.js';
import { DEFAULT_FLOOR } from '../judge/order.js';
import { brief } from '../core/format-number.js';
import { canonicalJson } from '../runner/pool.js';
import type { Quantity } from './quantities.js';
import type { RecordedPart } from './record.js';
import { brokenRuns, constantOf } from './replay.js';
import {
  columnOf,
  hasSettings,
  isLimited,
  type Limited,
  limitText,
  loosenedByHand,
  loosenedLimits,
  rangeOf,
  rewritesOf,
  weakeningsOf,
} from './review.js';

export interface Breach {
  id: string;
  name: string;
  value: number;
  /** The old one, in words. */
  limit: string;
}

type Found = Omit<Breach, 'id'>;

const pastLimits = (pairs: [Limited, Limited][]): Found[] =>
  pairs.flatMap(([before, { name, value }]) => {
    const [low, high] = rangeOf(before);
    return value < low || value > high ? { name, value, limit: limitText(before) } : [];
  });

interface Bound {
  entry: Settings;
  /** A side that the settings alone decide is its number. */
  link: Link;
  ratio: boolean;
  owns(measure: Limited): boolean;
}

function boundsOf(settings: Settings): Bound[] {
  const settled = ({ factor, rest }: Side): Side => {
    const value = rest ? constantOf(rest, settings) : undefined;
    return value === undefined ? { factor, rest } : { factor: factor * value, rest: '' };
  };
  return entriesOf(settings, 'bound').map((entry) => {
    const { holds, name, ratio } = entry;
    const [written] = linksOf(String(holds));
    const link: Link = { ...written, sides: written.sides && [settled(written.sides[0]), settled(written.sides[1])] };
    const pieces = String(name ?? '').split(/\{[^}]*\}/);
    const label = new RegExp(`^${pieces.map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('.+')}$`);
    return { entry, link, ratio: !!ratio, owns: ({ name }) => name === holds || label.test(name) };
  });
}

/** The old bound on the row that decided the new one. The two differ only in their numbers. */
function pastBound(old: Link, { link, ratio }: Bound, { name, value, limit, relation }: Limited): Found[] {
  const { sides, rising } = link;
  const isInterval = relation === 'within';
  if (!old.sides || !sides || (isInterval && sides.every(({ rest }) => rest))) return [];
  // The measure of an interval is its middle, which is the side that is no number.
  const measured = isInterval ? [value, value] : rising ? [value, limit] : [limit, value];
  const isScaled = ratio && !isInterval && limit === 1;
  const [low, high] = old.sides.map(({ factor, rest }, k) =>
    rest || isScaled ? measured[k] * (factor / sides[k].factor) : factor,
  );
  const shown = sides[rising ? 0 : 1].rest || isInterval || isScaled ? value : limit;
  return low > high || (old.strict && low === high) ? [{ name, value: shown, limit: old.text }] : [];
}

/** The measure of a like bound tells, whatever the rows. Where it shows no breach, or is gone, the values of the runs may. */
function pastBounds(settings: Settings, now: Bound[], readings: Quantity[]): Found[] {
  const measures = readings.filter(isLimited);
  return boundsOf(settings).flatMap(({ entry, link }) => {
    const isKept = now.some((bound) => implies(bound.link, link));
    const shown = now
      .filter((bound) => !isKept && areAlike(bound.link, link))
      .flatMap((bound) => measures.filter(bound.owns).flatMap((measure) => pastBound(link, bound, measure)));
    return shown.length > 0
      ? shown
      : brokenRuns(entry, settings, readings).map((run) => ({ ...run, limit: link.text }));
  });
}

/**
 * The worst difference is d = v·(atol + rtol·|g|), for the measure v and some golden value g of the column. In old
 * tolerances it is monotone in |g|, so it is at least the lesser of what the smallest and the largest |g| give.
 */
function pastTolerances(old: RecordedPart, now: RecordedPart, measures: Limited[]): Found[] {
  const [before, after] = [old, now].map(({ settings = {} }) => entriesOf(settings, 'golden') as Tolerances[]);
  const [files, earlier] = [now, old].map(({ golden = [] }) => golden);
  // A rewritten file is an accepted change, and of several entries it is not known which one a measure is from.
  const isSame = files.length > 0 && files.every(({ digest }, k) => digest === earlier[k]?.digest);
  if (!isSame || before.length !== 1 || after.length !== 1 || before[0].norm !== after[0].norm) return [];
  return measures.flatMap(({ name, value, noisy }) => {
    const [, column] = /^worst difference of "?(.+?)"?, in tolerances/.exec(name) ?? [];
    if (column === undefined || noisy) return [];
    const sizes = files.flatMap(({ values }) => {
      if (Object.hasOwn(values, column)) return Math.abs(values[column]);
      const [least, most] = [values[`minimum of ${column}`], values[`maximum of ${column}`]];
      if (least === undefined || after[0].norm) return [0, Infinity];
      return [Math.abs(least), Math.abs(most), least * most > 0 ? Math.abs(most) : 0];
    });
    const allowed = ({ atol, rtol }: Tolerances, size: number): number =>
      statedFor(column, atol, UNSTATED.atol) +
      statedFor(column, rtol, UNSTATED.rtol) * Math.min(1e150, Math.max(1e-150, size));
    const least = value * Math.min(...sizes.map((size) => allowed(after[0], size) / allowed(before[0], size)));
    return least > 1
      ? { name: `worst difference of ${column}, in old tolerances`, value: least, limit: 'at most 1' }
      : [];
  });
}

/** The most that a column may differ by. A tolerance under another name may mean it too, as one of a whole vector does. */
function mostAllowed({ settings = {} }: RecordedPart, column: string, size: number): number {
  const widest = (given: Tolerances['rtol'], otherwise: number): number => {
    const akin = Object.entries(given ?? {}).filter(([name]) => column.toLowerCase().includes(name.toLowerCase()));
    return Math.max(statedFor(column, given, otherwise), ...akin.map(([, value]) => value));
  };
  const allowed = (entriesOf(settings, 'golden') as Tolerances[]).map(
    ({ atol, rtol, ignore = [], upTo, interpolate, fill, norm }) =>
      upTo || interpolate || fill || norm === 'l2' || ignore.some((name) => column.startsWith(name))
        ? Infinity
        : widest(atol, UNSTATED.atol) + widest(rtol, UNSTATED.rtol) * size,
  );
  // Round-off in single precision is excused too.
  return Math.max(...allowed) + 1e-6 * size + 2 * DEFAULT_FLOOR;
}

/**
 * Only a reason makes a rewritten file an accepted change, so without one the old file is still the limit.
 * The extremes and the rms of a column move by no more than its values do.
 */
function pastOldFiles(old: RecordedPart, now: RecordedPart): Found[] {
  const [runs, newRuns] = [old, now].map(({ settings: { sweep, grid, files } = {} }) =>
    canonicalJson([sweep, grid, files]),
  );
  if (runs !== newRuns) return [];
  return rewritesOf(old, now).flatMap(({ file, reason, largest }) => {
    if (reason !== undefined || !largest) return [];
    const { name, before, after } = largest;
    const column = columnOf(name);
    const values = [old, now].flatMap(({ golden = [] }) => golden.flatMap((state) => Object.entries(state.values)));
    const size = Math.max(...values.map(([key, value]) => (columnOf(key) === column ? Math.abs(value) : 0)));
    // The run's own value is known, or else is within the new tolerance of the new file.
    const own = now.golden?.length === 1 ? now.readings.find((reading) => reading.name === name) : undefined;
    const allowed = mostAllowed(old, column, size) + (own ? 0 : mostAllowed(now, column, size));
    const value = own?.value ?? after;
    return Math.abs(value - before) > allowed
      ? { name, value, limit: `${brief(before, 6)} in ${file}, rewritten without a reason` }
      : [];
  });
}

function foundIn(old: RecordedPart, now: RecordedPart): Found[] {
  if (!hasSettings(old, now)) return pastLimits(loosenedByHand(old, now));
  const [before = {}, after = {}] = [old.settings, now.settings];
  const edited = weakeningsOf(old, now).map(({ setting }) => setting);
  if (edited.length === 0 || before.refute) return [];
  const measures = now.readings.filter(isLimited);
  const bounds = boundsOf(after);
  const ofStudies = loosenedLimits(old, now).filter(([, measure]) => !bounds.some((bound) => bound.owns(measure)));
  return [
    ...(edited.some((setting) => /^(?:order|gci)\b/.test(setting)) ? pastLimits(ofStudies) : []),
    ...(after.exists ? [] : pastBounds(before, bounds, now.readings)),
    ...pastTolerances(old, now, measures),
  ];
}

/** A part that does not pass is reported by its verdict. */
export const breachesOf = (old: RecordedPart, now: RecordedPart): Breach[] =>
  now.verdict === 'pass'
    ? [...foundIn(old, now), ...pastOldFiles(old, now)].map((found) => ({ id: now.id, ...found }))
    : [];
