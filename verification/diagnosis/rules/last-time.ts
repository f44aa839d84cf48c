// Where only the last time is saved, the other rules must guess ∂ₜe. This checks them against the replayed mistakes.
import { norm } from '../../core/sums.js';
import type { Evidence } from '../evidence.js';
import { fit } from '../factors.js';
import type { Interior } from '../interior.js';
import { FEWEST_IN_SERIES } from '../jets.js';
import { replay, type Replayed } from '../replay.js';
import { changeText, percent } from '../wording.js';
import { type Finding, undecided } from './rule.js';

/** A mistake may leave this share of the error, and this multiple of its noise. Smooth errors are alike to about 0.15. */
const FITS = 0.05;
const NOISE_LEFT = 2;
/** One that leaves more, but under this share, only casts doubt on a cause that leaves this many times as much. */
const ROUGH_FIT = 0.2;
const WORSE = 1.5;
/** The best of any other cause must leave this many times more, and this share besides, which the modes cannot resolve. */
const DECISIVE = 2;
const UNRESOLVED = 0.02;
/** A single change to the equation that leaves under this share of the residual owes nothing to the guess. */
const CLOSE_FIT = 0.03;

const ADVICE: Partial<Record<Finding['cause'], string>> = {
  initial: 'Look at the initial condition: its formula, and the time and places at which it is taken.',
  term: 'Look at the sign and the constants where the code forms it.',
  'extra-term': 'Look for a term that is left over from another problem, or on by default.',
  boundary: 'Look at the condition there, and at how it is imposed.',
  time: 'Look at the time level at which the code takes each part, at the weights of its scheme, and at the first step.',
  scheme: 'Look for a low-order ingredient, such as upwinding, or a coefficient taken at the wrong place.',
};

function textOf({ suspect, subject, amplitudes }: Replayed): string {
  return suspect ? changeText({ chosen: [0], changes: amplitudes }, [suspect]) : subject;
}

/** An extra term that the named coefficients span, as Δu for swapped Lamé constants, or two rates do, is a factor on those. */
function causeOf({ cause, suspect }: Replayed, { suspects, limit: { columns } }: Interior): Finding['cause'] {
  if (cause !== 'extra-term' || !suspect) return cause;
  const [named, whole] = ['named', 'whole'].map((kind) =>
    [...suspects.keys()].filter((k) => suspects[k].kind === kind),
  );
  const rates = whole.filter((k) => /\bdt\(/.test(suspects[k].subject));
  const pairs = rates.flatMap((one, k) => rates.slice(k + 1).map((other) => [one, other]));
  const residual = columns[suspects.indexOf(suspect)];
  const spans = (chosen: number[]): boolean =>
    chosen.length > 0 && fit({ residual, columns }, chosen).left < 1e-6 * norm(residual);
  return [named, ...pairs].some(spans) ? 'term' : cause;
}

function isSettled(evidence: Evidence, { cause }: Finding): boolean {
  if (cause === 'initial') return evidence.finest.times.length > 1;
  if (cause !== 'term' && cause !== 'extra-term') return cause === 'none' || cause === 'output';
  const { explanation } = evidence;
  if (!explanation) return true;
  return explanation.chosen.length === 1 && explanation.left < CLOSE_FIT * norm(explanation.limit.residual);
}

/** The finding of the other rules, unless a replayed mistake of another cause explains the error. */
export function checkedAtLastTime(evidence: Evidence, found: Finding): Finding {
  if (
    !evidence.problem.isUnsteady ||
    !evidence.isLow ||
    evidence.finest.times.length >= FEWEST_IN_SERIES ||
    isSettled(evidence, found)
  )
    return found;
  const { interior, wrong } = evidence;
  if (!interior) return found;
  const { mistakes = [], noise = 0 } = replay(evidence) ?? {};
  const all = mistakes.map((each) => ({ ...each, cause: causeOf(each, interior) }));
  const [best] = all;
  if (!(best?.share < ROUGH_FIT) || best.cause === found.cause) return found;
  const isNear = ({ share }: Replayed): boolean => share < DECISIVE * best.share + UNRESOLVED;
  const rival = all.find((each) => each.cause !== best.cause && isNear(each));
  // A region and an unfinished solve are not replayed, so only a close fit overrules them.
  const isUntried = found.cause === 'region' || found.cause === 'solver';
  if (isUntried && best.share > CLOSE_FIT) return found;
  const run = 'save ten or more times, with the first';
  if (!(best.share < FITS + NOISE_LEFT * noise)) {
    const own = all.find(({ cause }) => cause === found.cause);
    return own && own.share > WORSE * best.share ? undecided(textOf(best), textOf(own), run) : found;
  }
  if (rival) return undecided(textOf(best), textOf(rival), run);
  const alike = all.filter((each) => each.subject !== best.subject && isNear(each));
  return {
    cause: best.cause,
    ...(best.term !== undefined &&
      best.cause !== 'extra-term' && { suspects: [...new Set([best, ...alike].map(({ term }) => term ?? -1))] }),
    ...(best.boundary && { boundary: best.boundary }),
    summary: [
      `The error of ${wrong.field.name} is, to ${percent(best.share)}, what a run from t = 0 would leave with ${textOf(best)}.`,
      ...alike.slice(0, 1).map((other) => `That cannot be told apart from ${textOf(other)}.`),
      ADVICE[best.cause],
    ].join(' '),
  };
}
