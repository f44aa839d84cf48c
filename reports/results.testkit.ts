// Made-up results with every feature that a report can show.
import { atMost, conclude, refute } from '../verification/judge/measure.js';
import { orderOutcome } from '../verification/judge/order.js';
import {
  type CheckResult,
  type ContourPlot,
  type LinePlot,
  type Results,
  VERDICTS,
} from '../verification/core/results.js';

const worst = (entries) => VERDICTS.find((verdict) => entries.some((entry) => entry.verdict === verdict));

export function checkOf(id, outcomes, claim = {}): CheckResult {
  const parts = Object.entries<object>(outcomes).map(([name, outcome]) => {
    const partId = name ? `${id}/${name}` : id;
    return { id: partId, title: name || id, command: `nudgecheck verify --only ${partId}`, seconds: 0.5, ...outcome };
  });
  const command = `nudgecheck verify --only ${id}`;
  return { id, title: id, claim: `The claim of ${id}.`, verdict: worst(parts), command, parts, ...claim };
}

export function resultsOf(checks, provenance = {}): Results {
  const run = { version: '0.1.0', seed: 7, full: false, startedAt: '2026-01-05T10:00:00.000Z', seconds: 12.5 };
  return {
    formatVersion: 1,
    provenance: { ...run, node: 'v20.20.2', platform: 'linux x64', ...provenance },
    verdict: worst(checks) ?? 'not-applicable',
    checks,
  };
}

export const bounded = (value, limit = 1, options = {}) =>
  conclude({ summary: 'The bound holds.', measures: [atMost('error', value, limit, options)] });

export function converging(order) {
  const steps = [1 / 8, 1 / 16, 1 / 32, 1 / 64, 1 / 128];
  const errors = steps.map((step) => 0.3 * step ** order * (1 + step));
  return orderOutcome({ steps, errors, expect: 2, stepLabel: 'Δt', errorLabel: '‖e‖' });
}

const chis = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
export const DECAY: LinePlot = {
  kind: 'lines',
  title: 'Model error against the nudging parameter',
  x: { label: 'χ', scale: 'log' },
  y: { label: '‖e‖', scale: 'log' },
  y2: { label: 'local slope', scale: 'linear' },
  series: [
    { label: 'measured', points: chis.map((chi) => [chi, 1 / (52 + chi)]) },
    { label: 'bound, slope −½', style: 'guide', points: chis.map((chi) => [chi, chi ** -0.5]) },
    { label: 'local slope', axis: 'y2', points: chis.map((chi) => [chi, -chi / (52 + chi)]) },
  ],
  bands: [{ label: 'χ that A4 admits', from: 12, to: 5053 }],
};

/** Six panels of twelve wavy rings, each with as many points as a contour across a fine mesh. */
export function rings(): ContourPlot {
  const levels = Array.from({ length: 12 }, (_, k) => (k - 3) * 0.75);
  const ring = (radius, wave) =>
    Array.from({ length: 401 }, (_, k) => (k * Math.PI) / 200).flatMap((angle) => {
      const r = radius * (1 + 0.02 * wave * Math.sin(3 * angle));
      return [0.5 + r * Math.cos(angle), 0.5 + r * Math.sin(angle)];
    });
  const panels = ['truth', 'χ = 0', 'χ = 1', 'χ = 10²', 'χ = 10⁴', 'χ = 10⁶'].map((label, wave) => ({
    label,
    lines: levels.map((_, k) => [ring(0.036 * (k + 1), wave)]),
  }));
  return { kind: 'contours', title: 'Streamlines', quantity: 'stream function ψ', levels, panels };
}

export function sampleResults(order = 2): Results {
  const decay = conclude({
    summary: 'The error stays under the bound at every χ that A4 admits.',
    hypotheses: [{ name: 'A4', holds: true, evidence: 'αχ = 50 is at least ωq₀ + N = 6.1' }],
    measures: [atMost('error over bound', 0.062, 1)],
    plots: [DECAY],
  });
  const counterexample = refute({
    summary: 'The right side is 0.26 of the left.',
    measures: [atMost('ratio', 0.26, 1)],
  });
  const unmet = conclude({ summary: '', measures: [], hypotheses: [{ name: 'A3', holds: false, evidence: 'no q₀' }] });
  const formula = String.raw`\|e(t)\| \le e^{-\beta t}\|e(0)\| + \frac{\omega \bar R}{\beta}\left(1 - e^{-\beta t}\right)`;
  const finding = { id: 'F5', title: 'Theorem 3.2 fails for small χ', statement: 'Its proof drops a factor 1/(αχ).' };
  return resultsOf([
    checkOf('time-order', { bdf2: converging(2), cnle: converging(order) }, { statements: ['Corollary 5.2'] }),
    checkOf('theorem-3.2', { square: decay, cube: unmet }, { statements: ['Theorem 3.2'], formula }),
    checkOf('theorem-3.2-printed', { '': counterexample }, { statements: ['Theorem 3.2'], finding }),
    checkOf('double-pane', { '': { ...bounded(0.5), plots: [rings()] } }),
  ]);
}
