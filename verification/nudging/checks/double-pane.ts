import { normL2 } from '../../../solver/fem/norms.js';
import { Points } from '../../../solver/fem/points.js';
import { temperatureOf } from '../../../solver/flow/cavity.js';
import type { Problem, Solution } from '../../../solver/flow/problem.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { difference } from '../../../solver/linalg/vector.js';
import { cavityFigures } from '../case/cavity/figures.js';
import { modelLabel, powerOfTen, withChi } from '../case/cavity/twins.js';
import { viewOf } from '../case/cavity/view.js';
import type { Check, Part } from '../../core/check.js';
import { builtInCase, withSettings } from '../case/load.js';
import type { Case } from '../case/case.js';
import { atLeast, atMost, conclude, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Measure, Outcome, Plot } from '../../core/results.js';
import { measure } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';

const CHIS = [0, 1, 1e2, 1e4, 1e6];
/** Rounding in a force of 5·10⁶ times the flow is about 1e-9 of the flow. */
const NO_DISTORTION = 1e-8;
/** A distortion that shows in a figure. */
const DISTORTION = 0.05;
const STEADY_TOLERANCE = 1e-7;
/** What is left of a transient is its rate of change over its rate of decay, and the slowest rate here is above 1. */
const SAME_STATE = 10 * STEADY_TOLERANCE;

const FORMS = {
  printed: { title: 'as printed', file: 'double-pane-printed', settings: () => ({}) },
  penalty: {
    title: 'pressure penalty 1e-10',
    file: 'double-pane-printed',
    settings: () => ({ pressurePenalty: 1e-10 }),
  },
  latitude: {
    title: 'Coriolis by latitude',
    file: 'double-pane',
    settings: (ra: number) => ({ 'omitted.omega': ra < 1e5 ? 1000 : 3000 }),
  },
};
type Form = keyof typeof FORMS;

function caseOf(form: Form, rayleigh: number, n: number, chi: number): Case {
  const sizes = { 'mesh.square': n, 'nudging.cells.square': n, 'nudging.chi': chi, 'cavity.rayleigh': rayleigh };
  return withSettings(builtInCase(FORMS[form].file), { ...sizes, ...FORMS[form].settings(rayleigh) });
}

/** With Scott–Vogelius the penalised constraint holds at every point, so (∇·u, p) = −ε‖p‖². */
function penaltyIdentity({ space, penalty = 0 }: Problem, { truth, truthPressure }: Solution): Measure {
  const points = new Points(space);
  const pressure = points.pressureValues(truthPressure as Float64Array);
  const work = space
    .components(truth as Float64Array)
    .map((part, axis) => points.integral(points.derivative(part, axis), pressure));
  return within('(∇·u, p)/(ε‖p‖²)', (work[0] + work[1]) / (penalty * points.integral(pressure, pressure)), -1, 1e-6);
}

function sweep(form: Form, rayleigh: number, n: number): Outcome {
  const run = problemOf(caseOf(form, rayleigh, n, 0));
  const { space } = run.problem;
  const unnudged = solveFlow(run.problem);
  const solutions = CHIS.map((chi) => (chi === 0 ? unnudged : withChi(run.problem, unnudged, chi)));
  const truth = unnudged.truth as Float64Array;
  const size = normL2(space, space.components(truth));
  const runs = solutions.map((solution) => measure(run, solution));
  const errors = {
    'relative velocity error': runs.map(({ errorL2 }) => errorL2 / size),
    'temperature error': runs.map(({ temperatureErrorL2 }) => temperatureErrorL2),
    'Nusselt number error': runs.map(({ nusselt, truthNusselt }) => Math.abs(nusselt - truthNusselt)),
  };
  const velocity = errors['relative velocity error'];
  const caption = `, Ra = ${powerOfTen(rayleigh)}, ${FORMS[form].title}`;
  const columns = ['χ', 'Nusselt number', ...Object.keys(errors)];
  const rows = CHIS.map((chi, k) => [chi, runs[k].nusselt, ...Object.values(errors).map((list) => list[k])]);
  const tables = [{ title: `Errors against the truth${caption}, n = ${n}`, columns, rows }];
  if (form === 'printed') {
    return conclude({
      summary: `Rotation at ω = 5·10⁶ changes the velocity by a relative ${brief(velocity[0], 2)}, so there is nothing for nudging to correct.`,
      measures: Object.entries(errors).map(([name, list]) =>
        atMost(`largest ${name}`, Math.max(...list), NO_DISTORTION, { noisy: true }),
      ),
      tables,
    });
  }

  const decay: Plot = {
    kind: 'lines',
    title: `Errors against χ${caption}`,
    x: { label: 'χ', scale: 'log' },
    y: { label: 'error', scale: 'log' },
    series: Object.entries(errors).map(([label, list]) => ({
      label,
      points: CHIS.slice(1).map((chi, k) => [chi, list[k + 1]]),
    })),
  };
  const views = [
    viewOf(space, truth, 'truth'),
    ...solutions.map(({ model, chi }) => viewOf(space, model, modelLabel(chi))),
  ];
  return conclude({
    summary:
      `Rotation moves the Nusselt number from ${brief(runs[0].nusselt)} to ${brief(runs[0].truthNusselt)}. ` +
      `Nudging takes the relative velocity error from ${brief(velocity[0], 2)} down to ${brief(velocity[4], 2)}.`,
    measures: [
      atLeast('relative velocity error without nudging', velocity[0], DISTORTION),
      ...Object.entries(errors).map(([name, list]) =>
        atMost(
          `largest ratio of the ${name} to that at the χ before`,
          Math.max(...list.slice(1).map((error, k) => error / list[k])),
          1,
          { tight: true },
        ),
      ),
      ...(form === 'penalty' ? [penaltyIdentity(run.problem, unnudged)] : []),
      // The bound of Theorem 3.2, on the last pair, which lies past the flat part.
      atMost('slope of the velocity error from χ = 10⁴ to 10⁶', Math.log10(velocity[4] / velocity[3]) / 2, -0.5),
    ],
    values: { 'Nusselt number of the truth': runs[0].truthNusselt },
    tables,
    plots: [decay, ...Object.values(cavityFigures(views, caption))],
  });
}

/** Marches as the paper does, and compares with Newton's method. */
function marching(form: Form, rayleigh: number, n: number, chi: number): Outcome {
  const steady = caseOf(form, rayleigh, n, chi);
  const time = { end: 10, steps: 10_000, steadyTolerance: STEADY_TOLERANCE };
  const [newton, marched] = [steady, withSettings(steady, { scheme: 'bdf2', time })].map((flowCase) => {
    const run = problemOf(flowCase);
    return { ...solveFlow(run.problem), space: run.problem.space };
  });
  const { space } = newton;
  const gaps = (['truth', 'model'] satisfies (keyof Solution)[]).flatMap((flow) => {
    const [found, reached] = [newton[flow], marched[flow]] as Float64Array[];
    const fields = {
      velocity: (state: Float64Array) => space.components(state),
      temperature: (state: Float64Array) => [temperatureOf(space, state)],
    };
    return Object.entries(fields).map(([name, pick]) => {
      const gap = normL2(space, pick(difference(found, reached))) / normL2(space, pick(found));
      return within(`relative gap in the ${flow}'s ${name}`, gap, 0, SAME_STATE, { noisy: true });
    });
  });
  return conclude({
    summary: `After ${marched.step} steps of Δt = 10⁻³ the flow is steady, and within a relative ${brief(Math.max(...gaps.map(({ value }) => value)), 2)} of Newton's state.`,
    measures: [
      atMost('relative change per unit time at the end', marched.change ?? NaN, STEADY_TOLERANCE, {
        noisy: true,
        tight: true,
      }),
      ...gaps,
    ],
    hint: 'Marching and Newton solve different steady equations, or the marching does not settle: check the BDF2 weights, and the buoyancy in the time step.',
  });
}

export const doublePane: Check = {
  id: 'double-pane',
  title: 'The double-pane window, nudged',
  claim:
    "A rotating cavity is the truth; the model does not rotate, and sees only the truth's velocity. Wherever rotation distorts the flow, the errors in velocity, temperature and Nusselt number fall as χ grows. Marching reaches the state that Newton's method finds.",
  formula: String.raw`v_t + v\cdot\nabla v - \mathrm{Pr}\,\Delta v + \nabla\lambda + \chi I_H(v-u) = \mathrm{Pr}\,\mathrm{Ra}\,T\,e_y, \qquad T_t + v\cdot\nabla T - \Delta T = 0`,
  statements: ['Section 6.2'],
  finding: {
    id: 'F3',
    title: "The cavity's distortion at ω = 5·10⁶ does not occur with exactly divergence-free elements",
    statement:
      'A pressure penalty of 1e-10, a common way to fix the pressure constant, does produce a distortion, and nudging then corrects it as the paper describes. Coriolis that varies with latitude gives a physical one. We do not know what the authors ran.',
  },
  hint: 'Nudging does not draw the model to the truth, or rotation acts where it should not: check the sign and the data of the nudging term, the omitted term, and the penalty.',
  parts: ({ full }) => {
    const cases = (Object.keys(FORMS) as Form[]).flatMap((form) =>
      [4, 5].map((power) => ({ form, power, rayleigh: 10 ** power })),
    );
    const n = full ? 16 : 12;
    const sweeps = cases.map(({ form, power, rayleigh }): Part => ({
      name: `${form}-1e${power}`,
      title: `Ra = ${powerOfTen(rayleigh)}, ${FORMS[form].title}`,
      cost: (form === 'penalty' ? 3 : 1.5) * (full ? 2 : 1),
      computes: true,
      run: () => sweep(form, rayleigh, n),
    }));
    const marches = cases
      .filter(({ form, power }) => full || (form === 'latitude' && power === 4))
      .flatMap(({ form, power, rayleigh }) =>
        (full ? CHIS : [100]).map((chi): Part => ({
          name: `marching-${form}-1e${power}-chi=${chi}`,
          title: `BDF2 marching: Ra = ${powerOfTen(rayleigh)}, ${FORMS[form].title}, ${modelLabel(chi)}`,
          cost: full ? 8 : 1,
          computes: true,
          run: () => marching(form, rayleigh, full ? 16 : 8, chi),
        })),
      );
    return [...sweeps, ...marches];
  },
};
