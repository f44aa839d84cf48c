import { privateValues, Space } from '../../../solver/fem/space.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Check } from '../../core/check.js';
import { atLeast, atMost, conclude, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { buildMesh, DISCRETISATIONS, type Discretisation } from '../random/meshes.js';
import type { Outcome } from '../../core/results.js';
import { infSupRange } from './inf-sup-range.js';

/** A pair that is unstable has β = 0, or β of order h^½ or more. */
const LEAST_BETA = 0.1;
const MOST_DECAY = 0.25;

type Level = ReturnType<typeof infSupRange> & { n: number };

function judgeLadder(levels: Level[], irregular: number): Outcome {
  const [coarser, finest] = levels.slice(-2);
  const decay = Math.log(coarser.least / finest.least) / Math.log(finest.n / coarser.n);
  return conclude({
    summary: `β settles near ${brief(finest.least, 3)} under refinement, and is ${brief(irregular, 3)} on an unstructured mesh.`,
    measures: [
      atLeast('least β', Math.min(...levels.map(({ least }) => least)), LEAST_BETA),
      atMost('order of β in h on the finest pair', decay, MOST_DECAY),
      atLeast('β on an unstructured mesh', irregular, LEAST_BETA),
      // ‖∇·v‖ ≤ ‖∇v‖, with equality for gradients. This fixes the scale of the forms.
      within('top of the spectrum on the finest mesh', finest.greatest, 1, 0.02),
    ],
    tables: [
      {
        title: 'sup (q, ∇·v)/(‖q‖‖∇v‖) over the pressures',
        columns: ['n', 'least: β', 'greatest'],
        rows: levels.map(({ n, least, greatest }) => [n, least, greatest]),
      },
    ],
    plots: [
      {
        kind: 'lines',
        title: 'β under refinement',
        x: { label: 'h', scale: 'log' },
        y: { label: 'β', scale: 'linear' },
        series: [
          { label: 'β', points: levels.map(({ n, least }) => [1 / n, least]) },
          { label: 'limit', style: 'guide', points: levels.map(({ n }) => [1 / n, LEAST_BETA]) },
        ],
      },
    ],
  });
}

function stablePair({ dim, element }: Discretisation, full: boolean): Outcome {
  const counts = dim === 2 ? [2, 4, 8, ...(full ? [16, 32] : [])] : [2, 3, 4, ...(full ? [6, 8] : [])];
  const irregular = buildMesh(dim, { kind: 'unstructured', n: dim === 2 ? 5 : 2, shuffled: true, variant: 0 });
  return judgeLadder(
    counts.map((n) => ({ n, ...infSupRange(new Space(boxMesh(dim, n), element)) })),
    infSupRange(new Space(irregular, element)).least,
  );
}

/** Without the barycentric split, a corner that lies in one triangle carries a pressure that no velocity sees. */
function unstablePair(): Outcome {
  const rows = [2, 4].map((n) => {
    const space = new Space(boxMesh(2, n), 'taylor-hood');
    return [n, infSupRange(space, privateValues(space.cells, space.pressure.perCell)).least];
  });
  return conclude({
    summary: 'The same computation rejects quadratic velocity with discontinuous linear pressure on unsplit triangles.',
    measures: rows.map(([n, beta]) =>
      atMost(`β of the unstable pair at n = ${n}`, beta, LEAST_BETA / 10, { noisy: true }),
    ),
  });
}

export const infSup: Check = {
  id: 'inf-sup',
  title: 'The elements are inf-sup stable',
  claim:
    "The discrete inf-sup constant of the solver's divergence form stays away from zero under refinement. It is " +
    'computed by Lanczos iteration, which approaches it from above, and the same computation exposes an unstable pair.',
  formula: String.raw`\inf_{q^h\in Q^h}\sup_{v^h\in X^h}\frac{(q^h,\nabla\cdot v^h)}{\|q^h\|\,\|\nabla v^h\|}\ge\beta>0`,
  statements: ['Equation (2.2)'],
  hint:
    'β near zero is a spurious pressure: look at the pressure numbering, the split, and nodes wrongly fixed. A top ' +
    'of the spectrum away from 1 is a wrong factor in the divergence, stiffness or pressure mass form.',
  parts: ({ full }) => [
    ...DISCRETISATIONS.map((pair) => ({
      name: pair.name,
      title: pair.title,
      cost: full ? 3 : 0.4,
      computes: true,
      run: () => stablePair(pair, full),
    })),
    { name: 'unstable-pair', title: 'A control: an unstable pair', cost: 0.05, computes: true, run: unstablePair },
  ],
};
