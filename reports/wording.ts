// Phrases that several reports share. They describe verdicts, and never decide one.
import { brief } from '../verification/core/format-number.js';
import type {
  CheckResult,
  Measure,
  PartResult,
  Provenance,
  Results,
  Table,
  Verdict,
} from '../verification/core/results.js';

/** Each verdict has a sign and a word, so none is told by colour alone. */
export const VERDICT_WORDS: Record<Verdict, { sign: string; word: string }> = {
  fail: { sign: '✗', word: 'fail' },
  inconclusive: { sign: '?', word: 'inconclusive' },
  refuted: { sign: '≠', word: 'refuted' },
  pass: { sign: '✓', word: 'pass' },
  'not-applicable': { sign: '–', word: 'not applicable' },
};

export const verdictText = (verdict: Verdict): string =>
  `${VERDICT_WORDS[verdict].sign} ${VERDICT_WORDS[verdict].word}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const needsAttention = ({ verdict }: { verdict: Verdict }): boolean =>
  verdict === 'fail' || verdict === 'inconclusive';

/** The parts that keep a run from passing, failures first. */
export function problems({ checks }: Results): PartResult[] {
  const parts = checks.flatMap((check) => check.parts).filter(needsAttention);
  return parts.sort((a, b) => Number(b.verdict === 'fail') - Number(a.verdict === 'fail'));
}

/** Every warning, with its part. */
export function warningsOf({ checks }: Results): { id: string; warning: string }[] {
  return checks.flatMap(({ parts }) =>
    parts.flatMap(({ id, warnings = [] }) => warnings.map((warning) => ({ id, warning }))),
  );
}

export function headline({ verdict, checks, incomplete = [] }: Results): string {
  const having = (wanted: Verdict): number => checks.filter((check) => check.verdict === wanted).length;
  const share = (wanted: Verdict): string => `${having(wanted)} of ${counted(checks.length, 'check')}`;
  if (having('fail') > 0) return `${share('fail')} failed`;
  if (incomplete.length > 0) return `Incomplete run: ${counted(incomplete.length, 'part')} did not finish`;
  if (checks.length === 0) return 'No check ran';
  if (verdict === 'not-applicable') return 'No check applied';
  if (needsAttention({ verdict })) return `${share('inconclusive')} could not be decided`;
  if (having('pass') === checks.length)
    return checks.length > 1 ? `All ${checks.length} checks passed` : '1 check passed';
  const others = [
    having('refuted') > 0 && `${having('refuted')} refuted as expected`,
    having('not-applicable') > 0 && `${having('not-applicable')} did not apply`,
  ];
  return [`${counted(having('pass'), 'check')} passed`, ...others].filter(Boolean).join(', ');
}

/** A margin is never rounded to 0% or 100% unless it is that. */
export function percent(margin: number, decimals = 0): string {
  if (!Number.isFinite(margin)) return 'none';
  if (margin >= 1 - 0.005 / 10 ** decimals && margin < 1) return `>${100 - 10 ** -decimals}%`;
  if (margin < -9.99) return '<−999%';
  return `${Math.abs(margin) < 0.1 ? brief(100 * margin, 2) : (100 * margin).toFixed(decimals)}%`.replace(/^-/, '−');
}

/** Enough digits to tell the value from its limit, and to see where it lies in its tolerance. */
export function measuredValue({ value, limit, relation }: Measure): string {
  if (!Number.isFinite(value)) return String(value ?? NaN);
  const resolution = relation === 'within' ? limit / 10 : Math.abs(value - limit);
  const needed = resolution > 0 && value !== 0 ? Math.ceil(Math.log10(Math.abs(value) / resolution)) + 1 : 0;
  return brief(value, Math.max(4, Math.min(15, needed)));
}

/** What stands in place of a margin that means nothing: of a count of mismatches, or of a bound that is meant to be approached. */
export function marginWord({ limit, margin, tight, holds }: Measure): string | undefined {
  if (limit === 0 && margin === 0) return 'exact';
  return tight && holds && margin < 0.1 ? 'tight by design' : undefined;
}

export const marginText = (measure: Measure): string => marginWord(measure) ?? percent(measure.margin);

/** The measure nearest to its limit, or farthest past it. */
export function tightest(parts: PartResult[]): Measure | undefined {
  const margin = (measure: Measure): number => {
    if (marginWord(measure)) return 2;
    return Number.isFinite(measure.margin) ? measure.margin : -Number.MAX_VALUE;
  };
  const judged = parts.filter((part) => part.verdict !== 'not-applicable');
  return judged.flatMap((part) => part.measures).sort((a, b) => margin(a) - margin(b))[0];
}

export function duration(seconds: number): string {
  if (seconds >= 120) return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
  return `${seconds.toFixed(seconds < 10 ? 2 : 0)} s`;
}

export const secondsOf = (check: CheckResult): number => check.parts.reduce((sum, part) => sum + part.seconds, 0);

/** What was run, as names and values. */
export function runFacts(provenance: Provenance): [name: string, value: string][] {
  const { version, commit, dirty, suite, seed, full, only, shard, startedAt, seconds, node, platform } = provenance;
  const facts: [string, string | false | undefined][] = [
    ['Suite', `${suite?.path ?? 'built-in checks'}${full ? ', full' : ''}`],
    ['Set', provenance.set?.join(', ')],
    ['Only', only?.join(', ')],
    ['Shard', shard && `${shard.index} of ${shard.count}`],
    ['Commit', commit && `${commit.slice(0, 10)}${dirty ? ' with uncommitted changes' : ''}`],
    ['Seed', String(seed)],
    ['Started', startedAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC')],
    ['Took', duration(seconds)],
    ['With', `nudgecheck ${version}, Node ${node}, ${platform}`],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}

/** The first rows of a table that is too long to read. Its title says so. */
export function excerpt(table: Table, most: number): Table {
  if (table.rows.length <= most) return table;
  const title = `${table.title} (the first ${most} of ${table.rows.length} rows; the CSV file has all)`;
  return { ...table, title, rows: table.rows.slice(0, most) };
}
