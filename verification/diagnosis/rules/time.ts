// The stepping in time is of too low an order: a term at the wrong time level, or a poor first step.
import { brief } from '../../core/format-number.js';
import { bestLag, type Lag } from '../lags.js';
import { isFromStart, velocityAtStart } from '../start.js';
import type { Finding, Rule } from './rule.js';

/** A lag may leave this share of the residual, which holds the scheme's higher orders too. With one time, some of ∂ₜe stays. */
const EXPLAINED = { series: 0.2, oneTime: 0.25 };
/** A lag in space must leave this many times more. In a travelling wave the two are alike. */
const DECISIVE = 2;

function lagging({ subjects, terms, leads }: Lag): Finding {
  const parts = subjects.map(
    (subject, k) => `${subject} taken ${brief(Math.abs(leads[k]), 2)} too ${leads[k] < 0 ? 'early' : 'late'}`,
  );
  return {
    cause: 'time',
    suspects: terms,
    summary: `The residual falls with the step, and on the finest level is that of ${parts.join(', and ')}. Look at the time level at which the code takes each part, and at the weights of its scheme in time.`,
  };
}

export const time: Rule = (evidence) => {
  const { problem, interior, isLow, converges, isTimeStudy, order } = evidence;
  if (!problem.isUnsteady || !isLow || !converges) return undefined;
  if (interior && !interior.holds) {
    const [inTime, inSpace] = ['t', interior.axes.replace('t', '')].map((axes) => bestLag(interior, axes, isTimeStudy));
    const fits = inTime && inTime.share < (interior.probes.lacksRates ? EXPLAINED.oneTime : EXPLAINED.series);
    if (fits && (isTimeStudy || !inSpace || DECISIVE * inTime.share < inSpace.share)) return lagging(inTime);
  }
  const falls = `the error falls only at order ${brief(order, 2)}`;
  if (velocityAtStart(evidence) || (!interior?.probes.lacksRates && isFromStart(evidence)))
    return {
      cause: 'time',
      summary: `The run starts right and the equation holds later on, but ${falls}. Look at the first step, and at the earlier level that a multistep scheme makes up for it.`,
    };
  if (!isTimeStudy) return undefined;
  return {
    cause: 'time',
    summary: `Only the time step is refined, and ${falls}. Look at the time level of each term and of the boundary values, and at the first step.`,
  };
};
