import type { CheckResult, Claim, PartResult, Provenance, Results } from '../core/results.js';
import { firstVerdict, RESULTS_FORMAT_VERSION } from '../core/results.js';
import { repeatCommand } from './repeat.js';

/** Leaves out what a check has beyond its claim, such as code. */
function claimOf({ id, title, claim, formula, statements, finding }: Claim): Claim {
  return {
    id,
    title,
    claim,
    ...(formula && { formula }),
    ...(statements && { statements }),
    ...(finding && { finding }),
  };
}

/**
 * The record of a run, in the order of its plan. What is planned but not finished makes its check and the run
 * inconclusive at best. A part may lack its claim only if it is not finished.
 */
export function assemble(
  plan: { id: string; check?: Claim }[],
  finished: PartResult[],
  provenance: Provenance,
): Results {
  const byId = new Map(finished.map((part) => [part.id, part]));
  const incomplete = plan.map(({ id }) => id).filter((id) => !byId.has(id));
  const run = { suite: provenance.suite?.path, set: provenance.set, seed: provenance.seed, full: provenance.full };
  const checks = new Map<string, CheckResult>();
  for (const { id, check } of plan) {
    const part = byId.get(id);
    if (!part || !check) continue;
    const unfinished = incomplete.some((other) => other.startsWith(`${check.id}/`));
    const parts = [...(checks.get(check.id)?.parts ?? []), part];
    const verdict = firstVerdict([
      ...parts.map((entry) => entry.verdict),
      unfinished ? 'inconclusive' : 'not-applicable',
    ]);
    checks.set(check.id, { ...claimOf(check), verdict, command: repeatCommand(check.id, run), parts });
  }
  const verdicts = [...checks.values()].map(({ verdict }) => (verdict === 'refuted' ? 'pass' : verdict));
  return {
    formatVersion: RESULTS_FORMAT_VERSION,
    provenance,
    verdict: firstVerdict(incomplete.length > 0 ? [...verdicts, 'inconclusive'] : verdicts),
    ...(incomplete.length > 0 && { incomplete }),
    checks: [...checks.values()],
  };
}

/** A shard may have nothing that applies: `merge` judges the whole. */
export function exitCode({ verdict, provenance }: Results): 0 | 1 {
  return verdict === 'pass' || (verdict === 'not-applicable' && provenance.shard) ? 0 : 1;
}
