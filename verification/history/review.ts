// What a part demands less than it did: weaker settings, and golden files that were rewritten.
import { changedSettings } from '../check/settings.js';
import { areAlike, implies, linksOf } from '../core/chains.js';
import type { Measure } from '../core/results.js';
import { DEFAULT_SENSITIVITY } from '../judge/change.js';
import { requirement } from '../judge/measure.js';
import type { Quantity } from './quantities.js';
import type { RecordedPart } from './record.js';

export interface Weakening {
  id: string;
  setting: string;
  before: string;
  after: string;
  /** It is `changed` where weaker cannot be told from stronger. */
  change: 'weaker' | 'changed';
}

export interface Rewrite {
  id: string;
  file: string;
  /** Absent if the file has no new stamp, as after an edit by hand. */
  reason?: string;
  /** Among its values and the extremes and rms of its columns, the one that moved most for the size of its column. */
  largest?: { name: string; before: number; after: number };
  /** The columns that it no longer has. */
  lost: string[];
}

function settingText(value: unknown): string {
  if (value === undefined || value === Infinity) return 'none';
  if (Array.isArray(value)) return `[${value.map(settingText).join(', ')}]`;
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(([key, each]) => `${key}: ${settingText(each)}`);
  return `{${entries.join(', ')}}`;
}

export type Limited = Quantity & Pick<Measure, 'relation' | 'limit'>;

export const isLimited = (quantity?: Quantity): quantity is Limited => quantity?.limit !== undefined;

export const limitText = (quantity: Limited): string => requirement(quantity as Measure);

/** The least and the greatest value that pass. */
export function rangeOf({ relation, limit, target = 0 }: Limited): [number, number] {
  if (relation === 'within') return [target - limit, target + limit];
  return relation === '<=' ? [-Infinity, limit] : [limit, Infinity];
}

/** The measures of one name whose new limit admits a value that the old one did not. */
export function loosenedLimits(old: RecordedPart, now: RecordedPart): [Limited, Limited][] {
  const earlier = new Map(old.readings.map((quantity) => [quantity.name, quantity]));
  return now.readings.flatMap((after): [Limited, Limited][] => {
    const before = earlier.get(after.name);
    if (!isLimited(before) || !isLimited(after)) return [];
    const [[low, high], [newLow, newHigh]] = [rangeOf(before), rangeOf(after)];
    const slack = 1e-12 * Math.abs(before.limit);
    return newLow < low - slack || newHigh > high + slack ? [[before, after]] : [];
  });
}

export const hasSettings = (...parts: RecordedPart[]): boolean =>
  parts.every(({ settings = {} }) => Object.keys(settings).length > 0);

/** The measure of a bound such as "drag <= 5.7" changes its name with its limit. */
function raisedBounds(old: RecordedPart, now: RecordedPart): [Limited, Limited][] {
  const [before, after] = [old, now].map(({ readings }) =>
    readings.filter(isLimited).flatMap((measure) => {
      const [link, further] = linksOf(measure.name);
      const isPlain = !further && link.sides?.some(({ factor, rest }) => !rest && factor === measure.limit);
      return isPlain ? { measure, link } : [];
    }),
  );
  return before.flatMap(({ measure, link }): [Limited, Limited][] => {
    const alike = after.filter((other) => areAlike(other.link, link));
    return alike.length === 0 || alike.some((other) => implies(other.link, link)) ? [] : [[measure, alike[0].measure]];
  });
}

/**
 * Of a check that is code, only the limits are known. Some are computed, as the right side of a theorem is, and move
 * with the solver or the seed. A limit that someone wrote has few digits, at least as a share of its target.
 */
export function loosenedByHand(old: RecordedPart, now: RecordedPart): [Limited, Limited][] {
  const isShort = (value: number): boolean => Number(value.toPrecision(4)) === Number(value.toPrecision(12));
  const isWritten = ({ limit, target }: Limited): boolean => isShort(limit) || (!!target && isShort(limit / target));
  // A measure that is named after its inequality has the same one in both runs.
  const named = loosenedLimits(old, now).filter((pair) => pair.every(isWritten) && !/ [<>]=? /.test(pair[0].name));
  return [...named, ...raisedBounds(old, now)];
}

/** Stands for the id where a key belongs to no check. */
const WHOLE_SUITE = '(all checks)';

/** Every part reports a change to the suite's own keys. */
export const withoutRepeats = <T>(findings: T[]): T[] => [
  ...new Map(findings.map((finding) => [JSON.stringify(finding), finding])).values(),
];

export function weakeningsOf(old: RecordedPart, now: RecordedPart): Weakening[] {
  const { id } = now;
  if (!hasSettings(old, now))
    return loosenedByHand(old, now).map(([before, after]) => ({
      id,
      setting: `limit of ${after.name}`,
      before: limitText(before),
      after: limitText(after),
      change: (before.target ?? after.target) === (after.target ?? before.target) ? 'weaker' : 'changed',
    }));
  const measured = (): string[] => old.readings.map(({ name }) => name);
  return changedSettings(old.settings ?? {}, now.settings ?? {}, measured).map(({ path, before, after, change }) => ({
    id: path[0] === 'setup' ? WHOLE_SUITE : id,
    setting: path.join('.'),
    before: settingText(before),
    after: settingText(after),
    change,
  }));
}

export const columnOf = (name: string): string => name.replace(/^(?:rms|minimum|maximum) of /, '');

export function rewritesOf({ golden: earlier = [] }: RecordedPart, { id, golden = [] }: RecordedPart): Rewrite[] {
  return golden.flatMap(({ file, digest, updated, reason, values }) => {
    const isOnly = earlier.length === 1 && golden.length === 1;
    const old = earlier.find((state) => state.file === file || isOnly);
    if (!old || old.digest === digest) return [];
    const names = Object.keys(old.values).filter((name) => !name.startsWith('central row of '));
    const scales = new Map<string, number>();
    for (const name of names)
      scales.set(columnOf(name), Math.max(scales.get(columnOf(name)) ?? 0, Math.abs(old.values[name])));
    const size = (name: string): number =>
      Math.abs(values[name] - old.values[name]) / Math.max(scales.get(columnOf(name)) ?? 0, DEFAULT_SENSITIVITY.floor);
    const [name] = names.filter((each) => size(each) > 0).sort((a, b) => size(b) - size(a));
    const kept = new Set(Object.keys(values).map(columnOf));
    return {
      id,
      file,
      ...(reason && (updated !== old.updated || reason !== old.reason) && { reason }),
      ...(name && { largest: { name, before: old.values[name], after: values[name] } }),
      lost: [...new Set(names.map(columnOf))].filter((column) => !kept.has(column)),
    };
  });
}
