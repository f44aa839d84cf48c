import { probeAt } from '../../../solver/fem/probe.js';
import type { Space } from '../../../solver/fem/space.js';
import { nusseltNumber, streamFunction } from '../../../solver/flow/cavity.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { range } from '../../../solver/linalg/vector.js';
import { powerOfTen } from '../case/cavity/twins.js';
import type { Check, Part } from '../../core/check.js';
import { parseCase } from '../case/load.js';
import { referenceRows } from './reference.js';
import { conclude, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { problemOf } from '../case/problem.js';

/** Enough to place a maximum in the thinnest boundary layer to well under 0.1%. */
const MIDLINE_SAMPLES = 1000;

const QUANTITIES = {
  nusselt: 'Nusselt number',
  u_max_midline: 'largest v₁ on x = 1/2',
  v_max_midline: 'largest v₂ on y = 1/2',
  psi_centre: '|ψ| at the centre',
};
type Quantity = keyof typeof QUANTITIES;

/** What is judged against which source. De Vahl Davis's own error reaches 1% at Ra = 10⁶, so he judges nothing there. */
function toleranceOf(source: string, rayleigh: number): number | undefined {
  if (source.startsWith('Hortmann')) return rayleigh < 1e6 ? 1e-3 : 3e-3;
  return rayleigh < 1e6 ? 1e-2 : undefined;
}

function quantitiesOf(space: Space, state: Float64Array): Record<Quantity, number> {
  const [v1, v2] = space.components(state);
  const line = range(MIDLINE_SAMPLES).map((k) => (k + 0.5) / MIDLINE_SAMPLES);
  // Maxima on the upper and the left half only: a cell that turned the wrong way would have them on the other.
  return {
    nusselt: nusseltNumber(space, state),
    u_max_midline: Math.max(...line.map((s) => probeAt(space, [0.5, 0.5 + s / 2]).value(v1))),
    v_max_midline: Math.max(...line.map((s) => probeAt(space, [s / 2, 0.5]).value(v2))),
    psi_centre: Math.abs(probeAt(space, [0.5, 0.5]).value(streamFunction(space, state))),
  };
}

function benchmark(element: string, rayleigh: number, n: number): Outcome {
  const data = { mesh: { square: n, grading: 0.6 }, element, scheme: 'steady', cavity: { rayleigh, prandtl: 0.71 } };
  const { problem } = problemOf(parseCase(data, 'cavity-benchmark'));
  const ours = quantitiesOf(problem.space, solveFlow(problem).model);
  const compared = referenceRows('published-cavity.csv')
    .filter((row) => row.rayleigh === rayleigh)
    .flatMap((row) =>
      (Object.keys(QUANTITIES) as Quantity[])
        .filter((quantity) => row[quantity] !== null)
        .map((quantity) => {
          const [source, published] = [String(row.source), Number(row[quantity])];
          return {
            quantity,
            source,
            published,
            tolerance: toleranceOf(source, rayleigh),
            gap: ours[quantity] / published - 1,
          };
        }),
    );
  const judged = compared.filter(({ tolerance }) => tolerance !== undefined);
  return conclude({
    summary: `The Nusselt number is ${brief(ours.nusselt, 6)}; ${judged.length === 1 ? 'it is' : `all ${judged.length} published values are`} met to ${brief(100 * Math.max(...judged.map(({ gap }) => Math.abs(gap))), 2)}%.`,
    measures: judged.map(({ quantity, source, published, tolerance = 0 }) =>
      within(`${QUANTITIES[quantity]} (${source})`, ours[quantity], published, tolerance * published),
    ),
    tables: [
      {
        title: `Ra = ${powerOfTen(rayleigh)} on a graded mesh with n = ${n}`,
        columns: ['quantity', 'nudgecheck', 'published', 'relative difference', 'allowed', 'source'],
        rows: compared.map(({ quantity, source, published, tolerance, gap }) => [
          QUANTITIES[quantity],
          ours[quantity],
          published,
          gap,
          tolerance ?? 'not judged',
          source,
        ]),
      },
    ],
  });
}

export const cavityBenchmark: Check = {
  id: 'cavity-benchmark',
  title: 'The heated cavity against published values',
  claim:
    "Without rotation, Nusselt numbers are within 0.1% of Hortmann's (0.3% at Ra = 10⁶). Up to Ra = 10⁵, the midline velocity maxima and the stream function are within 1% of de Vahl Davis's.",
  formula: String.raw`\mathrm{Nu} = \int_\Omega (v_1 T - \partial_x T)`,
  statements: ['Section 6.2'],
  hint: 'If the manufactured checks pass, the fault is in what only the cavity has: the size or direction of buoyancy, the heat equation, or its wall values.',
  parts: ({ full }) =>
    [
      ['scott-vogelius', 'Scott–Vogelius'],
      ['taylor-hood', 'Taylor–Hood'],
    ].flatMap(([element, name]) =>
      (full ? [3, 4, 5, 6] : [3, 4, 5]).map((power): Part => {
        const n = full ? 32 : power === 5 ? 16 : 12;
        return {
          name: `${element}-1e${power}`,
          title: `${name}, Ra = ${powerOfTen(10 ** power)}`,
          cost: ((power - 2) * n * n) / 1000,
          computes: true,
          run: () => benchmark(element, 10 ** power, n),
        };
      }),
    ),
};
