// The order of errors that are taken against other runs, and not against a formula.
import type { Column } from '../../core/dataset.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { observeOrder } from '../../judge/order.js';
import { gather, type Run } from '../rows.js';
import { type JudgedStudy, judgeStudy, type OrderSpec } from './order-study.js';
import { interpretColumns } from './study.js';

type Spec = OrderSpec & { expect: number };

function judged(runs: Run[], y: Column, spec: Spec): JudgedStudy {
  const [x] = gather(runs, [spec.against ?? 'h']).columns;
  return judgeStudy(interpretColumns(x, y, runs, spec, 'error'), spec);
}

/** A difference is C (hₖᵖ − hₖ₊₁ᵖ). Summed from the finest level, they are values whose changes give p for any ratios. */
function ofDifferences(runs: Run[], finest: Run, { name, values }: Column, spec: Spec): JudgedStudy {
  const sums = new Float64Array(values.length + 1);
  for (let k = values.length - 1; k >= 0; k--) sums[k] = sums[k + 1] + values[k];
  const y = { name: `${runs[0].measured?.field.name} (${name})`, values: sums };
  const found = judged([...runs, finest], y, { ...spec, differences: true });
  const { outcome, levels } = found;
  if (levels.length !== 2 || outcome.verdict !== 'inconclusive' || !Number.isFinite(levels[1].order)) return found;
  const summary = `Three levels give one order, ${brief(levels[1].order, 3)}, and cannot show that it has settled.`;
  return { ...found, outcome: { ...outcome, summary, hint: 'Add a fourth level, which may be a coarser one.' } };
}

/** Ratios of refinement that differ by less are the same. */
const SAME_RATIO = 1.03;

/**
 * Within cells the errors of two meshes have unlike shapes, and do not cancel as C (hₖᵖ − hₖ₊₁ᵖ) has it. At one ratio
 * of refinement that changes no order. At several, the order lies between that reading and the plain one, C hₖᵖ.
 */
function withUnevenRatios(found: JudgedStudy, plain: JudgedStudy, { expect }: Spec): JudgedStudy {
  const steps = Array.from(found.study.steps).sort((a, b) => a - b);
  const ratios = steps.slice(1, 4).map((step, k) => step / steps[k]);
  const verdicts = [found, plain].map(({ outcome }) => outcome.verdict);
  const isSure = verdicts.every((verdict) => verdict === 'pass') || Math.max(found.order, plain.order) < 0.75 * expect;
  if (isSure || verdicts[0] === 'inconclusive' || Math.max(...ratios) < SAME_RATIO * Math.min(...ratios)) return found;
  const outcome: Outcome = {
    ...found.outcome,
    verdict: 'inconclusive',
    summary: `${found.study.y} changes at order ${brief(found.order, 3)} if the errors within the cells of two levels cancel, and at ${brief(plain.order, 3)} if they do not.`,
    measures: [],
    hint: 'Refine by the same ratio from each level to the next, or take a much finer run as the reference.',
  };
  return { ...found, outcome };
}

/**
 * A reference by the same scheme makes each error C (hᵖ − rᵖ), which seems to fall too fast. The changes of the errors
 * are free of r. They are noisier, so they may only put a verdict in doubt.
 */
function ofReference(runs: Run[], y: Column, spec: Spec): JudgedStudy {
  const found = judged(runs, y, spec);
  const { outcome, levels, order } = found;
  const { expect, tolerance = Math.abs(expect) / 10 } = spec;
  const finest = levels.filter(({ usable }) => usable).slice(-3);
  const changes = { steps: finest.map(({ step }) => step), errors: finest.map(({ error }) => error) };
  const free = observeOrder({ ...changes, expect, differences: true }).levels[1]?.order;
  const isFlattered = outcome.verdict === 'pass' && free < expect - 2 * tolerance;
  const isWronged = outcome.verdict === 'fail' && order > expect && Math.abs(free - expect) <= tolerance;
  if (!isFlattered && !isWronged) return found;
  const doubt: Outcome = {
    ...outcome,
    verdict: 'inconclusive',
    summary: `${y.name} falls at order ${brief(order, 3)}, but its changes at ${brief(free, 3)}, so the reference ${runs[0].measured?.versus?.other.field.source} may be too coarse.`,
    measures: [],
    hint: 'Its own error cancels a part of that of the finest levels. Take a finer reference, or give it as one more level with --differences ("differences" in a suite).',
  };
  return { ...found, outcome: doubt };
}

/** `y` has the error of each run. */
export function versusOrder(runs: Run[], y: Column, given: Spec): JudgedStudy {
  const measured = runs.flatMap((run) => run.measured ?? []);
  // Two runs that agree to round-off still differ, by that of the digits that are stored.
  const spec = { ...given, floor: given.floor ?? Math.max(...measured.map(({ floor }) => floor)) };
  const { finer } = runs[runs.length - 1];
  let found = finer ? ofDifferences(runs, finer, y, spec) : ofReference(runs, y, spec);
  const cap = Math.min(...measured.map(({ versus }) => versus?.cap ?? Infinity));
  const isWithinCells = y.name.endsWith('errorH1') || (measured[0].field.degree > 1 && /errorL\d$/.test(y.name));
  if (finer && (isWithinCells || cap <= spec.expect)) found = withUnevenRatios(found, judged(runs, y, spec), spec);
  if (found.outcome.verdict !== 'fail' || spec.expect < cap || !(found.order > cap - 0.5)) return found;
  const hint = `The meshes are not nested, and the error of interpolation, of order ${cap}, may be what is seen. Nested meshes cap no order.`;
  return { ...found, outcome: { ...found.outcome, hint } };
}
