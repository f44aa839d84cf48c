import { join } from 'node:path';
import type { Check, Part } from '../../core/check.js';
import { builtInCase, withSettings } from '../case/load.js';
import { PACKAGE_ROOT } from '../../core/package-root.js';
import { ladderOutcome, type Ladder } from './ladder.js';

const SCHEMES = [
  { name: 'cnle', title: 'CNLE, observing u at the midpoint', settings: { scheme: 'cnle' } },
  {
    name: 'cnle-average',
    title: 'CNLE, observing the average',
    settings: { scheme: 'cnle', 'nudging.sample': 'average' },
  },
  { name: 'bdf2', title: 'BDF2', settings: { scheme: 'bdf2' } },
];

const VELOCITY_AND_PRESSURE: Ladder['orders'] = { errorL2: { expect: 2 }, errorPressure: { expect: 2 } };
/** The truth at t = 0. Weak nudging and little viscosity let a mistake in the first step live until the end. */
const ONE_LEVEL_START = { initial: ['x^2 + 2*y^2', '-2*x*y'], 'nudging.chi': 0.1, viscosity: 0.02, 'time.end': 0.25 };
const NONLINEAR_TWIN = { twin: true, omitted: { omega: 2, term: ['-(y + t)*u2', 'y*u1 + u2^3/4'] } };

function diagnose(order: number): string {
  if (order > 0.5)
    return 'Order 1 in time, if space-order passes, means one ingredient at the wrong time level. With CNLE alone: the forcing, the boundary values or the extrapolated convection. With BDF2 alone: its weights. With both: the time of the observation, or explicit nudging. From v₀ alone: the first step.';
  return 'The error does not fall with Δt, so the equation itself is wrong. If the check forcing fails too, the fault is in f; if space-order fails too, in a form or a boundary value; if only the twins fail, in the omitted term.';
}

function part(name: string, title: string, settings: Record<string, unknown>, orders = VELOCITY_AND_PRESSURE): Part {
  return {
    name,
    title,
    cost: 0.6,
    run: (context) =>
      ladderOutcome(context, {
        base: withSettings(builtInCase('time-order'), settings),
        key: 'time.steps',
        counts: [64, 128, 256, 512],
        stepLabel: 'Δt',
        orders,
        diagnose,
      }),
  };
}

export const timeOrder: Check = {
  id: 'time-order',
  title: 'Second order in time',
  claim:
    'Both schemes converge at order 2 in Δt, in velocity and in pressure. The truth is quadratic in space, so the whole error comes from time stepping, and its convection is no gradient.',
  formula: String.raw`\|u(T)-v_N\| + \|p-\lambda\| = O(\Delta t^2)`,
  statements: ['Scheme (4.7)', 'Section 6.1'],
  parts: () => [
    ...SCHEMES.flatMap(({ name, title, settings }) => [
      part(name, `${title}; Scott–Vogelius`, settings),
      part(`${name}-taylor-hood`, `${title}; Taylor–Hood`, { ...settings, element: 'taylor-hood' }),
    ]),
    ...['cnle', 'bdf2'].flatMap((scheme) => {
      const name = scheme.toUpperCase();
      const coarse = { scheme, 'mesh.square': 2 };
      return [
        part(`${scheme}-start`, `${name} from v₀ alone`, { ...coarse, ...ONE_LEVEL_START }, { errorL2: { expect: 2 } }),
        part(
          `${scheme}-twin`,
          `${name}: a twin's truth, with a nonlinear R`,
          { ...coarse, ...NONLINEAR_TWIN },
          { truthErrorL2: { expect: 2 } },
        ),
      ];
    }),
    part('delaunay', 'CNLE; Taylor–Hood on a Delaunay mesh', {
      element: 'taylor-hood',
      mesh: { gmsh: join(PACKAGE_ROOT, 'examples', 'meshes', 'delaunay-square.msh') },
    }),
  ],
};
