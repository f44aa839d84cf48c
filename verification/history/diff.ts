import { hasMoved, isFailing, isRegression, type Sensitivity, type CheckStatus } from '../judge/change.js';
import { isUnder } from '../core/names.js';
import type { CheckResult, PartResult, Provenance, Results } from '../core/results.js';
import { type Quantity, quantitiesOf } from './quantities.js';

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
  before: Provenance;
  after: Provenance;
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

function verdictChange(id: string, [old, now]: Pair<CheckResult | PartResult>): VerdictChange {
  const before = old?.verdict ?? 'absent';
  const after = now?.verdict ?? 'absent';
  const part = now && 'parts' in now ? now.parts.find(({ verdict }) => verdict === after) : now;
  return { id, before, after, regression: isRegression(before, after), ...(part && { summary: part.summary }) };
}

/** A change to or from NaN ranks above any other. */
const largestFirst = (changes: NumberChange[], size: (change: NumberChange) => number): NumberChange[] =>
  changes.sort((a, b) => (size(b) || Number.MAX_VALUE) - (size(a) || Number.MAX_VALUE));

function compareNumbers(
  parts: [PartResult, PartResult][],
  sensitivity: Sensitivity,
): Pick<Diff, 'moved' | 'shrunk' | 'unmeasured' | 'compared'> {
  const moved: NumberChange[] = [];
  const shrunk: NumberChange[] = [];
  const unmeasured = [];
  let compared = 0;
  for (const [oldPart, part] of parts) {
    const { id } = part;
    for (const [name, [old, now]] of pairUp<Quantity>(
      quantitiesOf(oldPart),
      quantitiesOf(part),
      (entry) => entry.name,
    )) {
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

/** With `strict`, a number that moved or went missing is a regression too. */
export function diffResults(before: Results, after: Results, options: Sensitivity & { strict?: boolean }): Diff {
  const { incomplete = [] } = after;
  const unfinished = (id: string): boolean => incomplete.some((part) => isUnder(part, id));
  const changes: VerdictChange[] = [];
  const shared: [PartResult, PartResult][] = [];
  for (const [checkId, [oldCheck, check]] of pairUp(before.checks, after.checks, ({ id }) => id)) {
    if (!oldCheck || !check) changes.push(verdictChange(checkId, [oldCheck, check]));
    else
      for (const [id, [old, now]] of pairUp(oldCheck.parts, check.parts, (part) => part.id)) {
        if (old?.verdict !== now?.verdict) changes.push(verdictChange(id, [old, now]));
        if (old && now) shared.push([old, now]);
      }
  }
  const numbers = compareNumbers(shared, options);
  const anyMove = numbers.moved.length + numbers.unmeasured.length > 0;
  return {
    regression: changes.some((change) => change.regression) || incomplete.length > 0 || (!!options.strict && anyMove),
    before: before.provenance,
    after: after.provenance,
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
