// The settings of a check as results.json keeps them, and how two versions of them compare. Which way a key weakens
// a check is declared beside the key (core/options.ts).
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { linksOf } from '../core/chains.js';
import { type Laxity, TRAITS, type Traits } from '../core/options.js';
import { canonicalJson } from '../runner/pool.js';
import { JUDGES } from './judges/index.js';
import { runSchema } from './run-schema.js';
import type { CheckSpec } from './schema.js';

export type Settings = Record<string, unknown>;

export interface SettingChange {
  /** The keys that lead to it. */
  path: string[];
  before: unknown;
  after: unknown;
  change: NonNullable<Laxity>;
}

const isRecord = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf = (value: unknown): unknown[] => [value ?? []].flat();
const same = (a: unknown, b: unknown): boolean => canonicalJson([a]) === canonicalJson([b]);

/** Absolute paths are those of one machine, so they lose their folders. A pattern such as sed's /error/d is no path. */
function portable(text: string, folder: string, isCommand: boolean): string {
  // In a formula, a slash after a blank divides.
  const folders = isCommand ? /(?<=^|[=:\s'"])(\/[^\s/:]+\/)(?:[^\s/:]+\/)*/g : /^(\/[^/]+\/)(?:[^/]+\/)*/g;
  return text.replaceAll(`${folder}/`, '{suite}/').replace(folders, (path, top) => (existsSync(top) ? '…/' : path));
}

/** A text under `env` may be a secret, so only its digest is kept. */
function concealed(env: NonNullable<CheckSpec['env']>, folder: string): Settings {
  const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);
  const kept = (text: string): string =>
    /^(?:[-+]?[\d.]{1,8}(?:e[-+]?\d+)?|true|false)$/i.test(text)
      ? text
      : `digest ${digest(portable(text, folder, true))}`;
  return Object.fromEntries(Object.entries(env).map(([name, value]) => [name, kept(String(value))]));
}

export function settingsOf(spec: CheckSpec & { setup?: string[] }, folder: string): Settings {
  const kept = Object.entries({ ...spec, id: undefined, env: spec.env && concealed(spec.env, folder) }).flatMap(
    ([key, value]) => {
      if (value === undefined || TRAITS.get(runSchema.shape[key as 'title'] ?? runSchema)?.weaker === 'never')
        return [];
      const revive = (_key: string, each: unknown): unknown =>
        typeof each === 'string' ? portable(each, folder, key === 'command' || key === 'setup') : each;
      return [[key, JSON.parse(JSON.stringify(value), revive)]];
    },
  );
  return Object.fromEntries(kept);
}

function laxityOf({ weaker }: Traits, before: unknown, after: unknown, old: Settings, now: Settings): Laxity {
  if (weaker === 'never' || same(before, after)) return undefined;
  if (typeof weaker === 'function') return weaker(before as never, after as never, old as never, now as never);
  if (weaker === 'more' || weaker === 'fewer') {
    const [less, more] = (weaker === 'more' ? [before, after] : [after, before]).map(
      (list) => new Set(listOf(list).map((entry) => canonicalJson([entry]))),
    );
    const within = (a: Set<string>, b: Set<string>): boolean => [...a].every((entry) => b.has(entry));
    // A list that is new varies what was fixed before, at a value that is not known.
    if (weaker === 'fewer' && before === undefined) return 'changed';
    return within(more, less) ? undefined : within(less, more) ? 'weaker' : 'changed';
  }
  const rise = Number(after) - Number(before);
  if (!weaker || Number.isNaN(rise)) return 'changed';
  // A default that is computed, such as 3/10, may round otherwise than its spelling.
  if (Math.abs(rise) < 1e-14 * Math.abs(Number(before))) return undefined;
  return rise > 0 === (weaker === 'larger') ? 'weaker' : undefined;
}

/** The object or record that a key may hold, if any. */
function containerOf(type: unknown): z.ZodObject | z.ZodRecord | undefined {
  if (type instanceof z.ZodOptional) return containerOf(type.unwrap());
  if (type instanceof z.ZodUnion) return type.options.map(containerOf).find(Boolean);
  return type instanceof z.ZodObject || type instanceof z.ZodRecord ? type : undefined;
}

/** Key by key. A key that the schema lacks, as one of a later version, has no direction. */
function changesIn(type: unknown, old: Settings, now: Settings, path: string[], inherited?: Traits): SettingChange[] {
  const container = containerOf(type);
  return Object.keys({ ...old, ...now }).flatMap((key): SettingChange[] => {
    const own = container instanceof z.ZodRecord ? container.valueType : container?.shape[key];
    const traits = (own instanceof z.ZodType && (TRAITS.get(own) as Traits)) || inherited || {};
    const isFlag = own instanceof z.ZodOptional && own.unwrap() instanceof z.ZodBoolean;
    const { otherwise = isFlag ? false : undefined } = traits;
    const [before, after] = [old, now].map(
      (settings) => settings[key] ?? (typeof otherwise === 'function' ? otherwise(settings as never) : otherwise),
    );
    // A higher order has a wider default tolerance, which nobody widened.
    if (old[key] === undefined && now[key] === undefined) return [];
    const inner = containerOf(own);
    const isRecordByName = inner instanceof z.ZodRecord && [before, after].every((each) => isRecord(each ?? {}));
    if (typeof traits.weaker !== 'function' && (isRecordByName || (isRecord(before) && isRecord(after))))
      return changesIn(inner, (before ?? {}) as Settings, (after ?? {}) as Settings, [...path, key], traits);
    const change = laxityOf(traits, before, after, old, now);
    return change ? [{ path: [...path, key], before, after, change }] : [];
  });
}

/** Each link of a chain counts as a bound of its own, so that a chain may be split or joined. */
export function entriesOf(settings: Settings, judge: string): Settings[] {
  return listOf(settings[judge]).flatMap((given): Settings[] => {
    const entry = isRecord(given) ? given : { holds: given };
    return judge === 'bound' ? linksOf(String(entry.holds)).map(({ text }) => ({ ...entry, holds: text })) : [entry];
  });
}

/** An old entry is kept if any new one asks as much. If none does, the nearest new one is taken for its successor. */
function judgeChanges(judge: string, options: unknown, old: Settings[], now: Settings[]): SettingChange[] {
  const table = old.map((entry) => now.map((other) => changesIn(options, entry, other, [judge])));
  const free = new Set([...now.keys()].filter((k) => !table.some((row) => row[k].length === 0)));
  const distance = (changes: SettingChange[]): number =>
    changes.reduce((sum, { change }) => sum + (change === 'weaker' ? 1 : 10), 0);
  const lost = [...old.keys()].filter((k) => table[k].every((changes) => changes.length > 0));
  const pairs = lost.flatMap((k) => [...free].map((j) => ({ k, j, changes: table[k][j] })));
  const successors = new Map<number, SettingChange[]>();
  for (const { k, j, changes } of pairs.sort((a, b) => distance(a.changes) - distance(b.changes)))
    if (!successors.has(k) && free.delete(j)) successors.set(k, changes);
  return lost.flatMap((k) => {
    const { of, file, holds } = old[k];
    const subject = old.length > 1 && (of ?? file ?? holds);
    const named = successors.get(k)?.map(({ path: [, ...keys], ...found }) => ({
      ...found,
      path: keys[0] === 'holds' ? [judge] : [subject ? `${judge} (${subject})` : judge, ...keys],
    }));
    return named ?? { path: [judge], before: holds ?? old[k], after: undefined, change: 'weaker' };
  });
}

function oneWay(old: Settings, now: Settings): SettingChange[] {
  const judged = Object.entries(JUDGES).flatMap(([judge, { options }]) =>
    judgeChanges(judge, options, entriesOf(old, judge), entriesOf(now, judge)),
  );
  const runs = changesIn(runSchema, old, now, []).filter(({ path }) => !Object.hasOwn(JUDGES, path[0]));
  return [...judged, ...runs];
}

function changedKeys(old: Settings, now: Settings): SettingChange[] {
  const found = oneWay(old, now);
  if (!old.refute || !now.refute) return found;
  // A statement that is expected to be false is easier to refute when it says more, so neither direction is safe.
  const known = new Set(found.map(({ path }) => path.join()));
  const backwards = oneWay(now, old).filter(({ path }) => !known.has(path.join()));
  const turned = backwards.map((each) => ({ ...each, before: each.after, after: each.before }));
  return [...found, ...turned].map((each) => ({ ...each, change: 'changed' }));
}

/** Without what is recorded beside them: the digests of files, and the settings under --full. */
export const keysOf = (settings: Settings): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => key !== 'contents' && key !== 'full'));

/** What is weaker than before, or may be. `measured` names the old run's numbers, whose columns no key need name. */
export function changedSettings(old: Settings, now: Settings, measured: () => string[]): SettingChange[] {
  if (JSON.stringify(old) === JSON.stringify(now)) return [];
  const names = measured();
  const compare = (...sides: Settings[]): SettingChange[] =>
    changedKeys({ ...keysOf(sides[0]), names }, { ...keysOf(sides[1]), names });
  const own = compare(old, now);
  const [oldFull, full] = [old, now].map((each) => (isRecord(each.full) ? each.full : each));
  const underFull = compare(oldFull, full)
    .filter((found) => !own.some((other) => same(found, other)))
    .map((found) => ({ ...found, path: ['full', ...found.path] }));
  const [before, after] = [old, now].map(({ contents }) => (isRecord(contents) ? contents : {}));
  const edited = Object.keys(before)
    .filter((file) => Object.hasOwn(after, file) && before[file] !== after[file])
    .map((file): SettingChange => ({
      path: [`content of ${file}`],
      before: `digest ${before[file]}`,
      after: `digest ${after[file]}`,
      change: 'changed',
    }));
  return [...own, ...edited, ...underFull];
}
