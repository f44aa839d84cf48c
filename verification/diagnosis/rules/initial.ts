// The run starts from a wrong value, or a wrong velocity.
import { brief } from '../../core/format-number.js';
import { placeText } from '../../fields/error-table.js';
import { lengthsOf } from '../../fields/errors.js';
import { largestFinite } from '../../core/round-off.js';
import type { Evidence } from '../evidence.js';
import type { Snapshot } from '../history.js';
import { decayOf, isFromStart, velocityAtStart, wrongAtStart } from '../start.js';
import type { Finding, Rule } from './rule.js';

/** With one time: an error that only decays, ∂ₜe = −λe, leaves under this share of the residual. */
const ONLY_DECAYS = 0.03;

function placeOf({ differences, components, samples }: Snapshot): string {
  const sizes = lengthsOf(differences, components);
  const worst = sizes.indexOf(largestFinite(sizes));
  return `by up to ${brief(sizes[worst], 3)}, at ${placeText([...samples.positions.subarray(3 * worst, 3 * worst + 3)])}`;
}

function wrongValue(evidence: Evidence): Finding | undefined {
  const { finest, problem } = evidence;
  const unknown = wrongAtStart(evidence);
  if (unknown === undefined) return undefined;
  const [first] = finest.times;
  const { name } = problem.unknowns[unknown];
  return {
    cause: 'initial',
    summary: `At the first time, ${brief(first)}, ${name} is already off ${placeOf(finest.at(unknown, first))}. Look at the initial condition: its formula, and the time and places at which it is taken.`,
  };
}

function wrongVelocity(evidence: Evidence): Finding | undefined {
  const velocity = evidence.converges ? undefined : velocityAtStart(evidence);
  if (!velocity) return undefined;
  return {
    cause: 'initial',
    summary: `${evidence.wrong.field.name} starts right, but its rate of change is off ${placeOf(velocity)}. Look at the initial velocity, and at how the first step uses it.`,
  };
}

/** With only the last time: the error is a mode that dies away, and nothing feeds it. */
function decayingMode(evidence: Evidence): Finding | undefined {
  const { converges, wrong, finest } = evidence;
  if (converges || finest.times.length > 1 || !((decayOf(evidence) ?? 1) < ONLY_DECAYS) || !isFromStart(evidence))
    return undefined;
  return {
    cause: 'initial',
    summary: `The error of ${wrong.field.name} has the shape of a mode that only decays, so it was there from the start. Look at the initial condition.`,
  };
}

export const initial: Rule = (evidence) =>
  evidence.problem.isUnsteady && evidence.isLow && evidence.domain
    ? (wrongValue(evidence) ?? wrongVelocity(evidence) ?? decayingMode(evidence))
    : undefined;
