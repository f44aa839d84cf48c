// The published benchmarks of flows without a formula.
import { join } from 'node:path';
import { probeAt } from '../../../solver/fem/probe.js';
import { streamFunction } from '../../../solver/flow/cavity.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { range } from '../../../solver/linalg/vector.js';
import { builtInCase, withSettings } from '../case/load.js';
import { problemOf } from '../case/problem.js';
import type { Check, Measurements } from '../../core/check.js';
import { brief } from '../../core/format-number.js';
import { PACKAGE_ROOT } from '../../core/package-root.js';
import type { Outcome } from '../../core/results.js';
import { conclude, within } from '../../judge/measure.js';
import { computedPart } from './computed-part.js';
import { referenceRows } from './reference.js';

/** By the quantity's name in the table of published values: ours, and the share by which it may differ. */
function againstPublished(benchmark: string, found: Record<string, [value: number, allowed: number]>): Outcome {
  const rows = referenceRows('published-flows.csv')
    .filter((row) => row.case === benchmark && String(row.quantity) in found)
    .map(({ quantity, value, source }) => {
      const [ours, allowed] = found[String(quantity)];
      return {
        name: String(quantity).replaceAll('_', ' '),
        ours,
        published: Number(value),
        gap: ours / Number(value) - 1,
        allowed,
        source,
      };
    });
  return conclude({
    summary: `It differs from ${rows[0].source} by ${rows.map(({ name, gap }) => `${brief(100 * Math.abs(gap), 2)}% in ${name}`).join(', ')}.`,
    measures: rows.map(({ name, ours, published, allowed }) =>
      within(name, ours, published, allowed * Math.abs(published)),
    ),
    tables: [
      {
        title: 'Against the published values',
        columns: ['quantity', 'nudgecheck', 'published', 'relative difference', 'allowed', 'source'],
        rows: rows.map(Object.values),
      },
    ],
  });
}

/** Drag and lift are 2F/(Ū²D), with D = 0.1. */
const coefficients = (values: Measurements, meanSpeed: number): number[] =>
  [0, 1].map((axis) => (20 * values[`forces.cylinder[${axis}]`]) / meanSpeed ** 2);
const pressureDrop = (values: Measurements): number => values['probes[0].pressure'] - values['probes[1].pressure'];

function unsteadyCylinder(): Outcome {
  const settings = {
    // The lift needs a finer mesh than the steady case. Taylor–Hood would need a shorter step too, for its term ½(∇·a)v.
    'mesh.gmsh': join(PACKAGE_ROOT, 'examples/cases/cylinder-fine.msh'),
    element: 'scott-vogelius',
    scheme: 'cnle',
    time: { end: 8, steps: 3200 },
    'boundary.inlet.velocity.0': '6*sin(pi*t/8)*y*(0.41-y)/0.41^2',
  };
  const { problem, gauges } = problemOf(withSettings(builtInCase('cylinder'), settings));
  const history: Measurements[] = [];
  solveFlow(problem, (snapshot) => snapshot.step > 0 && history.push(gauges?.(snapshot) ?? {}));
  const largest = (axis: number): number => Math.max(...history.map((values) => coefficients(values, 1)[axis]));
  // CNLE's pressures belong to the middles of the steps.
  const [last, before] = history.slice(-2).reverse().map(pressureDrop);
  return againstPublished('schafer-turek-2d-3', {
    drag_max: [largest(0), 0.005],
    lift_max: [largest(1), 0.03],
    pressure_difference_end: [1.5 * last - 0.5 * before, 0.01],
  });
}

export const cylinderBenchmark: Check = {
  id: 'cylinder-benchmark',
  title: 'The cylinder of Schäfer and Turek',
  claim:
    'At Re = 20, drag is within 0.1% of the published value, lift within 2% and Δp within 0.2%. With --full, the unsteady case 2D-3 is met to 0.5%, 3% and 1%.',
  hint: 'If outflow-order passes, look at the groups of the Gmsh file, and at which condition wins at a corner.',
  parts: ({ full }) => [
    {
      name: 'steady',
      title: '2D-1, with Taylor–Hood',
      cost: 1,
      async run({ solve }) {
        const values = await solve(builtInCase('cylinder'));
        const [drag, lift] = coefficients(values, 0.2);
        return againstPublished('schafer-turek-2d-1', {
          drag: [drag, 0.001],
          lift: [lift, 0.02],
          pressure_difference: [pressureDrop(values), 0.002],
        });
      },
    },
    ...(full
      ? [computedPart('unsteady', '2D-3, with Scott–Vogelius, CNLE and Δt = 0.0025', 170, unsteadyCylinder)]
      : []),
  ],
};

function lid(element: string): Outcome {
  const { problem } = problemOf(
    withSettings(builtInCase('lid'), { element, viscosity: 0.001, mesh: { square: 32, grading: 0.8 } }),
  );
  const { space } = problem;
  const { model } = solveFlow(problem);
  const psi = streamFunction(space, model);
  const least = (field: Float64Array, points: number[][]): number =>
    Math.min(...points.map((point) => probeAt(space, point).value(field)));
  const centre = psi.indexOf(Math.min(...psi));
  const nearCentre = range(21 * 21).map((k) =>
    [k % 21, Math.floor(k / 21)].map((i, axis) => space.coordinates[axis][centre] + 0.003 * (i - 10)),
  );
  const midline = range(1000).map((k) => [0.5, k / 1000]);
  return againstPublished('lid-re-1000', {
    psi_min: [least(psi, nearCentre), 0.005],
    u_min_midline: [least(model, midline), 0.005],
  });
}

export const lidBenchmark: Check = {
  id: 'lid-benchmark',
  title: 'The driven cavity of Botella and Peyret',
  claim: 'At Re = 1000, the least ψ and the least v₁ on x = 1/2 are within 0.5% of the published values.',
  hint: 'A lid that wins at its corners leaks, and moves both values by several percent.',
  parts: ({ full }) => [
    computedPart('taylor-hood', 'Taylor–Hood', 2, () => lid('taylor-hood')),
    ...(full ? [computedPart('scott-vogelius', 'Scott–Vogelius', 4, () => lid('scott-vogelius'))] : []),
  ],
};
