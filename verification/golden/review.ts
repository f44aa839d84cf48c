// What `golden status` shows and `golden update` does.
import { basename, dirname } from 'node:path';
import { InputError } from '../core/errors.js';
import { compareOutcome } from '../compare/compare.js';
import { hasCaveat } from '../compare/outcome.js';
import type { Outcome } from '../core/results.js';
import { withLocks } from '../runner/lock.js';
import { planParts } from '../runner/plan.js';
import { runParts, type RunContext, type RunOptions } from '../runner/run.js';
import type { Session } from '../runner/session.js';
import type { Stamp } from './format.js';
import { isGoldenPart, judgeCandidate, type Candidate, type Examination } from './part.js';
import { revised, type Revision } from './revise.js';
import { realPath, type GoldenFile } from './store.js';

export interface Review {
  id: string;
  file: GoldenFile;
  state: 'current' | 'new' | 'changed' | 'refused';
  /** What differs, what a pass excused or left out, or why the change is refused. */
  outcome?: Pick<Outcome, 'summary' | 'tables' | 'details'>;
  /** The file's next content, if it is new or changed. */
  next?: Revision;
  /** What the reader left out of the result, and so of the file. */
  notes?: string[];
}

export function allGoldenFiles({ subject }: Session): GoldenFile[] {
  return planParts(subject.checks, true).flatMap(({ part }) => (isGoldenPart(part) ? part.goldenFiles : []));
}

function review(id: string, candidate: Candidate, judged: Outcome[], references: Set<string>, stamp: Stamp): Review {
  const { file, stored } = candidate;
  const refused = (summary: string): Review => ({ id, file, state: 'refused', outcome: { summary } });
  try {
    const objection = judged.find(({ verdict }) => verdict !== 'pass');
    if (objection) return refused(`Its check does not pass: ${objection.summary}`);
    const { outcome } = judgeCandidate(candidate);
    if (outcome.verdict === 'pass') {
      const { summary } = outcome;
      return { id, file, state: 'current', ...(hasCaveat(outcome) && { outcome: { summary } }) };
    }
    if (references.has(realPath(file.path)))
      return refused(`It is a reference, which is never rewritten: ${outcome.summary}`);
    return {
      id,
      file,
      state: 'data' in stored ? 'changed' : 'new',
      outcome,
      next: revised(candidate, stamp),
      notes: candidate.actual.notes,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refused(error.message);
  }
}

/** Checks that share a file must all accept its next content. */
function refuseDisagreements(reviews: Review[], candidates: Map<Review, Candidate>): Review[] {
  return reviews.map((mine) => {
    const sharing = reviews.filter(({ file }) => realPath(file.path) === realPath(mine.file.path));
    const next = sharing.find((other) => other.next)?.next;
    if (!mine.next || !next || sharing.length === 1) return mine;
    const objector = sharing.find((other) => {
      const candidate = other.state !== 'refused' && candidates.get(other);
      return !candidate || compareOutcome(candidate.actual, next.read(), other.file.tolerances).verdict !== 'pass';
    });
    if (!objector) return { ...mine, next };
    const summary = `The checks ${sharing.map(({ id }) => id).join(', ')} share it, and do not agree on its values.`;
    return { id: mine.id, file: mine.file, state: 'refused', outcome: { summary } };
  });
}

/** Runs the parts that have golden data, and says what would become of each file. It writes nothing. */
export async function reviewGolden(
  session: Session,
  options: Partial<RunOptions> & { reason?: string },
): Promise<Review[]> {
  const examined = new Map<string, Examination>();
  const plan = session.plan.flatMap(({ id, check, part }) => {
    if (!isGoldenPart(part)) return [];
    const run = async (context: RunContext): Promise<Outcome> => {
      examined.set(id, await part.examine(context));
      return { verdict: 'pass', summary: '', measures: [] };
    };
    return [{ id, check, part: { ...part, run } }];
  });
  const results = await runParts(plan, { ...session, ...options });

  const references = new Set(
    allGoldenFiles(session).flatMap(({ kind, path }) => (kind === 'reference' ? realPath(path) : [])),
  );
  const { version, commit, dirty, startedAt } = session.provenance;
  const facts = {
    updated: startedAt,
    nudgecheck: version,
    commit: commit && commit + (dirty ? ' with changes' : ''),
    reason: options.reason,
  };
  const candidates = new Map<Review, Candidate>();
  const reviews = plan.flatMap(({ id, part }): Review[] => {
    const examination = examined.get(id);
    const outcome = results.find((result) => result.id === id) ?? { summary: 'The run was interrupted.' };
    if (!examination) return part.goldenFiles.map((file) => ({ id, file, state: 'refused', outcome }));
    return examination.candidates.map((candidate) => {
      const entry = review(id, candidate, examination.judged, references, { check: id, ...facts });
      candidates.set(entry, candidate);
      return entry;
    });
  });
  return refuseDisagreements(reviews, candidates);
}

/** Updates of the same files take turns, since each removes the pieces of the one before. */
export function acceptGolden(reviews: Review[], signal?: AbortSignal): Promise<void> {
  const changes = reviews.flatMap(({ file, next }) => (next ? { path: realPath(file.path), next } : []));
  const locks = changes.map(({ path }) => ({ folder: dirname(path), name: basename(path) }));
  return withLocks(locks, () => changes.forEach(({ path, next }) => next.write(path)), signal);
}
