// The work of `nudgecheck bounds`: Theorems 3.2 and 4.2 along a twin of any case.
import { navierStokesForcing } from '../../../solver/formula/index.js';
import { InputError } from '../../core/errors.js';
import type { Case } from '../case/case.js';
import { atMost, conclude } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Hypothesis, Measure, Outcome, Verdict } from '../../core/results.js';
import { firstVerdict } from '../../core/results.js';
import { admittedRange, type AdmittedRange } from './admitted-range.js';
import { type TruthError, truthWatcher } from './resolved.js';
import { unmetByKeys } from './scope.js';
import { correctedAssumptions, projectionAssumption, sharpAssumptions } from '../theorems/assumptions.js';
import { EnergyLedger, ROUND_OFF, stabilityShare, stabilitySides, worstDefect } from '../theorems/energy.js';
import { growthRate, maxOver } from '../theorems/error-bounds.js';
import {
  concludeTwins,
  finiteOrNull,
  historyPlot,
  historyTable,
  identityMeasure,
  onLogAxis,
  printedMeasure,
  sharpMeasure,
  thinned,
} from '../theorems/twin-evidence.js';
import { followTwin, twinSetting, type Twin } from '../theorems/twin.js';

export interface Bounds {
  formatVersion: 1;
  verdict: Verdict;
  constants: Record<'alpha' | 'C1H' | 'H' | 'q0' | 'N', number | null>;
  admitted: AdmittedRange;
  /** Absent where nothing was solved. */
  truthError?: TruthError;
  theorems: (Outcome & { id: string; title: string })[];
}

function errorOutcome(twin: Twin, hypotheses: Hypothesis[], share: Measure): Outcome {
  const { start, levels, problem } = twin;
  const late =
    start && start.step > 0 ? ' It is taken from the first step on, since e(0) is not zero on the boundary.' : '';
  const outcome = concludeTwins([twin], {
    summary: `‖e‖ takes at most ${brief(share.value, 3)} of the bound.${late}`,
    hypotheses,
    measures: hypotheses.every(({ holds }) => holds) ? [share] : [],
    tables: [historyTable(twin)],
    plots: start ? [historyPlot(twin)] : [],
  });
  if (outcome.verdict !== 'fail' || !start || !problem.time || !identityMeasure([twin]).holds) return outcome;
  // Every step solved its own equations, so the excess is the time scheme's, of which the theorem does not speak.
  const { end, steps } = problem.time;
  const chiStep = (maxOver(levels, (level) => level.chi) * end) / steps;
  return {
    ...outcome,
    verdict: 'inconclusive',
    summary: `‖e‖ reaches ${brief(share.value)} times the bound, but the theorem is about continuous time, and χΔt is ${brief(chiStep, 3)} here.`,
    hint: `Try --set time.steps=${Math.max(4 * steps, Math.ceil(4 * steps * chiStep))}.`,
  };
}

function stabilityOutcome(twin: Twin, ledger?: EnergyLedger): Outcome {
  const { scheme } = twin.problem;
  const remedy = scheme === 'steady' ? 'scheme=cnle and a time range' : 'scheme=cnle';
  const isCnle = {
    name: 'The scheme CNLE',
    holds: !!ledger,
    evidence: ledger ? 'The run uses it.' : `The run is ${scheme}; the theorem needs ${remedy}.`,
  };
  if (!ledger) return conclude({ summary: '', measures: [], hypotheses: [isCnle] });
  const hypotheses = [isCnle, projectionAssumption(twin), ...ledger.hypotheses()];
  const sides = stabilitySides(ledger.steps);
  const share = stabilityShare(sides);
  const measures = [
    atMost('left side over right side', share, 1, { tight: true }),
    atMost('relative defect of the energy identity', worstDefect(ledger.steps), ROUND_OFF, { noisy: true }),
  ];
  const shown = thinned(sides);
  return conclude({
    summary: `The left side takes at most ${brief(share, 3)} of the right.`,
    hypotheses,
    measures: hypotheses.every(({ holds }) => holds) ? measures : [],
    tables: [
      {
        title: 'Both sides of Theorem 4.2',
        columns: ['t', 'left side', 'right side'],
        rows: shown.map(({ time, left, right }) => [time, left, right]),
      },
    ],
    plots: [
      {
        kind: 'lines',
        title: 'Both sides of Theorem 4.2',
        x: { label: 't', scale: 'linear' },
        y: { label: 'energy', scale: 'log' },
        series: [
          { label: 'left side', style: 'curve', points: onLogAxis(shown.map(({ time, left }) => [time, left])) },
          { label: 'right side', style: 'guide', points: onLogAxis(shown.map(({ time, right }) => [time, right])) },
        ],
      },
    ],
  });
}

function refuseOtherEquations({ cavity, pressurePenalty }: Case): void {
  if (cavity)
    throw new InputError(
      'cavity: Theorems 3.2 and 4.2 do not cover a flow that is coupled to a temperature. `nudgecheck run` solves this case.',
    );
  if (pressurePenalty > 0)
    throw new InputError(
      'pressurePenalty: Theorems 3.2 and 4.2 need a divergence-free flow. Add --set pressurePenalty=0.',
    );
}

const TITLES = {
  'theorem-3.2': 'Theorem 3.2 as printed',
  'theorem-3.2-sharp': 'Theorem 3.2 in its sharp form',
  'theorem-4.2': 'Theorem 4.2',
};

function outOfScope(hypotheses: Hypothesis[], alpha: number): Bounds {
  return {
    formatVersion: 1,
    verdict: 'not-applicable',
    constants: { alpha, C1H: null, H: null, q0: null, N: null },
    admitted: {
      exists: false,
      chiMin: null,
      chiMinAtAlpha: null,
      chiMax: null,
      maxH: null,
      maxHForAnyChi: null,
      statement: 'Nothing is certified for this run, and nothing was solved.',
    },
    theorems: Object.entries(TITLES).map(([id, title]) => ({
      id,
      title,
      ...conclude({ summary: '', measures: [], hypotheses }),
    })),
  };
}

/** What the run cannot show is inconclusive, and is neither certified nor blamed on the equations. */
function qualified(outcome: Outcome, { problem, levels }: Twin, truth: TruthError): Outcome {
  const { space, viscosity, time, scheme } = problem;
  const damping =
    viscosity / space.geometry.volume ** (2 / space.dim) + (scheme !== 'steady' && time ? time.steps / time.end : 0);
  const chi = maxOver(levels, (level) => level.chi);
  const defects = outcome.measures.filter(({ holds }) => !holds);
  if (
    outcome.verdict === 'fail' &&
    defects.every(({ name, value }) => name.includes('defect') && value < (100 * Number.EPSILON * chi) / damping)
  )
    return {
      ...outcome,
      verdict: 'inconclusive',
      summary: `At χ = ${brief(chi, 2)}, the rounding of χI_H u hides the other terms of the equations.`,
      hint: 'Give a smaller χ.',
    };
  if (outcome.verdict !== 'pass' || truth.resolved) return outcome;
  return {
    ...outcome,
    verdict: 'inconclusive',
    summary:
      'It holds for the twin, but that does not resolve the truth, so its hypotheses are not shown for this flow.',
    hint: 'Refine the mesh, or the time step.',
  };
}

export function evaluateBounds(flowCase: Case): Bounds {
  refuseOtherEquations(flowCase);
  const unmet = unmetByKeys(flowCase);
  if (unmet.length > 0) return outOfScope(unmet, flowCase.nudging.alpha);
  const setting = twinSetting(flowCase);
  const { space, viscosity, omitted, scheme } = setting.problem;
  const forcing = navierStokesForcing({ ...setting.formulas, viscosity, omega: omitted?.omega ?? 0 });
  const ledger =
    scheme === 'cnle'
      ? new EnergyLedger({ space, viscosity, forcing, cells: setting.cells, observed: 'twin' })
      : undefined;
  const truth = truthWatcher(setting);
  const twin = followTwin(setting, (snapshot) => [ledger, truth].forEach((watcher) => watcher?.watch(snapshot)));
  if (twin.levels.length === 0)
    throw new InputError('time.steps: must be 2 or more here, since "initial" differs from the truth on the boundary.');

  const truthError = truth.result();
  const admitted = admittedRange(twin);
  const outcomes = [
    errorOutcome(twin, correctedAssumptions(twin), printedMeasure([twin])),
    errorOutcome(twin, sharpAssumptions(twin), sharpMeasure([twin])),
    stabilityOutcome(twin, ledger),
  ];
  const theorems = Object.entries(TITLES).map(([id, title], k) => ({
    id,
    title,
    ...qualified(outcomes[k], twin, truthError),
  }));
  return {
    formatVersion: 1,
    verdict: firstVerdict(theorems.map(({ verdict }) => verdict)),
    constants: {
      alpha: twin.alpha,
      C1H: twin.resolution.c1h,
      H: twin.resolution.diameter,
      q0: twin.lipschitz.q0 ?? null,
      N: finiteOrNull(maxOver(twin.levels, (level) => growthRate(twin, level))),
    },
    admitted: truthError.resolved ? admitted : { ...admitted, statement: `For the twin alone: ${admitted.statement}` },
    truthError,
    theorems,
  };
}
