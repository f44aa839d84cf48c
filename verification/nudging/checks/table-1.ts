import type { Check, Context, Part } from '../../core/check.js';
import { builtInCase, withSettings } from '../case/load.js';
import { referenceRows } from './reference.js';
import { atLeast, atMost, conclude } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Outcome, Series } from '../../core/results.js';
import { againstReference } from './golden.js';

/** By their columns in the reference table. */
const SCHEMES = {
  bdf2: { label: 'BDF2', settings: { scheme: 'bdf2' } },
  cnle_midpoint: { label: 'CNLE as printed', settings: { scheme: 'cnle', 'nudging.sample': 'midpoint' } },
  cnle_average: { label: 'CNLE, averaged data', settings: { scheme: 'cnle', 'nudging.sample': 'average' } },
};
type Scheme = keyof typeof SCHEMES;

const column = (name: string): number[] => referenceRows('table1.csv').map((row) => Number(row[name]));
const rates = (errors: number[]): (number | null)[] =>
  errors.map((error, k) => (k === 0 ? null : Number(Math.log2(errors[k - 1] / error).toFixed(2))));

async function errorsOf(context: Context, scheme: Scheme): Promise<number[]> {
  const base = withSettings(builtInCase('table1'), SCHEMES[scheme].settings);
  const runs = await Promise.all(
    column('steps').map((steps) => context.solve(withSettings(base, { 'time.steps': steps }))),
  );
  return runs.map(({ errorL2 }) => errorL2);
}

async function againstFreefem(context: Context, scheme: Scheme): Promise<Outcome> {
  const errors = await errorsOf(context, scheme);
  const steps = column('dt');
  const reference = column(scheme);
  const gaps = errors.map((error, k) => Math.abs(error / reference[k] - 1));
  return conclude({
    summary: `All ${errors.length} errors agree with FreeFEM; the largest relative difference is ${brief(Math.max(...gaps), 2)}.`,
    measures: errors.map((error, k) => againstReference(`‖e‖ at Δt = ${steps[k]}`, error, reference[k])),
    tables: [
      {
        title: `${SCHEMES[scheme].label} against FreeFEM`,
        columns: ['Δt', 'nudgecheck', 'rate', 'FreeFEM', 'relative difference'],
        rows: steps.map((dt, k) => [dt, errors[k], rates(errors)[k], reference[k], gaps[k]]),
      },
    ],
  });
}

async function besidePaper(context: Context): Promise<Outcome> {
  const schemes = Object.keys(SCHEMES) as Scheme[];
  const ours = await Promise.all(schemes.map((scheme) => errorsOf(context, scheme)));
  const [steps, paper] = [column('dt'), column('paper')];
  const [bdf2, cnle, averaged] = ours.map((errors) => errors.map((error, k) => error / paper[k]));
  const gap = Math.max(...bdf2.slice(1).map((ratio) => Math.abs(ratio - 1)));
  const series = (label: string, errors: number[]): Series => ({
    label,
    points: steps.map((dt, k) => [dt, errors[k]]),
  });
  return conclude({
    summary:
      `BDF2 is within ${brief(100 * gap, 2)}% of the printed errors for Δt ≤ 1/2, and ${brief(100 * (1 - bdf2[0]), 2)}% low at Δt = 1. ` +
      `CNLE as printed is ${brief(Math.min(...cnle), 2)} to ${brief(Math.max(...cnle), 2)} times larger, and with averaged data ${brief(Math.min(...averaged), 2)} to ${brief(Math.max(...averaged), 2)} times.`,
    measures: [
      // The paper prints two digits, so 1.1e-5 alone is uncertain by 5%.
      atMost('largest relative gap between BDF2 and the paper for Δt ≤ 1/2', gap, 0.05),
      atLeast('smallest ratio of CNLE as printed to the paper', Math.min(...cnle), 10),
    ],
    tables: [
      {
        title: "The paper's Table 1 beside ours: ‖e‖ at t = 2",
        columns: [
          'Δt',
          'paper',
          ...schemes.map((scheme) => SCHEMES[scheme].label),
          'BDF2 / paper',
          'CNLE as printed / paper',
        ],
        rows: steps.map((dt, k) => [
          dt,
          paper[k],
          ...ours.map((errors) => errors[k]),
          ...[bdf2[k], cnle[k]].map((ratio) => Number(ratio.toPrecision(3))),
        ]),
      },
    ],
    plots: [
      {
        kind: 'lines',
        title: 'Table 1 and three schemes',
        x: { label: 'Δt', scale: 'log' },
        y: { label: '‖e‖ at t = 2', scale: 'log' },
        series: [
          series('paper', paper),
          ...schemes.map((scheme, k) => series(SCHEMES[scheme].label, ours[k])),
          {
            ...series(
              'order 2',
              steps.map((dt) => 6 * paper[0] * dt * dt),
            ),
            style: 'guide',
          },
        ],
      },
    ],
  });
}

export const table1: Check = {
  id: 'table-1',
  title: "The paper's Table 1, at full size",
  claim:
    'With 43,266 unknowns and Δt from 1 to 1/32, each of three schemes gives the errors that FreeFEM gives, to 0.2%. They are judged by value, since the last rows meet the spatial error.',
  formula: String.raw`u = e^t(\cos y,\ \sin x), \quad p = (x-y)(1+t), \quad \nu = \omega = 1, \quad \chi = 100`,
  statements: ['Section 6.1'],
  usesStoredOutput: true,
  finding: {
    id: 'F2',
    title: 'Table 1 is consistent with BDF2, and not with CNLE as in (4.7)',
    statement:
      'CNLE as printed in (4.7) is second order too, but its errors are far larger than the printed ones, which BDF2 reproduces. With averaged observations, CNLE comes within a factor of 2. This rests on our reading of what the paper leaves open: the unit square, the unsplit triangles as coarse cells, an interpolated start, and the error at the final time.',
  },
  hint: 'If time-order passes, the scheme is second order but not the same one: check the start values, the extrapolation and the time at which u is observed.',
  parts: () => [
    { name: 'paper', title: 'Beside the printed table', cost: 6, run: besidePaper },
    ...(Object.keys(SCHEMES) as Scheme[]).map((scheme): Part => ({
      name: scheme.replace('_', '-'),
      title: SCHEMES[scheme].label,
      cost: 2,
      run: (context) => againstFreefem(context, scheme),
    })),
  ],
};
