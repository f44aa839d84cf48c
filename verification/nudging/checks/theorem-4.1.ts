import { Space } from '../../../solver/fem/space.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Check } from '../../core/check.js';
import { atMost, conclude } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { orderOutcome } from '../../judge/order.js';
import { formulasOf } from '../random/fields.js';
import type { Outcome } from '../../core/results.js';
import { EnergyLedger, ROUND_OFF, worstDefect, type EnergySetting } from '../theorems/energy.js';
import { COARSE_CELLS, integratedSides, rotation, statedHypotheses, vortex } from '../flows/limit-run.js';
import { walledProblem } from '../flows/walled-flow.js';

const END = 0.25;
const STEPS = [16, 32, 64, 128];
const FORCING = formulasOf('(1 + t)*sin(pi*x)*sin(2*pi*y)', '-cos(3*t)*sin(2*pi*x)*y');

/** A rotating truth that starts from a vortex, and a model that starts from half of it. One of them is measured. */
function runTwin(space: Space, subject: 'model' | 'truth', scheme: 'cnle' | 'bdf2', steps: number): EnergyLedger {
  const setting: EnergySetting = { space, viscosity: 0.05, cells: COARSE_CELLS, forcing: FORCING, observed: 'twin' };
  const ledger = new EnergyLedger(setting);
  const truthStart = vortex(space).map((value) => value / 4);
  const initial = truthStart.map((value) => value / 2);
  const run = { scheme, chi: 4, time: { end: END, steps }, initial, truthStart, omitted: rotation(space) };
  solveFlow(walledProblem(setting, run), (snapshot) =>
    ledger.watch(subject === 'model' ? snapshot : { ...snapshot, chi: 0, model: snapshot.truth as Float64Array }),
  );
  return ledger;
}

/** CNLE has the energy equality built in. BDF2 has not, so it must approach it at second order. */
function judge(space: Space, subject: 'model' | 'truth'): Outcome {
  const ledgers = STEPS.map((steps) => runTwin(space, subject, 'bdf2', steps));
  const levels = ledgers.map(({ steps }) => integratedSides(steps));
  const cnle = runTwin(space, subject, 'cnle', STEPS[1]);
  const ratios = levels.map(({ left, printed, initial }) => left / (printed + initial));
  const [coarser, finest] = ratios.slice(-2);
  const limit = finest + (finest - coarser) / 3;
  const order = orderOutcome({
    steps: STEPS.map((steps) => END / steps),
    errors: levels.map(({ imbalance, left }) => Math.abs(imbalance) / left),
    expect: 2,
    stepLabel: 'Δt',
    errorLabel: 'imbalance of the energy equality',
  });
  if (order.measures.length === 0) return order;
  return conclude({
    summary: `As Δt → 0 the left side tends to ${brief(limit)} of the right, and the energy equality is met at second order.`,
    hypotheses: statedHypotheses(space, vortex(space)),
    measures: [
      atMost('left side over right side as Δt → 0, with its uncertainty', limit + Math.abs(finest - coarser), 1),
      ...order.measures,
      atMost("relative defect of CNLE's identity", worstDefect(cnle.steps), ROUND_OFF, { noisy: true }),
      ...ledgers[ledgers.length - 1].constraints(),
    ],
    tables: [
      {
        title: 'Both sides at the final time, by BDF2',
        columns: ['Δt', 'left', 'right', 'left / right'],
        rows: levels.map(({ left, printed, initial }, k) => [END / STEPS[k], left, printed + initial, ratios[k]]),
      },
      ...(order.tables ?? []),
    ],
    plots: order.plots,
  });
}

export const theorem41: Check = {
  id: 'theorem-4.1',
  title: 'The semi-discrete solution is stable, given its start',
  claim:
    'With ‖vʰ(0)‖² added to its right side, Theorem 4.1 holds in the limit Δt → 0. So does the energy estimate of the ' +
    'rotating truth, which is the same inequality with χ = 0.',
  formula: String.raw`\|v^h(T)\|^2+\int_0^T\nu\|\nabla v^h\|^2+\chi\|I_H v^h\|^2+\chi\|I_H(u-v^h)\|^2\,dt\le\|v^h(0)\|^2+\int_0^T\frac{\|f\|_{-1}^2}{\nu}+\chi\|I_H u\|^2\,dt`,
  statements: ['Theorem 4.1'],
  hint:
    'An imbalance that does not fall is a wrong term: in the truth alone, an omitted force that does work. One that ' +
    'falls at first order is a term of BDF2 taken at the wrong time.',
  parts: () =>
    (['model', 'truth'] as const).map((subject) => ({
      name: subject,
      title: subject === 'model' ? 'The nudged model, with Scott–Vogelius' : 'The rotating truth, with Taylor–Hood',
      cost: 0.7,
      computes: true,
      run: () => judge(new Space(boxMesh(2, 4), subject === 'model' ? 'scott-vogelius' : 'taylor-hood'), subject),
    })),
};
