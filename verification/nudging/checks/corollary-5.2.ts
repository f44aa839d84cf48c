import type { Check } from '../../core/check.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { atLeast, atMost, conclude, within } from '../../judge/measure.js';
import { orderOutcome } from '../../judge/order.js';
import { vortex } from '../flows/twin-cases.js';
import { jointly } from '../theorems/assumptions.js';
import { spatialEstimate } from '../theorems/spatial-error.js';
import { computedPart } from './computed-part.js';
import { hypothesesOf, settingOf } from './theorem-5.1.js';

const OMEGA = 600;
const STEPS = 20;

function sidesAt(
  n: number,
  omega: number,
): { left: number; ofModel: number; ofMesh: number; hypotheses: ReturnType<typeof hypothesesOf> } {
  const setting = settingOf('scott-vogelius', n, STEPS, { initial: vortex(2, '0.15'), 'omitted.omega': omega });
  const { right, sides, gradient } = spatialEstimate(setting);
  const last = sides[sides.length - 1];
  const ofModel = Object.entries(right).find(([term]) => term.includes('ω²'))?.[1] ?? NaN;
  const ofMesh = Object.entries(right).reduce((sum, [term, value]) => (term.includes('ω²') ? sum : sum + value), 0);
  return { left: last.left, ofModel, ofMesh, hypotheses: hypothesesOf(setting, gradient) };
}

function outcome(counts: number[]): Outcome {
  const levels = counts.map((n) => sidesAt(n, OMEGA));
  const finest = levels[levels.length - 1];
  const halved = sidesAt(counts[counts.length - 1], OMEGA / 2);
  const order = orderOutcome({
    steps: counts.map((n) => 1 / n),
    errors: levels.map(({ ofMesh }) => ofMesh),
    expect: 4,
    atLeast: true,
    errorLabel: 'the terms in h',
  });
  return conclude({
    summary: `The terms in h fall at order 4. On the finest mesh the left side is ${brief(finest.left / finest.ofMesh, 2)} times their sum, so the bound holds only through its term in ω².`,
    hypotheses: jointly([halved, ...levels].map(({ hypotheses }) => hypotheses)),
    measures: [
      ...order.measures,
      atMost(
        'left side over right side',
        Math.max(...levels.map(({ left, ofModel, ofMesh }) => left / (ofModel + ofMesh))),
        1,
      ),
      atLeast('left side over the terms in h, on the finest mesh', finest.left / finest.ofMesh, 1),
      within('power of ω in the left side', Math.log2(finest.left / halved.left), 2, 0.1),
    ],
    tables: [
      {
        title: 'The sides at the final time',
        columns: ['n', 'left side', 'term in ω²', 'terms in h'],
        rows: levels.map(({ left, ofModel, ofMesh }, k) => [counts[k], left, ofModel, ofMesh]),
      },
    ],
    plots: order.plots,
  });
}

export const corollary52: Check = {
  id: 'corollary-5.2',
  title: 'The error splits into a part in h and a part in ω',
  claim:
    'On runs with a model error where (5.1) is certified, the terms of the bound that hold the approximation error fall like h⁴, ' +
    'and what is left of the error is that of the term in ω². The constant C is not known, so those terms are taken from Theorem 5.1.',
  formula: String.raw`\|e(t)\|^2 + \dots \le 2\omega^2\left(\frac{1}{\chi} + \frac{7 C_1^2 H^2}{2\nu}\right)\int_0^T\|u\|^2\,dt + C h^{4}`,
  statements: ['Corollary 5.2'],
  hint: 'A low order of the terms in h is in the projection onto Vʰ. A wrong power of ω is in the forcing or the nudging term.',
  parts: ({ full }) => [
    computedPart('', 'CNLE with Scott–Vogelius', full ? 8 : 3, () => outcome(full ? [12, 20, 32, 48] : [12, 20, 28])),
  ],
};
