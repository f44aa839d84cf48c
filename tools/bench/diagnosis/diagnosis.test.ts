import { expect, test } from 'vitest';
import { diagnosisOf, scoreOf } from './score.js';

const PLAIN = {
  dim: 2,
  method: 'elements',
  lengths: [1, 1],
  ladder: [8, 16, 32],
  jitter: 0.15,
  hasHole: false,
  terms: ['diffusion', 'convection', 'reaction'],
  power: 1,
  pde: '-div(k*grad(u)) + dot(b, grad(u)) + c*u',
  definitions: ['u=exp(0.7*x)*sin(2*y + 0.3) + x^3*y', 'k=1 + x^2', 'b=[2 + y, -1 - x]', 'c=3'],
};

test.each([
  [{ cause: 'none' }, { hasHole: true }],
  [{ cause: 'none' }, { method: 'volumes', fluxSide: 1 }],
  [
    { cause: 'term', term: 'reaction', factor: 1.05 },
    { power: 3, pde: `${PLAIN.pde}^3`, ladder: [12, 24, 48] },
  ],
  [{ cause: 'term', term: 'convection', factor: -1 }, { method: 'volumes' }],
  [
    { cause: 'term', term: 'forcing', factor: 0.5 },
    { hasHole: true, ladder: [12, 24, 48] },
  ],
  [{ cause: 'boundary', side: 3, kind: 'scaled' }, { fluxSide: 3 }],
  [{ cause: 'boundary', side: 0, kind: 'misplaced' }, { method: 'differences' }],
  [{ cause: 'scheme', kind: 'upwind' }, { method: 'differences' }],
])('%j is found, with %j', (mistake, changes) => {
  const drawn = { ...PLAIN, ...changes, mistake };
  const diagnosis = diagnosisOf(drawn);
  expect(scoreOf(drawn, diagnosis), diagnosis.summary).toBe('right');
});

test('terms that the solution cannot tell apart are both named', () => {
  const definitions = ['u=sin(pi*x)*sin(pi*y)', 'k=1', 'b=[2, 1]', 'c=3'];
  const { summary, suspects } = diagnosisOf({
    ...PLAIN,
    definitions,
    mistake: { cause: 'term', term: 'reaction', factor: 1.5 },
  });
  expect(summary).toMatch(/cannot be told apart.*better solution/);
  expect(suspects).toEqual(expect.arrayContaining([0, 2]));
});
