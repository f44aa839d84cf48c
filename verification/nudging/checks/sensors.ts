import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Detail, solveCaseInDetail } from '../case/detail.js';
import { builtInCase, withSettings } from '../case/load.js';
import { solveCase } from '../case/solve.js';
import type { Case } from '../case/case.js';
import type { Check, Measurements } from '../../core/check.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { atMost, conclude } from '../../judge/measure.js';
import { orderOutcome } from '../../judge/order.js';
import { computedPart } from './computed-part.js';

const STEPS = 64;

/** A lattice of sensors that lies on no edge of the mesh. */
const lattice = (side: number): number[][] =>
  Array.from({ length: side ** 2 }, (_, k) => [((k % side) + 0.53) / side, (Math.floor(k / side) + 0.44) / side]);

const rampedLid = (settings: Record<string, unknown>): Case =>
  withSettings(builtInCase('ramped-lid'), {
    'mesh.square': 6,
    'time.steps': STEPS,
    nudging: { chi: 5, sensors: lattice(3) },
    ...settings,
  });

/** The same model, nudged to those rows of what a twin observed whose times `keeps` takes. */
function fed(twin: Case, { observations }: Detail, keeps: (t: number) => boolean = () => true): Measurements {
  const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-'));
  const { columns = [], rows = [] } = observations ?? {};
  try {
    const path = join(folder, 'observations.csv');
    // Both flows start from rest.
    const start = lattice(3).map((point) => [0, ...point, 0, 0]);
    writeFileSync(path, [columns, ...start, ...rows.filter(([t]) => keeps(Number(t)))].join('\n'));
    return solveCase(
      withSettings(twin, { twin: false, omitted: undefined, 'nudging.noise': undefined, 'nudging.data': path }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const gapOf = (a: Measurements, b: Measurements): number =>
  Math.max(
    ...Object.keys(b)
      .filter((name) => /^(?:energy|forces|probes)/.test(name))
      .map((name) => Math.abs(a[name] - b[name])),
  );

function repeats(): Outcome {
  const measures = ['bdf2', 'cnle'].map((scheme) => {
    const twin = rampedLid({ scheme, 'time.steps': 8, 'nudging.noise': { sigma: 0.01, seed: 1 } });
    const detail = solveCaseInDetail(twin);
    return atMost(`largest change of a result with ${scheme}`, gapOf(detail.measurements, fed(twin, detail)), 1e-11, {
      noisy: true,
    });
  });
  return conclude({ summary: 'A run that is fed its own noisy observations repeats itself.', measures });
}

function thinned(): Outcome {
  const twin = rampedLid({});
  const detail = solveCaseInDetail(twin);
  const strides = [16, 8, 4];
  const errors = strides.map((stride) =>
    gapOf(
      detail.measurements,
      fed(twin, detail, (t) => Math.round(t * STEPS) % stride === 0),
    ),
  );
  // The steps between two rows miss the parabola by stride² − 1 on average, which is of order 2 only in the limit.
  return orderOutcome({
    steps: strides.map((stride) => stride / STEPS),
    errors,
    expect: 2,
    atLeast: true,
    stepLabel: 'τ',
    errorLabel: 'the cost of thinning',
  });
}

function more(): Outcome {
  const held = [[0.37, 0.68], [0.71, 0.77], [0.58, 0.31], [0.21, 0.83]]; // prettier-ignore
  const sides = [2, 4, 8];
  const misfits = sides.map(
    (side) =>
      solveCase(
        withSettings(builtInCase('sensors'), {
          'mesh.square': 10,
          nudging: { chi: 20, sensors: [...held, ...lattice(side)], holdOut: [1, 2, 3, 4] },
        }),
      ).misfitHeldOut,
  );
  return conclude({
    summary: `The held-out misfit falls from ${brief(misfits[0], 3)} with 4 sensors to ${brief(misfits[2], 3)} with 64.`,
    measures: [1, 2].map((k) =>
      atMost(
        `held-out misfit with ${sides[k] ** 2} sensors, over that with ${sides[k - 1] ** 2}`,
        misfits[k] / misfits[k - 1],
        1,
      ),
    ),
  });
}

export const sensors: Check = {
  id: 'sensors',
  title: 'Point sensors and files of measurements',
  claim:
    'A run that is fed its own observations repeats itself to round-off. Data thinned to every τ cost O(τ²). More sensors lower the misfit at those that are held out.',
  hint: 'Look at the time at which a step observes, and at how the data are interpolated to it.',
  parts: () => [
    computedPart('repeat', 'Its own observations', 0.3, repeats),
    computedPart('thinned', 'Fewer times', 0.6, thinned),
    computedPart('more', 'More sensors', 0.4, more),
  ],
};
