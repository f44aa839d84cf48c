import { Space } from '../../../solver/fem/space.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Check } from '../../core/check.js';
import { atLeast, atMost, refute } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { formulasOf } from '../random/fields.js';
import type { Hypothesis, Outcome } from '../../core/results.js';
import { EnergyLedger, ROUND_OFF, worstDefect, type EnergySetting } from '../theorems/energy.js';
import { COARSE_CELLS, integratedSides, rotation, statedHypotheses, vortex } from '../flows/limit-run.js';
import type { IntegratedSides } from '../flows/limit-run.js';
import { walledProblem } from '../flows/walled-flow.js';

const VISCOSITY = 0.05;
const CHI = 1;
const END = 0.1;
/** h and Δt are refined together, and then each alone. The last is the finest in both. */
const LEVELS = [[4, 4], [6, 6], [6, 12], [12, 6], [12, 12]]; // prettier-ignore

type Level = IntegratedSides & { defect: number; hypotheses: Hypothesis[] };

/** No forcing. The model starts from a vortex; the truth is at rest, or starts from the same vortex. */
function runLevel(space: Space, steps: number, truthMoves: boolean): Level {
  const zero = formulasOf('0', '0');
  const observed = truthMoves ? 'twin' : ({ formulas: zero, sample: 'midpoint' } as const);
  const setting: EnergySetting = { space, viscosity: VISCOSITY, cells: COARSE_CELLS, forcing: zero, observed };
  const ledger = new EnergyLedger(setting);
  const initial = vortex(space);
  const time = { end: END, steps };
  const run = { scheme: 'cnle', chi: CHI, time, initial, truthStart: initial, omitted: rotation(space) } as const;
  solveFlow(walledProblem(setting, run), ledger.watch);
  const hypotheses = [...statedHypotheses(space, initial), ...ledger.hypotheses()];
  return { ...integratedSides(ledger.steps), defect: worstDefect(ledger.steps), hypotheses };
}

function judge(truthMoves: boolean): Outcome {
  const levels = LEVELS.map(([n, steps]) => runLevel(new Space(boxMesh(2, n), 'scott-vogelius'), steps, truthMoves));
  const excesses = levels.map(({ left, printed }) => left - printed);
  const finest = levels[levels.length - 1];
  const change = (k: number): number => Math.abs(excesses[k] / (finest.left - finest.printed) - 1);
  return refute({
    summary:
      `The left side is ${brief(finest.left)} and the printed right side ${brief(finest.printed)}, and refinement ` +
      `does not close the gap. With ‖vʰ(0)‖² = ${brief(finest.initial)} added, the bound holds.`,
    hypotheses: (levels.find(({ hypotheses }) => hypotheses.some(({ holds }) => !holds)) ?? finest).hypotheses,
    measures: [
      // By the energy equality the excess is ‖vʰ(0)‖² − ν∫‖∇vʰ‖². With u = 0, that is at least half of ‖vʰ(0)‖².
      atLeast(
        'least excess of the left side, over ‖vʰ(0)‖²',
        Math.min(...excesses.map((x, k) => x / levels[k].initial)),
        0.5,
      ),
      atMost('relative change of the excess when h is halved', change(2), 0.02),
      atMost('relative change of the excess when Δt is halved', change(3), 0.02),
      atMost('left side over the corrected right side', finest.left / (finest.printed + finest.initial), 1),
      atMost('relative defect of the energy identity', Math.max(...levels.map(({ defect }) => defect)), ROUND_OFF, {
        noisy: true,
      }),
    ],
    tables: [
      {
        title: `Both sides at T = ${END}, with ν = ${VISCOSITY}, χ = ${CHI} and f = 0`,
        columns: ['n', 'Δt', 'left', 'right as printed', 'right with ‖vʰ(0)‖²'],
        rows: levels.map(({ left, printed, initial }, k) => [
          LEVELS[k][0],
          END / LEVELS[k][1],
          left,
          printed,
          printed + initial,
        ]),
      },
    ],
  });
}

export const theorem41Printed: Check = {
  id: 'theorem-4.1-printed',
  title: 'Theorem 4.1 as printed',
  claim:
    'As printed, the right side of Theorem 4.1 has no term for the start. An unforced flow from the vortex ' +
    'curl(sin²πx sin²πy) is expected to violate it, with every hypothesis met.',
  formula: String.raw`\|v^h(T)\|^2+\int_0^T\nu\|\nabla v^h\|^2+\chi\|I_H v^h\|^2+\chi\|I_H(u-v^h)\|^2\,dt\le\int_0^T\frac{\|f\|_{-1}^2}{\nu}+\chi\|I_H u\|^2\,dt`,
  statements: ['Theorem 4.1'],
  finding: {
    id: 'F4',
    title: 'Theorem 4.1 lacks its initial term',
    statement:
      'The right side of Theorem 4.1 needs ‖vʰ(0)‖², as that of Theorem 4.2 has. With f = u = 0 and vʰ(0) ≠ 0 the ' +
      'printed bound puts a positive number under zero, and it also fails when the model starts exactly on a moving ' +
      'truth. With the term added it holds.',
  },
  hint: 'The counterexample follows from the energy equality alone, so a failure here is a fault of the solver: see energy-identity.',
  parts: () =>
    [false, true].map((truthMoves) => ({
      name: truthMoves ? 'exact-start' : 'truth-at-rest',
      title: truthMoves ? 'The model starts on a decaying, rotating truth' : 'The truth is at rest',
      cost: 0.5,
      computes: true,
      run: () => judge(truthMoves),
    })),
};
