// Both sides of (5.2) along a run, with ũ the L² projection of u onto Vʰ. The truth is u = g(t)·U and p = g(t)·P, so that
// η = u − ũ is g(t) times one field, and its time derivative is exact.
import { loadOf } from '../../../solver/fem/formula-fields.js';
import { dualNorm } from '../../../solver/fem/poisson.js';
import type { Space } from '../../../solver/fem/space.js';
import { projectDivergenceFree } from '../../../solver/flow/projection.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { COORDINATES, differentiate, evaluate, type Expr } from '../../../solver/formula/index.js';
import { concatenate } from '../../../solver/linalg/vector.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import type { CaseProblem } from '../case/problem.js';
import { averaging } from '../quadrature/averaging.js';
import { mix, Quadrature } from '../quadrature/quadrature.js';
import { resolutionOf } from '../constants/resolution.js';

export interface SpatialSetting extends CaseProblem {
  cells: Mesh | 'full';
  alpha: number;
  /** g, which is 1 at t = 0. */
  amplitude: Expr;
  /** K or M, from above. */
  trilinear: number;
}

export interface SpatialEstimate {
  /** The terms of each side at the final time. */
  left: Record<string, number>;
  right: Record<string, number>;
  /** The sums of both sides at every time level, each taken as T. */
  sides: { time: number; left: number; right: number }[];
  /** The largest ‖∇vʰ‖. */
  gradient: number;
  /** The largest |‖e‖² − ‖η‖² − ‖φ‖²|/‖e‖², with φ = vʰ − ũ. It vanishes when vʰ lies in Vʰ. */
  pythagoras: number;
  /** ‖∇e‖/‖∇η‖ at the final time. */
  optimality: number;
}

const total = (terms: Record<string, number>): number => Object.values(terms).reduce((sum, term) => sum + term);

/** The continuous piecewise linear interpolant, which is a pressure of both elements, as a quadratic field. */
function linearInterpolant({ mesh, nodes, element, coordinates, dim }: Space, formula: Expr): Float64Array {
  const atNode = (node: number): number =>
    evaluate(formula, { t: 0, ...Object.fromEntries(coordinates.map((x, axis) => [COORDINATES[axis], x[node]])) });
  const field = new Float64Array(nodes.count);
  for (let cell = 0; cell * (dim + 1) < mesh.cells.length; cell++) {
    const corners = Array.from(mesh.cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1)), atNode);
    element.nodes.forEach((shares, k) => {
      field[nodes.ofCell[cell * nodes.perCell + k]] = corners.reduce(
        (sum, value, corner) => sum + shares[corner] * value,
        0,
      );
    });
  }
  return field;
}

export function spatialEstimate({
  problem,
  formulas,
  cells,
  alpha,
  amplitude,
  trilinear,
}: SpatialSetting): SpatialEstimate {
  const { space, viscosity: nu, time: span } = problem;
  const chi = problem.chi as number;
  const omega = problem.omitted?.omega ?? 0;
  const dt = span ? span.end / span.steps : 0;
  const quadrature = new Quadrature(space);
  const { points } = quadrature;
  const derivatives = formulas.velocity.flatMap((u) => COORDINATES.slice(0, space.dim).map((x) => differentiate(u, x)));
  const [u, uGradient] = [formulas.velocity, derivatives].map((field) => quadrature.formulas(field)(0));
  const projected = projectDivergenceFree(space, loadOf(space, formulas.velocity)(0));
  const nearest = quadrature.values(projected);
  const eta = mix([1, -1], u, nearest);
  // Squared norms at g = 1. The discrete ‖·‖₋₁ is a lower bound, which makes the theorem harder to meet.
  const unit = {
    truth: quadrature.inner(u),
    truthGradient: quadrature.inner(uGradient),
    eta: quadrature.inner(eta),
    etaGradient: quadrature.inner(mix([1, -1], uGradient, quadrature.gradient(projected))),
    etaSeen: quadrature.inner(averaging(points, cells)(eta)),
    etaDual: dualNorm(space, concatenate(eta.map((part) => space.assemble(points.moments(part))))) ** 2,
    pressure: quadrature.inner(
      mix([1, -1], quadrature.formulas([formulas.pressure])(0), [
        points.values(linearInterpolant(space, formulas.pressure)),
      ]),
    ),
  };
  const ofModelError = 2 * omega ** 2 * (1 / chi + (7 * resolutionOf(problem.observation).c1h ** 2) / (2 * nu));
  const rateOfAmplitude = differentiate(amplitude, 't');

  const estimate: SpatialEstimate = { left: {}, right: {}, sides: [], gradient: 0, pythagoras: 0, optimality: 0 };
  // Integrals of g², g⁴, g′², ‖∇vʰ‖⁴ and the fading ‖∇e‖², by the trapezoidal rule.
  const fading = [1, 1, 1, 1, Math.exp((-alpha * chi * dt) / 2)];
  let integrals = fading.map(() => 0);
  let before: number[] = [];
  let initial = 0;
  let peak = 0;
  solveFlow(problem, ({ step, time, model }) => {
    const g = evaluate(amplitude, { t: time });
    const v = quadrature.values(model);
    const vGradient = quadrature.gradient(model);
    const error = quadrature.inner(mix([g, -1], u, v));
    const errorGradient = quadrature.inner(mix([g, -1], uGradient, vGradient));
    const gradient = quadrature.norm(vGradient);
    const now = [g ** 2, g ** 4, evaluate(rateOfAmplitude, { t: time }) ** 2, gradient ** 4, errorGradient];
    if (step === 0) initial = error;
    else integrals = integrals.map((sum, k) => fading[k] * (sum + (dt / 2) * before[k]) + (dt / 2) * now[k]);
    before = now;
    peak = Math.max(peak, g ** 2);
    const [squares, fourths, rates, modelFourths, remembered] = integrals;
    const convecting = Math.sqrt(modelFourths) + unit.truthGradient * Math.sqrt(fourths);

    estimate.left = { '‖e(t)‖²': error, '(ν/2) ∫ exp(−αχ(t − t′)/2) ‖∇e‖²': (nu / 2) * remembered };
    estimate.right = {
      'exp(−αχt/2) ‖e(0)‖²': Math.exp((-alpha * chi * time) / 2) * initial,
      '(2/α) max ‖I_H η‖²': (2 / alpha) * peak * unit.etaSeen,
      '2ω² (1/χ + 7C₁²H²/(2ν)) ∫ ‖u‖²': ofModelError * squares * unit.truth,
      '(7/ν) K² (‖∇vʰ‖² + ‖∇u‖²) ‖∇η‖², in L⁴(0, T)':
        (7 / nu) * trilinear ** 2 * convecting * Math.sqrt(fourths) * unit.etaGradient,
      '(7/ν) ∫ ‖p − qʰ‖²': (7 / nu) * squares * unit.pressure,
      '(7/ν) ∫ ‖∂ₜη‖₋₁²': (7 / nu) * rates * unit.etaDual,
      '‖η(t)‖²': g ** 2 * unit.eta,
      '8ν ∫ ‖∇η‖²': 8 * nu * squares * unit.etaGradient,
    };
    if (step > 0) estimate.sides.push({ time, left: total(estimate.left), right: total(estimate.right) });
    const defect = Math.abs(error - g ** 2 * unit.eta - quadrature.inner(mix([1, -g], v, nearest))) / error;
    estimate.pythagoras = Math.max(estimate.pythagoras, defect);
    estimate.gradient = Math.max(estimate.gradient, gradient);
    estimate.optimality = Math.sqrt(errorGradient / (g ** 2 * unit.etaGradient));
  });
  return estimate;
}
