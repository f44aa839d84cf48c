import { addScaled } from '../linalg/vector.js';
import { withAdmissibleChi } from './adaptive.js';
import { follow } from './continuation.js';
import { Equations } from './equations.js';
import { observe } from './observed.js';
import type { Problem, Solution, Twin } from './problem.js';
import { changingOmega, raisingInertia, raisingRayleigh } from './steady-paths.js';

interface SteadyTruth {
  state: Float64Array;
  pressure: Float64Array;
  iterations: number;
  /** A cavity's flow without the omitted term, which is also its model at χ = 0. */
  unnudged?: Float64Array;
}

function solveTruth(problem: Problem, twin: Twin): SteadyTruth {
  const { space, omitted, heat, penalty, fixedNodes, method } = problem;
  const { guess, viscosity = problem.viscosity, forcing = problem.forcing } = twin;
  const load = forcing(0);
  const equations = new Equations(space, { fixedNodes, heatedNodes: heat?.fixedNodes, penalty, method });
  const plain = { equations, load, coefficients: { viscosity, buoyancy: heat?.buoyancy }, from: problem.boundary(0) };
  const whole = { ...plain, coefficients: { ...plain.coefficients, omitted } };
  const unnudged = heat && (!guess || problem.chi === 0) ? follow(raisingRayleigh(plain)) : undefined;
  const nearby = guess ?? unnudged;
  const state = follow(nearby ? changingOmega({ ...whole, from: nearby }, 'truth') : raisingInertia(whole));
  return { state, unnudged, iterations: equations.iterations, pressure: equations.finish() };
}

/** Steady states by Newton's method, with continuation in whichever parameter makes the problem hard. */
export function solveSteady(problem: Problem): Solution {
  const { space, viscosity, observation, chi: nudging, truth: source, omitted, heat, penalty, fixedNodes } = problem;
  const forcing = problem.forcing(0);
  const truth = 'twin' in source ? solveTruth(problem, source) : undefined;
  const start = truth?.state ?? problem.boundary(0);
  const { load: observed, values: readings } = observe(problem, { step: 0, theta: 1, from: 0, to: 0 }, [start]);
  const structure = {
    observation: nudging === 0 ? undefined : observation,
    fixedNodes,
    heatedNodes: heat?.fixedNodes,
    penalty,
    method: problem.method,
  };
  const equations = new Equations(space, structure);

  function solveModel(chi: number): Float64Array {
    const load = addScaled(forcing.slice(), chi, observed);
    if (!truth)
      return follow(raisingInertia({ equations, load, coefficients: { viscosity, chi, readings }, from: start }));
    // With the omitted term put back, the truth solves the nudged equations exactly.
    const coefficients = { viscosity, chi, readings, buoyancy: heat?.buoyancy, omitted };
    const from = chi === 0 ? (truth.unnudged ?? start) : start;
    return follow(
      changingOmega(
        { equations, load, coefficients, from },
        'nudged model',
        'twin' in source ? source.viscosity : undefined,
      ),
    );
  }

  const { chi, results } = withAdmissibleChi(
    nudging,
    start,
    (trial) => [solveModel(trial)],
    (state) => state,
  );
  return {
    step: 0,
    time: 0,
    chi,
    model: results[0],
    truth: truth?.state,
    readings,
    balance: problem.withBalance ? equations.balance() : undefined,
    pressure: equations.finish(),
    truthPressure: truth?.pressure,
    pressureTime: 0,
    iterations: [equations.iterations, truth?.iterations ?? []].flat(),
  };
}
