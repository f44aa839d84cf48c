import { expect, test } from 'vitest';
import { fromPde } from '../../mms/index.js';
import { expectNear, valuesOf } from '../../mms/mms.testkit.js';
import { builtInCase } from './load.js';
import { fromCase } from './manufactured.js';

test('a case gives what its equation gives', () => {
  const flowCase = builtInCase('time-order');
  const { velocity, pressure } = flowCase.truth;
  const pde = 'dt(u) + dot(u, grad(u)) - 0.1*laplacian(u) + grad(p) + 3*y*[-u2, u1]';
  const direct = fromPde(pde, [`u=[${velocity}]`, `p=${pressure}`]);
  const { fields } = fromCase({ ...flowCase, omitted: { ...flowCase.omitted, omega: 3 } }, 'case');
  expectNear(valuesOf([...fields.values()]), valuesOf([...direct.fields.values()]));
});

test('a cavity has no exact solution', () => {
  expect(() => fromCase(builtInCase('double-pane'), 'case')).toThrow(/no exact solution/);
});
