import { expect, test } from 'vitest';
import { listening } from '../../../solver/flow/news.js';
import { builtInCase, withSettings } from './load.js';
import { solveCase } from './solve.js';

function solved(name, settings) {
  const flowCase = withSettings(builtInCase(name), { element: 'taylor-hood', 'mesh.square': 6, ...settings });
  const news = [];
  const measurements = listening(news.push.bind(news), () => solveCase(flowCase));
  return { flowCase, measurements, news, unstable: news.filter(({ kind }) => kind === 'unstable') };
}
const known = (viscosity, end, steps, more) => ({
  viscosity,
  time: { end, steps },
  'nudging.cells.square': 6,
  ...more,
});

test.each(['bdf2', 'cnle'])('%s is called unstable where its error explodes, and only there', (scheme) => {
  const settings = known(0.01, 6, 40, { scheme, 'nudging.chi': 0 });
  const [wrong, right] = ['taylor-hood', 'scott-vogelius'].map((element) => solved('table1', { ...settings, element }));
  // ‖u‖ is 400.
  expect(wrong.measurements.errorL2).toBeGreaterThan(400);
  expect(wrong.unstable).toMatchObject([{ flow: 'model' }]);
  expect(right.measurements.errorL2).toBeLessThan(0.4);
  expect(right.unstable).toEqual([]);
  expect(solveCase(wrong.flowCase)).toEqual(wrong.measurements);
});

test.each([
  [
    'noise',
    'table1',
    known(0.01, 3, 60, { 'nudging.noise': { sigma: 0.3, seed: 1 }, 'truth.velocity': ['cos(y)', 'sin(x)'] }),
  ],
  [
    'data with five steps in a period',
    'table1',
    known(0.01, 3, 60, { 'truth.velocity': ['exp(t)*cos(25*t)*cos(y)', 'exp(t)*sin(25*t)*sin(x)'] }),
  ],
  ['growth in long steps', 'table1', known(1, 9, 24, { element: 'scott-vogelius' })],
  [
    'a ripple that fades',
    'double-pane',
    {
      element: 'scott-vogelius',
      scheme: 'bdf2',
      omitted: null,
      nudging: null,
      'cavity.rayleigh': 1e5,
      time: { end: 0.4, steps: 40 },
    },
  ],
])('%s is no instability', (_, name, settings) => {
  expect(solved(name, settings).unstable).toEqual([]);
});

test("a twin's truth is watched in its spin-up, whose steps count half", () => {
  const { news, unstable } = solved('lid', {
    scheme: 'bdf2',
    viscosity: 1e-4,
    twin: true,
    time: { end: 1, steps: 2, spinUp: 18 },
  });
  expect(unstable).toMatchObject([{ flow: 'truth' }]);
  expect(unstable[0].step).toBeLessThan(0);
  const steps = news.filter(({ kind }) => kind === 'step').map(({ step, share }) => [step, Math.round(40 * share)]);
  expect([steps[0], ...steps.slice(-3)]).toEqual([
    [-35, 1],
    [0, 36],
    [1, 38],
    [2, 40],
  ]);
});

test("a steady solve tells of its path and of Newton's steps", () => {
  const { news } = solved('lid', {});
  expect(news.slice(0, 2)).toMatchObject([
    { kind: 'path', s: 1 },
    { kind: 'newton', step: 1 },
  ]);
  expect(news.at(-1).change).toBeLessThan(1e-9);
});
