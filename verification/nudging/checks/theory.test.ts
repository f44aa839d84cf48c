import { expect, test } from 'vitest';
import { Space } from '../../../solver/fem/space.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { buildField, formulasOf, withoutSlip } from '../random/fields.js';
import { runFlow, type FlowRecipe } from '../random/flows.js';
import { DISCRETISATIONS } from '../random/meshes.js';
import { embeddings } from '../theorems/embedding.js';
import { EnergyLedger, worstDefect } from '../theorems/energy.js';
import { vortex } from '../flows/limit-run.js';
import { walledProblem } from '../flows/walled-flow.js';

const space = new Space(boxMesh(2, 4), 'taylor-hood');
const setting = {
  space,
  viscosity: 0.1,
  cells: boxMesh(2, 2),
  forcing: formulasOf('y*cos(t)', 't*x^2'),
  observed: { formulas: formulasOf('x*sin(3*t)', 'x*y'), sample: 'midpoint' as const },
};

function ledgerOf(solved = {}, initial = vortex(space)) {
  const ledger = new EnergyLedger(setting);
  const run = { scheme: 'cnle' as const, chi: 5, time: { end: 1, steps: 3 }, initial };
  solveFlow(walledProblem({ ...setting, ...solved }, run), ledger.watch);
  return ledger;
}

test('the ledger balances on the problem that it was told of', () => {
  const ledger = ledgerOf();
  expect(worstDefect(ledger.steps)).toBeLessThan(1e-13);
  expect(ledger.hypotheses().map(({ holds }) => holds)).toEqual([true, true]);
});

test.each([
  { viscosity: 0.1001 },
  { cells: boxMesh(2, 1) },
  { forcing: formulasOf('y*cos(t + 0.1)', 't*x^2') },
  { observed: { ...setting.observed, sample: 'average' } },
])('it does not balance on another problem (%#)', (solved) => {
  expect(worstDefect(ledgerOf(solved).steps)).toBeGreaterThan(1e-7);
});

test('a start outside Vʰ fails the hypothesis that it breaks', () => {
  const slipping = buildField(space, { kind: 'smooth', variant: 0 });
  const met = (start) =>
    ledgerOf({}, start)
      .hypotheses()
      .map(({ holds }) => holds);
  expect(met(withoutSlip(space, slipping))).toEqual([true, false]);
  expect(met(slipping)[0]).toBe(false);
});

test.each([
  { cells: { kind: 'structured', n: 1, shuffled: false, variant: 0 }, viscosity: 0.3, dt: 1 },
  { cells: 'same', viscosity: 1e-4, dt: 30 },
] as const)('the solver keeps round-off when the pressure dwarfs the velocity (%#)', (varied) => {
  const recipe: FlowRecipe = {
    ...varied,
    mesh: { kind: 'structured', n: 2, shuffled: false, variant: 0 },
    chi: 1e7,
    steps: 3,
    observe: 'midpoint',
    start: { kind: 'bump', variant: 459 },
    sizes: { start: 0.001, forcing: 0.03, truth: 1 },
  };
  const ledger = runFlow(DISCRETISATIONS[1], recipe);
  expect(worstDefect(ledger.steps)).toBeLessThan(1e-12);
  expect(Math.max(...ledger.departures.map(({ divergence }) => divergence))).toBeLessThan(1e-12);
});

test('the sharp constants match the known masses of the ground states, 11.7009 and 18.897', () => {
  expect(2 / embeddings(2)[0].sharp ** 4).toBeCloseTo(11.7009, 3);
  expect(4 / Math.sqrt(27) / embeddings(3)[0].sharp ** 4).toBeCloseTo(18.897, 2);
});
