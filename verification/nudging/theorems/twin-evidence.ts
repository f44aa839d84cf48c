// What the checks of Theorem 3.2 and the `bounds` command report of a twin.
import { atMost, conclude, type Evidence } from '../../judge/measure.js';
import type { LinePlot, Measure, Outcome, Series, Table } from '../../core/results.js';
import { decayRate, maxOver, printedBounds, sharpBounds, shareOfBound } from './error-bounds.js';
import type { Twin } from './twin.js';

/** The defect is the solves' tolerance, magnified by ‖u‖/‖e‖. The built-in twins leave about 1e-12. */
const IDENTITY_TOLERANCE = 1e-6;
/** Tables and plots of longer runs are thinned. Every level is judged. */
const MOST_ROWS = 200;

const IDENTITY_HINT =
  'A defect in (3.1) means that the solver and the stated equations differ: in the size of χ or ν, in I_H, in the ' +
  'convection, in ωR(u), or in a coefficient of the time scheme.';

export const identityMeasure = (twins: Twin[]): Measure =>
  atMost(
    'relative defect of the error equation (3.1)',
    maxOver(
      twins.flatMap(({ levels }) => levels),
      (level) => level.defect,
    ),
    IDENTITY_TOLERANCE,
    { noisy: true },
  );

const shareMeasure = (name: string, twins: Twin[], bounds: (twin: Twin) => number[]): Measure =>
  atMost(name, Math.max(...twins.map((twin) => shareOfBound(twin, bounds(twin)))), 1);

export const sharpMeasure = (twins: Twin[]): Measure => ({
  ...shareMeasure('‖e‖ over the sharp bound', twins, sharpBounds),
  tight: true,
});
export const printedMeasure = (twins: Twin[]): Measure =>
  shareMeasure('‖e‖ over the printed bound', twins, printedBounds);

/** Adds (3.1) to the evidence. It has no hypotheses, so a defect in it fails even where the theorem does not apply. */
export function concludeTwins(twins: Twin[], evidence: Evidence, judge = conclude): Outcome {
  const identity = identityMeasure(twins);
  if (identity.holds) return judge({ ...evidence, measures: [...evidence.measures, identity] });
  const failure = conclude({
    ...evidence,
    hypotheses: [],
    measures: [identity, ...evidence.measures],
    hint: IDENTITY_HINT,
  });
  return { ...failure, hypotheses: evidence.hypotheses };
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** Evenly spaced entries, the first and the last among them. */
export function thinned<Entry>(entries: Entry[], most = MOST_ROWS): Entry[] {
  const stride = Math.ceil(entries.length / most);
  return entries.filter((_, k) => k % stride === 0 || k === entries.length - 1);
}

/** The points that a logarithmic axis can show. */
export const onLogAxis = (points: Series['points']): Series['points'] =>
  points.filter(([, y]) => y > 0 && y < Infinity);

export function historyTable(twin: Twin, most = MOST_ROWS): Table {
  const [sharp, printed] = [sharpBounds(twin), printedBounds(twin)];
  const rows = twin.levels.map((level, k) =>
    [
      level.time,
      level.chi,
      level.gradient,
      decayRate(twin, level),
      level.ofModel,
      level.error,
      sharp[k],
      printed[k],
    ].map(finiteOrNull),
  );
  return {
    title: 'Both sides of Theorem 3.2',
    columns: ['t', 'χ', '‖∇v‖', 'β', '‖ωR(v)‖', '‖e‖', 'sharp bound', 'printed bound'],
    rows: thinned(rows, most),
  };
}

export function historyPlot(twin: Twin): LinePlot {
  const { start, levels } = twin;
  const over = (values: number[]): Series['points'] =>
    onLogAxis(
      thinned(
        [...(start ? [start] : []), ...levels].map(({ time, error }, k) => [
          time,
          start && k === 0 ? error : values[start ? k - 1 : k],
        ]),
      ),
    );
  return {
    kind: 'lines',
    title: '‖e‖ and its bounds',
    x: { label: 't', scale: 'linear' },
    y: { label: '‖e‖', scale: 'log' },
    series: [
      { label: '‖e‖', style: 'curve', points: over(levels.map(({ error }) => error)) },
      { label: 'sharp bound', style: 'guide', points: over(sharpBounds(twin)) },
      { label: 'printed bound', style: 'guide', points: over(printedBounds(twin)) },
    ],
  };
}
