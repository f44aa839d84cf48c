import { brief } from '../core/format-number.js';
import type { Measure, Outcome } from '../core/results.js';

type MeasureOptions = Pick<Measure, 'noisy' | 'tight'>;

function measure(fields: Omit<Measure, 'margin' | 'holds'>, slack: number, scale: number): Measure {
  // A NaN or an infinity on either side never holds.
  if (!Number.isFinite(slack)) return { ...fields, margin: NaN, holds: false };
  return { ...fields, margin: slack === 0 ? 0 : Math.min(1, slack / (scale || Math.abs(slack))), holds: slack >= 0 };
}

export function atMost(name: string, value: number, limit: number, options?: MeasureOptions): Measure {
  return measure({ name, value, relation: '<=', limit, ...options }, limit - value, Math.abs(limit));
}

export function atLeast(name: string, value: number, limit: number, options?: MeasureOptions): Measure {
  const scale = Math.max(Math.abs(value), Math.abs(limit));
  return measure({ name, value, relation: '>=', limit, ...options }, value - limit, scale);
}

export function within(name: string, value: number, target: number, limit: number, options?: MeasureOptions): Measure {
  return measure(
    { name, value, relation: 'within', target, limit, ...options },
    limit - Math.abs(value - target),
    limit,
  );
}

/** What a measure asks for, such as "at most 0.002". */
export function requirement({ relation, limit, target = 0 }: Measure): string {
  if (relation === '<=' && limit === Infinity) return 'finite';
  if (relation === 'within') return `${brief(target, 7)} ± ${brief(limit)}`;
  return `${relation === '<=' ? 'at most' : 'at least'} ${brief(limit)}`;
}

export type Evidence = Omit<Outcome, 'verdict'>;

/**
 * The verdict that the evidence supports. Its summary should describe success: it is replaced when a hypothesis or a
 * measure does not hold.
 */
export function conclude(evidence: Evidence): Outcome {
  const { hint, ...withoutHint } = evidence;
  const unmet = evidence.hypotheses?.find((hypothesis) => !hypothesis.holds);
  if (unmet)
    return { ...withoutHint, verdict: 'not-applicable', summary: `${unmet.name} is not met: ${unmet.evidence}` };
  if (evidence.measures.length === 0)
    return { ...withoutHint, verdict: 'inconclusive', summary: 'Nothing was measured.' };
  const broken = evidence.measures.filter((entry) => !entry.holds);
  if (broken.length === 0) return { ...withoutHint, verdict: 'pass' };
  const [first] = broken;
  const others = broken.length > 1 ? ` (and ${broken.length - 1} more)` : '';
  const summary = `${first.name} is ${brief(first.value, 7)}, but must be ${requirement(first)}${others}.`;
  return { ...withoutHint, ...(hint && { hint }), verdict: 'fail', summary };
}

/** For a statement expected to be false. The measures say that it is violated; if they do not hold, that is a `fail`. */
export function refute(evidence: Evidence): Outcome {
  const outcome = conclude(evidence);
  return outcome.verdict === 'pass' ? { ...outcome, verdict: 'refuted' } : outcome;
}
