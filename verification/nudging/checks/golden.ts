import { join } from 'node:path';
import type { Check, Context, Part } from '../../core/check.js';
import type { Row } from '../../core/dataset.js';
import { loadCase } from '../case/load.js';
import { PACKAGE_ROOT } from '../../core/package-root.js';
import { referenceRows } from './reference.js';
import { atMost, conclude, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Measure, Outcome } from '../../core/results.js';

/** FreeFEM and FEniCSx agree to seven digits. This leaves room for another quadrature, and none for another convention. */
const REFERENCE_TOLERANCE = 2e-3;
/** What a 0 in a reference table stands for. */
const REFERENCE_ZERO = 1e-8;

export function againstReference(name: string, value: number, reference: number): Measure {
  if (reference === 0) return atMost(name, Math.abs(value), REFERENCE_ZERO, { noisy: true });
  return within(name, value, reference, REFERENCE_TOLERANCE * Math.abs(reference));
}

async function compareRows(context: Context, rows: Row[]): Promise<Outcome> {
  const compared = await Promise.all(
    rows.map(async ({ case: file, set, ...expected }) => {
      const settings = String(set ?? '')
        .split(' ')
        .filter(Boolean);
      const run = await context.solve(loadCase(join(PACKAGE_ROOT, 'examples', 'cases', String(file)), settings));
      return Object.entries(expected).map(([quantity, cell]) => {
        const [value, reference] = [run[quantity], Number(cell)];
        const name = `${quantity} of ${[file, ...settings].join(' ')}`;
        const measure =
          quantity === 'dofs' ? within(name, value, reference, 0.5) : againstReference(name, value, reference);
        const gap = reference === 0 ? null : Math.abs(value / reference - 1);
        return { measure, gap, row: [settings.join(' ') || 'as in the file', quantity, value, reference, gap] };
      });
    }),
  );
  const cells = compared.flat();
  return conclude({
    summary: `${cells.length} values from ${rows.length} runs agree with FreeFEM; the largest relative difference is ${brief(Math.max(...cells.map(({ gap }) => gap ?? 0)), 2)}.`,
    measures: cells.map(({ measure }) => measure),
    tables: [
      {
        title: `${rows[0].case} against FreeFEM`,
        columns: ['settings', 'quantity', 'nudgecheck', 'FreeFEM', 'relative difference'],
        rows: cells.map(({ row }) => row),
      },
    ],
  });
}

export const golden: Check = {
  id: 'golden',
  title: 'Agreement with FreeFEM',
  claim:
    'An independent implementation of the same discrete problems, in FreeFEM 4.11, gives the same numbers of unknowns, and the same errors and Nusselt numbers to 0.2%.',
  usesStoredOutput: true,
  hint: 'The solver may still converge, but to these problems it applies another convention: the start, the coarse cells, a time level or the quadrature. See which settings the failing rows share.',
  parts: ({ full }) => {
    // A cavity solves two nonlinear flows, so the default run takes one value of χ for each.
    const cavities = referenceRows('cavity.csv').filter(({ set }) => full || /chi=100$/.test(String(set)));
    const rows = [...referenceRows('manufactured.csv'), ...cavities];
    return [...new Set(rows.map((row) => String(row.case)))].map((file): Part => {
      const own = rows.filter((row) => row.case === file);
      const cost = own.reduce((sum, { dofs }) => sum + (dofs ? 0.05 + Number(dofs) / 1.5e5 : 1), 0);
      return { name: file.replace('.json', ''), title: file, cost, run: (context) => compareRows(context, own) };
    });
  },
};
