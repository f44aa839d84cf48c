import { expect, test } from 'vitest';
import { worstDefect } from '../theorems/energy.js';
import { runFlow } from './flows.js';

test('old factors do not spoil the energy identity when the pressure dwarfs a growing velocity', () => {
  const { steps } = runFlow(
    { element: 'taylor-hood', dim: 2 },
    {
      mesh: { kind: 'structured', n: 2, shuffled: false, variant: 0 },
      cells: 'same',
      viscosity: 0.003,
      chi: 1e7,
      dt: 10,
      steps: 4,
      observe: 'midpoint',
      start: { kind: 'smooth', variant: 3027 },
      sizes: { start: 0, forcing: 0, truth: 100 },
    },
  );
  expect(worstDefect(steps)).toBeLessThan(1e-13);
});
