import { normL2 } from '../../../solver/fem/norms.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { difference } from '../../../solver/linalg/vector.js';
import type { Check } from '../../core/check.js';
import { builtInCase, withSettings } from '../case/load.js';
import { atLeast, atMost, conclude } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { orderOutcome } from '../../judge/order.js';
import type { Outcome } from '../../core/results.js';
import { errorsAt } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';

const OMEGA = 1000;
const CONSTANT = ['-u2', 'u1'];
const BY_LATITUDE = ['-y*u2', 'y*u1'];
/** The added force is ω times the flow's size, and the linear solves leave some fifty roundings of it. */
const ROUND_OFF = 1e-14 * OMEGA;

/** The errors without and with the omitted term, and the relative change of the velocity between the two. */
function effect(element: string, n: number, term: string[]): { without: number; with: number; change: number } {
  const settings = { element, 'mesh.square': n, 'nudging.cells.square': 4, 'time.steps': 16, 'omitted.term': term };
  const [still, rotating] = [0, OMEGA].map((omega) => {
    const run = problemOf(withSettings(builtInCase('table1'), { ...settings, 'omitted.omega': omega }));
    const solution = solveFlow(run.problem);
    return { space: run.problem.space, velocity: solution.model, error: errorsAt(run, solution).errorL2 };
  });
  const size = (velocity: Float64Array): number => normL2(still.space, still.space.components(velocity));
  return {
    without: still.error,
    with: rotating.error,
    change: size(difference(rotating.velocity, still.velocity)) / size(still.velocity),
  };
}

function scottVogelius(): Outcome {
  const [constant, byLatitude] = [CONSTANT, BY_LATITUDE].map((term) => effect('scott-vogelius', 8, term));
  return conclude({
    summary: `With ω = ${OMEGA}, constant Coriolis changes the velocity by a relative ${brief(constant.change, 2)}, and Coriolis that varies with latitude by ${brief(byLatitude.change, 2)}.`,
    measures: [
      atMost('relative change under constant Coriolis', constant.change, ROUND_OFF, { noisy: true }),
      // The control: a solver that ignored R would pass the first measure too.
      atLeast('relative change under R = y(−u₂, u₁)', byLatitude.change, 1e-2),
    ],
    tables: [
      {
        title: 'Scott–Vogelius, h = 1/8',
        columns: ['R(u)', '‖e‖ at ω = 0', `‖e‖ at ω = ${OMEGA}`, 'relative change of v'],
        rows: [
          ['(−u₂, u₁)', constant.without, constant.with, constant.change],
          ['y(−u₂, u₁)', byLatitude.without, byLatitude.with, byLatitude.change],
        ],
      },
    ],
  });
}

function taylorHood(): Outcome {
  const counts = [4, 8, 16, 32];
  const errors = counts.map((n) => effect('taylor-hood', n, CONSTANT).change);
  return orderOutcome({
    steps: counts.map((n) => 1 / n),
    errors,
    expect: 3,
    atLeast: true,
    errorLabel: '‖v(ω) − v(0)‖/‖v‖',
  });
}

export const coriolisIsGradient: Check = {
  id: 'coriolis-is-gradient',
  title: 'Constant Coriolis is a gradient in 2D',
  claim:
    'In 2D the constant Coriolis force of a divergence-free flow goes into the pressure. An exactly divergence-free element does not feel it; with Taylor–Hood it leaves a spurious change that vanishes with h.',
  formula: String.raw`u = (\partial_y\psi,\ -\partial_x\psi) \quad\Longrightarrow\quad (-u_2,\ u_1) = \nabla\psi`,
  statements: ['Section 6.1'],
  finding: {
    id: 'F1',
    title: 'In 2D a constant Coriolis force is not a model error',
    statement:
      'Omitting it changes only the pressure, so a sweep over χ on it would assert nothing. The paper does not write R out; (−u₂, u₁) is the standard form. Real model errors are Coriolis that varies with latitude, drag, and constant Coriolis in 3D.',
  },
  hint: 'The velocity feels a pure gradient: it is not exactly divergence-free, the forcing is integrated too coarsely, or the linear solves are loose.',
  parts: () => [
    { name: 'scott-vogelius', title: 'No change with Scott–Vogelius', cost: 0.3, computes: true, run: scottVogelius },
    {
      name: 'taylor-hood',
      title: "Taylor–Hood's spurious change falls with h",
      cost: 1,
      computes: true,
      run: taylorHood,
    },
  ],
};
