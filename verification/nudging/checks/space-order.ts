import type { Check, Part } from '../../core/check.js';
import { builtInCase, withSettings } from '../case/load.js';
import { ladderOutcome, type Ladder } from './ladder.js';

const ORDERS: Ladder['orders'] = {
  errorL2: { expect: 3 },
  errorH1: { expect: 2 },
  errorPressure: { expect: 2, atLeast: true },
};

function diagnose(order: number): string {
  if (order > 0.5)
    return 'The order is low but positive, so the mistake shrinks with h: look for a single boundary node or cell that is treated wrongly.';
  return 'The error does not fall with h, so the equation itself is wrong. If the check forcing fails too, the fault is in f; otherwise a form has a wrong sign, factor or derivative. In 3D alone, look for a loop that stops at two axes.';
}

const inPlane = (element: string, title: string, counts: number[]): Part => ({
  name: element,
  title,
  cost: 1,
  run: (context) => {
    const base = withSettings(builtInCase('space-order'), { element });
    return ladderOutcome(context, { base, key: 'mesh.square', counts, stepLabel: 'h', orders: ORDERS, diagnose });
  },
});

export const spaceOrder: Check = {
  id: 'space-order',
  title: 'Optimal orders in space',
  claim:
    'On a smooth steady flow, quadratic velocities converge at order 3, their gradients at order 2, and the pressure at order 2 or more.',
  formula: String.raw`\|e\| = O(h^3), \qquad \|\nabla e\| = O(h^2), \qquad \|p-\lambda\| = O(h^2)`,
  statements: ['Equation (2.1)'],
  parts: ({ full }) => {
    const counts = full ? [4, 8, 16, 32, 64] : [4, 8, 16, 32];
    return [
      inPlane('scott-vogelius', 'Scott–Vogelius in 2D', counts),
      inPlane('taylor-hood', 'Taylor–Hood in 2D', counts),
      {
        name: 'cube',
        title: 'Taylor–Hood in 3D',
        cost: full ? 12 : 1.5,
        run: (context) =>
          ladderOutcome(context, {
            base: builtInCase('space-order-cube'),
            key: 'mesh.cube',
            counts: full ? [2, 4, 6, 8, 12] : [2, 4, 6],
            stepLabel: 'h',
            orders: ORDERS,
            diagnose,
          }),
      },
    ];
  },
};
