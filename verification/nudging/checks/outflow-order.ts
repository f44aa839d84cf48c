import { builtInCase, withSettings } from '../case/load.js';
import type { Case } from '../case/case.js';
import type { Check, Context, Part } from '../../core/check.js';
import type { Outcome } from '../../core/results.js';
import { combine } from '../../judge/combine.js';
import { orderOutcome } from '../../judge/order.js';
import { ladderOutcome } from './ladder.js';

const VISCOSITY = 0.5;
const PLANE = ['2 + sin(x)*cos(y + 1)', '-cos(x)*sin(y + 1)'];
/**
 * The force along x on all but the outflow is −∫ (ν∂ₙu₁ − pn₁). With p = 1 + x cos 2y, that is ν sin 2 − ν sin 1 − 1 from x = 0,
 * and ν(1 − cos 1)(sin 2 − sin 1) from y = 0 and y = 1. In 3D nothing depends on z but the third component.
 */
const FORCE = VISCOSITY * (2 - Math.cos(1)) * (Math.sin(2) - Math.sin(1)) - 1;

async function outcome(context: Context, base: Case, key: string, counts: number[]): Promise<Outcome> {
  const orders = {
    errorL2: { expect: 3, atLeast: true },
    errorH1: { expect: 2 },
    errorPressure: { expect: 2, atLeast: true },
  };
  const diagnose = (): string =>
    'If space-order passes, the fault is in the traction, or in which nodes are left free.';
  const errors = await ladderOutcome(context, { base, key, counts, stepLabel: 'h', orders, diagnose });
  const runs = await Promise.all(counts.map((count) => context.solve(withSettings(base, { [key]: count }))));
  const gaps = runs.map((run) => Math.abs(run['forces.rest[0]'] - FORCE));
  return combine([
    errors,
    orderOutcome({
      steps: counts.map((n) => 1 / n),
      errors: gaps,
      expect: 1,
      atLeast: true,
      errorLabel: 'error of the force',
    }),
  ]);
}

function part(name: string, title: string, counts: number[]): Part {
  const isCube = name === 'cube';
  const settings = {
    viscosity: VISCOSITY,
    'truth.velocity': isCube ? [...PLANE, 'sin(x - y)'] : PLANE,
    measure: { forces: ['rest'] },
    ...(isCube ? { mesh: { cube: 2 }, element: 'taylor-hood' } : { element: name }),
  };
  return {
    name,
    title,
    cost: isCube ? 1.5 : 0.5,
    run: (context) =>
      outcome(context, withSettings(builtInCase('outflow'), settings), isCube ? 'mesh.cube' : 'mesh.square', counts),
  };
}

export const outflowOrder: Check = {
  id: 'outflow-order',
  title: 'Optimal orders with an outflow',
  claim:
    'With the traction of the truth on one side, the orders are those of space-order, the pressure is unique, and the force on the other sides converges to its exact value.',
  formula: String.raw`\nu\,\partial_n v - \lambda n = \nu\,\partial_n u - p n`,
  parts: ({ full }) => [
    part('scott-vogelius', 'Scott–Vogelius in 2D', full ? [4, 8, 16, 32, 64] : [4, 8, 16, 32]),
    part('taylor-hood', 'Taylor–Hood in 2D', full ? [4, 8, 16, 32, 64] : [4, 8, 16, 32]),
    part('cube', 'Taylor–Hood in 3D', full ? [3, 4, 6, 8] : [3, 4, 5]),
  ],
};
