import { hasMoved, isFailing, isRegression, type Sensitivity, type CheckStatus } from '../judge/change.js';
import { isUnder } from '../core/names.js';
import { firstVerdict, type Provenance, type Results } from '../core/results.js';
import { type Breach, breachesOf } from './breaches.js';
import { type Quantity, quantitiesOf } from './quantities.js';
import type { RecordedPart } from './record.js';
import { type Rewrite, rewritesOf, type Weakening, weakeningsOf, withoutRepeats } from './review.js';

/** What is compared of a run, which may come from a results file or from a commit. */
export interface Version {
  provenance: Partial<Provenance>;
  parts: RecordedPart[];
  incomplete?: string[];
  /** What limits the comparison, in sentences. */
  notes?: string[];
  /** Parts whose values are missing, or may not be this version's own. A note says why. */
  doubtful?: string[];
}

export const versionOf = ({ provenance, checks, incomplete }: Results): Version => ({
  provenance,
  parts: checks.flatMap(({ parts }) => parts).map((part) => ({ ...part, readings: quantitiesOf(part) })),
  incomplete,
});

export interface VerdictChange {
  /** A part, or a whole check that was added or is gone. */
  id: string;
  before: CheckStatus;
  after: CheckStatus;
  regression: boolean;
  summary?: string;
}

export interface NumberChange {
  id: string;
  name: string;
  before: number;
  after: number;
}

export interface Diff {
  regression: boolean;
  before: Version['provenance'];
  after: Version['provenance'];
  weakened: Weakening[];
  /** New values that only a weakened check lets pass. Each is a regression. */
  breaches: Breach[];
  rewritten: Rewrite[];
  /** Parts whose settings and golden files one of the runs does not record. */
  unreviewed: string[];
  notes: string[];
  /** Parts whose values one side lacks, or may have from another version's solver. */
  uncompared: string[];
  verdicts: VerdictChange[];
  added: VerdictChange[];
  gone: VerdictChange[];
  /** The largest relative move comes first. */
  moved: NumberChange[];
  /** Margins. The largest loss comes first. */
  shrunk: NumberChange[];
  /** Numbers that a part no longer gives. */
  unmeasured: { id: string; name: string }[];
  stillFailing: string[];
  /** Parts that the new run did not finish. They count as a regression, since nothing is known of them. */
  incomplete: string[];
  /** How many numbers both runs have, noisy ones aside. */
  compared: number;
}

/** A margin has shrunk when it has lost this share of the whole allowance. */
const MARGIN_RESOLUTION = 1e-3;

type Pair<T> = [before: T | undefined, after: T | undefined];

function pairUp<T>(before: T[], after: T[], key: (entry: T) => string): [string, Pair<T>][] {
  const pairs = new Map<string, Pair<T>>(before.map((entry) => [key(entry), [entry, undefined]]));
  for (const entry of after) pairs.set(key(entry), [pairs.get(key(entry))?.[0], entry]);
  return [...pairs];
}

/** Of one part, or of all the parts of a check. */
function verdictChange(id: string, old: RecordedPart[], now: RecordedPart[]): VerdictChange {
  const [before, after] = [old, now].map((parts): CheckStatus =>
    parts.length > 0 ? firstVerdict(parts.map(({ verdict }) => verdict)) : 'absent',
  );
  const summary = now.find(({ verdict }) => verdict === after)?.summary;
  return { id, before, after, regression: isRegression(before, after), ...(summary && { summary }) };
}

function checksOf({ parts }: Version): [id: string, parts: RecordedPart[]][] {
  const checks = new Map<string, RecordedPart[]>();
  for (const part of parts) {
    const [id] = part.id.split('/');
    checks.set(id, [...(checks.get(id) ?? []), part]);
  }
  return [...checks];
}

/** A change to or from NaN ranks above any other. */
const largestFirst = (changes: NumberChange[], size: (change: NumberChange) => number): NumberChange[] =>
  changes.sort((a, b) => (size(b) || Number.MAX_VALUE) - (size(a) || Number.MAX_VALUE));

function compareNumbers(
  parts: [RecordedPart, RecordedPart][],
  sensitivity: Sensitivity,
): Pick<Diff, 'moved' | 'shrunk' | 'unmeasured' | 'compared'> {
  const moved: NumberChange[] = [];
  const shrunk: NumberChange[] = [];
  const unmeasured = [];
  let compared = 0;
  for (const [oldPart, part] of parts) {
    const { id } = part;
    for (const [name, [old, now]] of pairUp<Quantity>(oldPart.readings, part.readings, (entry) => entry.name)) {
      if (!now && oldPart.verdict === part.verdict) unmeasured.push({ id, name });
      if (!old || !now || (old.noisy && now.noisy)) continue;
      compared++;
      if (hasMoved(old.value, now.value, sensitivity)) moved.push({ id, name, before: old.value, after: now.value });
      if (old.margin !== undefined && now.margin !== undefined && old.margin - now.margin > MARGIN_RESOLUTION)
        shrunk.push({ id, name, before: old.margin, after: now.margin });
    }
  }
  return {
    moved: largestFirst(moved, ({ before, after }) => Math.abs(after / before - 1)),
    shrunk: largestFirst(shrunk, ({ before, after }) => before - after),
    unmeasured,
    compared,
  };
}

/** With `strict`, a number that moved or went missing, a weakened check or a rewritten golden file is a regression too. */
export function diffVersions(before: Version, after: Version, options: Sensitivity & { strict?: boolean }): Diff {
  const { incomplete = [] } = after;
  const unfinished = (id: string): boolean => incomplete.some((part) => isUnder(part, id));
  const changes: VerdictChange[] = [];
  const shared: [RecordedPart, RecordedPart][] = [];
  for (const [checkId, [oldCheck, check]] of pairUp(checksOf(before), checksOf(after), ([id]) => id)) {
    if (!oldCheck || !check) changes.push(verdictChange(checkId, oldCheck?.[1] ?? [], check?.[1] ?? []));
    else
      for (const [id, [old, now]] of pairUp(oldCheck[1], check[1], (part) => part.id)) {
        if (old?.verdict !== now?.verdict) changes.push(verdictChange(id, old ? [old] : [], now ? [now] : []));
        if (old && now) shared.push([old, now]);
      }
  }
  const numbers = compareNumbers(shared, options);
  const weakened = withoutRepeats(shared.flatMap(([old, now]) => weakeningsOf(old, now)));
  const breaches = shared.flatMap(([old, now]) => breachesOf(old, now));
  const rewritten = shared.flatMap(([old, now]) => rewritesOf(old, now));
  const any = (...lists: unknown[][]): boolean => lists.some((list) => list.length > 0);
  return {
    regression:
      changes.some((change) => change.regression) ||
      any(incomplete, breaches) ||
      (!!options.strict && any(numbers.moved, numbers.unmeasured, weakened, rewritten)),
    before: before.provenance,
    after: after.provenance,
    weakened,
    breaches,
    rewritten,
    unreviewed: shared.filter(([old, now]) => !old.settings || !now.settings).map(([{ id }]) => id),
    notes: [...(before.notes ?? []), ...(after.notes ?? [])],
    uncompared: [...new Set([before, after].flatMap(({ doubtful = [] }) => doubtful))],
    verdicts: changes.filter((change) => change.before !== 'absent' && change.after !== 'absent'),
    added: changes.filter((change) => change.before === 'absent'),
    gone: changes.filter((change) => change.after === 'absent' && !unfinished(change.id)),
    ...numbers,
    stillFailing: shared
      .filter(([old, now]) => old.verdict === now.verdict && isFailing(now.verdict))
      .map(([{ id }]) => id),
    incomplete,
  };
}
