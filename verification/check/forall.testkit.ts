import { atMost, conclude } from '../judge/measure.js';
import { forallOutcome } from './forall.js';

export const unit = { min: 0, max: 1 };
const bump = (distance, width) => Math.exp(-((distance / width) ** 2));
const { hypot, log10 } = Math;

/** A `forall` on a function in this process, which gives the measures of a case or its whole outcome. */
export function searched({ judge, admits = undefined, ...spec }, seed = 1, jobs = 1) {
  const judgeRun = async (parameters) => {
    const found = await judge(parameters);
    return found.verdict ? found : conclude({ summary: 'It holds.', measures: [found].flat() });
  };
  return forallOutcome({ runs: 200, ...spec }, judgeRun, { seed, jobs, signal: new AbortController().signal }, admits);
}

const onEdge = ({ a, b, c }) => atMost('g', a + b - (a - 2 * b) ** 2 - (c - 0.4) ** 2, 0.798);

/** Bounds that are false only in a small part of their ranges. */
export const POCKETS = {
  'four parameters': {
    forall: { a: unit, b: unit, c: unit, d: unit },
    judge: ({ a, b, c, d }) =>
      atMost('g', 1.002 - (a - 0.62) ** 2 - 2 * (b - 0.27) ** 2 - (c - a - 0.1) ** 2 - 0.5 * (d - 0.8) ** 2, 1),
  },
  'six parameters': {
    forall: { a: unit, b: unit, c: unit, d: unit, e: unit, f: unit },
    runs: 400,
    judge: (p) => atMost('g', 1.005 - hypot(...Object.values(p).map((x, k) => x - 0.15 * (k + 0.5))) ** 2, 1),
  },
  'a limit of 0, near a face': {
    forall: { a: unit, b: unit, c: unit },
    judge: ({ a, b, c }) => atMost('g', 0.01 - hypot(a - 0.96, b - 0.3, c - 0.05), 0),
  },
  'log scales, with both sides varying': {
    forall: { h: { min: 1e-6, max: 1, scale: 'log' }, eps: { min: 1e-8, max: 1, scale: 'log' } },
    runs: 100,
    judge: ({ h, eps }) => atMost('error', (1.001 * h) / (1 + hypot(log10(h) + 2, log10(eps / h) + 1) ** 2), h),
  },
  'whole numbers': {
    forall: { n: { min: 1, max: 200, integer: true }, k: { min: 1, max: 4, integer: true }, x: unit },
    judge: ({ n, k, x }) => atMost('g', 1.0002 - ((n - 137) / 100) ** 2 - ((k - 3) / 4) ** 2 - (x - 0.4) ** 2, 1),
  },
  'three basins': {
    forall: { a: unit, b: unit },
    judge({ a, b }) {
      const decoys = [0.95 * bump(hypot(a - 0.2, b - 0.2), 0.3), 0.9 * bump(hypot(a - 0.2, b - 0.8), 0.3)];
      return atMost('g', Math.max(...decoys, 1.005 * bump(hypot(a - 0.8, b - 0.6), 0.15)), 1);
    },
  },
  'a second bound that is always tight': {
    forall: { a: unit, b: unit },
    judge: ({ a, b }) => [atMost('tight', 1 - 1e-9 * (1 + a), 1), atMost('g', 1.005 - hypot(a - 0.3, b - 0.6), 1)],
  },
  'the edge of a hypothesis': {
    forall: { a: unit, b: unit, c: unit },
    admits: ({ a, b }) => a + b <= 0.8,
    judge: onEdge,
  },
  'the edge of a hypothesis on the result': {
    forall: { a: unit, b: unit, c: unit },
    judge: (p) => (p.a + p.b <= 0.8 ? onEdge(p) : { verdict: 'not-applicable', summary: '', measures: [] }),
  },
};
