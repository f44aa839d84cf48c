// The energy balance of a CNLE run, measured by quadrature, and both sides of Theorem 4.2.
import { solvePoisson } from '../../../solver/fem/poisson.js';
import type { Space } from '../../../solver/fem/space.js';
import type { Snapshot } from '../../../solver/flow/problem.js';
import type { Expr } from '../../../solver/formula/index.js';
import { concatenate, largest } from '../../../solver/linalg/vector.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import { atMost } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Hypothesis, Measure } from '../../core/results.js';
import { averaging } from '../quadrature/averaging.js';
import { mix, Quadrature, type Samples } from '../quadrature/quadrature.js';

/**
 * What counts as round-off, relative to the terms' sizes. The identity is the step's equation tested with m, so its
 * defect is the linear solve's backward error: 1e-14 as a rule, and never accepted above 1e-11. This is ten times that.
 */
export const ROUND_OFF = 1e-10;

export interface EnergySetting {
  space: Space;
  viscosity: number;
  cells: Mesh | 'full';
  /** f, as formulas in x, y, z and t. */
  forcing: Expr[];
  /** u: formulas, or the truth that the snapshots bring. */
  observed: { formulas: Expr[]; sample: 'midpoint' | 'average' } | 'twin';
  /** Of the quadrature. Unless f and u are polynomials, only the default, the assembly's, leaves round-off alone. */
  degree?: number;
}

/** One step from vₙ to vₙ₊₁, with m their mean. */
export interface EnergyStep {
  /** tₙ₊₁ */
  time: number;
  dt: number;
  /** ‖vₙ‖² and ‖vₙ₊₁‖² */
  before: number;
  after: number;
  /** ν‖∇m‖² */
  viscous: number;
  /** χ‖I_H m‖² */
  damping: number;
  /** χ‖I_H(u − m)‖² */
  misfit: number;
  /** (f, m) */
  work: number;
  /** χ‖I_H u‖² and χ‖u‖² */
  observed: number;
  truth: number;
  /** ‖f‖₋₁²/ν, from below: the discrete norm, which makes the theorem harder to meet. */
  forcing: number;
  /** What the proof gives away: ‖∇(ψ − νm)‖²/ν + χ‖u − I_H u‖², where −Δψ = f. */
  slack: number;
  /** The sum of the terms' sizes before they cancel, the convection's included. Rounding is relative to this. */
  size: number;
}

interface Level {
  time: number;
  values: Samples;
  gradient: Samples;
  speed: number;
  truth?: Float64Array;
}

/** Pass its `watch` to `solveFlow`. */
export class EnergyLedger {
  readonly steps: EnergyStep[] = [];
  /** For each time level, how far it is from Vʰ: its boundary values against max |v|, its divergence against ‖∇v‖. */
  readonly departures: { boundary: number; divergence: number }[] = [];
  private readonly quadrature: Quadrature;
  private readonly average: (field: Samples) => Samples;
  private readonly forcingAt: (t: number) => Samples;
  /** Two fields whose mean is the observed u of a step. */
  private readonly observedOn: (from: Level, to: Level) => Samples[];
  private latest?: Level;
  private speed = 0;
  private largestGradient = 0;

  constructor(private readonly setting: EnergySetting) {
    const { space, degree, cells, forcing, observed } = setting;
    const quadrature = new Quadrature(space, degree);
    this.quadrature = quadrature;
    this.average = averaging(quadrature.points, cells);
    this.forcingAt = quadrature.formulas(forcing);
    if (observed === 'twin') {
      this.observedOn = (...ends) => ends.map(({ truth }) => quadrature.values(truth as Float64Array));
    } else {
      const at = quadrature.formulas(observed.formulas);
      this.observedOn = (from, to) =>
        observed.sample === 'midpoint'
          ? Array<Samples>(2).fill(at((from.time + to.time) / 2))
          : [at(from.time), at(to.time)];
    }
  }

  readonly watch = ({ time, chi, model, truth }: Snapshot): void => {
    const { quadrature } = this;
    const { space } = quadrature;
    const velocity = model.subarray(0, space.velocitySize);
    const gradient = quadrature.gradient(velocity);
    const level = { time, truth, gradient, values: quadrature.values(velocity), speed: largest(velocity) };
    // A level inherits the rounding of those before it, however much smaller it is.
    this.speed = Math.max(this.speed, level.speed);
    this.largestGradient = Math.max(this.largestGradient, quadrature.norm(gradient));
    this.departures.push({
      boundary: largest(space.boundaryValues(velocity)) / (this.speed || 1),
      divergence: quadrature.discreteDivergence(gradient) / (this.largestGradient || 1),
    });
    if (this.latest) this.steps.push(this.measure(this.latest, level, chi));
    this.latest = level;
  };

  /** What the identity and Theorem 4.2 need of the run, beside its being CNLE. */
  hypotheses(): Hypothesis[] {
    return [
      {
        name: 'Zero boundary values',
        holds: this.worst('boundary') <= ROUND_OFF,
        evidence: `the largest boundary value is ${brief(this.worst('boundary'), 2)} of the largest velocity`,
      },
      {
        name: 'Discretely divergence-free velocity, v₀ included',
        holds: this.worst('divergence') <= ROUND_OFF,
        evidence: `|(∇·v, q)| is at most ${brief(this.worst('divergence'), 2)} of ‖∇v‖‖q‖ for every pressure shape q`,
      },
    ];
  }

  /** The same as measures, for a run whose data meet them: only a faulty solver then leaves Vʰ. */
  constraints(): Measure[] {
    return [
      atMost('relative boundary value', this.worst('boundary'), ROUND_OFF, { noisy: true }),
      atMost('relative discrete divergence', this.worst('divergence'), ROUND_OFF, { noisy: true }),
    ];
  }

  private worst(kind: 'boundary' | 'divergence'): number {
    return this.departures.reduce((most, level) => Math.max(most, level[kind]), 0);
  }

  private measure(from: Level, to: Level, chi: number): EnergyStep {
    const { quadrature, average } = this;
    const { space, viscosity } = this.setting;
    const square = (field: Samples): number => quadrature.inner(field);
    const dt = to.time - from.time;
    const ends = this.observedOn(from, to);
    const f = this.forcingAt(from.time + dt / 2);
    const u = mix([0.5, 0.5], ...ends);
    const m = mix([0.5, 0.5], from.values, to.values);
    const mGradient = mix([0.5, 0.5], from.gradient, to.gradient);
    const [seenModel, seenTruth] = [average(m), average(u)];
    // (f, ψ)/‖∇ψ‖ is a lower bound of ‖f‖₋₁ for any ψ that vanishes on the boundary, even a wrongly solved one.
    const psi = concatenate(f.map((part) => solvePoisson(space, space.assemble(quadrature.points.moments(part)))));
    const psiGradient = quadrature.gradient(psi);
    const before = square(from.values);
    const after = square(to.values);
    const truth = chi * square(u);
    const velocityNorm = Math.sqrt(before + after);
    const gradientNorm = Math.sqrt(square(from.gradient) + square(to.gradient));
    return {
      time: to.time,
      dt,
      before,
      after,
      viscous: viscosity * square(mGradient),
      damping: chi * square(seenModel),
      misfit: chi * square(mix([1, -1], seenTruth, seenModel)),
      work: quadrature.inner(f, m),
      observed: chi * square(seenTruth),
      truth,
      forcing: (quadrature.inner(f, quadrature.values(psi)) / (quadrature.norm(psiGradient) || 1)) ** 2 / viscosity,
      slack:
        square(mix([1, -viscosity], psiGradient, mGradient)) / viscosity + chi * square(mix([1, -1], u, seenTruth)),
      size:
        (1 / dt + chi) * velocityNorm ** 2 +
        viscosity * gradientNorm ** 2 +
        (this.speed * gradientNorm + quadrature.norm(f) + chi * quadrature.norm(ends.flat())) * velocityNorm +
        truth,
    };
  }
}

/** Left side minus right side of the energy identity, in absolute value and relative to the terms' sizes. */
function identityDefect(step: EnergyStep): number {
  const { dt, before, after, viscous, damping, misfit, work, observed, size } = step;
  return Math.abs((after - before) / dt + 2 * viscous + damping + misfit - 2 * work - observed) / (size || 1);
}

export interface StabilitySides {
  time: number;
  left: number;
  right: number;
  /** What right − left must equal, and the size to which the rounding of all three is relative. */
  slack: number;
  size: number;
}

/** Both sides of Theorem 4.2, for N = 1, 2, … */
export function stabilitySides(steps: readonly EnergyStep[]): StabilitySides[] {
  let dissipated = 0;
  let right = steps[0]?.before;
  let slack = 0;
  let size = 0;
  return steps.map((step) => {
    dissipated += step.dt * (step.viscous + step.damping + step.misfit);
    right += step.dt * (step.forcing + step.truth);
    slack += step.dt * step.slack;
    size += step.dt * (step.size + step.forcing);
    return { time: step.time, left: step.after + dissipated, right, slack, size };
  });
}

/** The largest left side over its right side, once rounding is allowed for. */
export const stabilityShare = (sides: readonly StabilitySides[]): number =>
  sides.reduce((most, { left, right, size }) => Math.max(most, left && left / (right + ROUND_OFF * size)), 0);

export const worstDefect = (steps: readonly EnergyStep[]): number =>
  steps.reduce((most, step) => Math.max(most, identityDefect(step)), 0);
