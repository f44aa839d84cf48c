// From a validated case to the solver's problem.
import { statSync } from 'node:fs';
import { interpolant, loadOf } from '../../../solver/fem/formula-fields.js';
import { namedCoordinates } from '../../../solver/fem/points.js';
import { Space } from '../../../solver/fem/space.js';
import { cavityData } from '../../../solver/flow/cavity.js';
import { boundaryValuesOf, fixedNodesOf, withTractions } from '../../../solver/flow/conditions.js';
import { Observation } from '../../../solver/flow/observation.js';
import { OmittedTerm } from '../../../solver/flow/omitted.js';
import type { Problem } from '../../../solver/flow/problem.js';
import { projectDivergenceFree } from '../../../solver/flow/projection.js';
import { Sensors } from '../../../solver/flow/sensors.js';
import { compileBatch, constant, type Expr, navierStokesForcing } from '../../../solver/formula/index.js';
import { concatenate, largest, range } from '../../../solver/linalg/vector.js';
import { InputError } from '../../core/errors.js';
import type { Case, MeshSpec } from './case.js';
import { readFormulas, type CaseFormulas, type Refuse } from './formulas.js';
import { conditionsOf } from './boundary.js';
import { meshOf } from './domain.js';
import { type Gauges, gaugesOf } from './gauges.js';
import { gaussianNoise } from './noise.js';
import { networkOf } from './sensors.js';
import { chiOf } from './chi.js';

/** Keeps the latest value that was built, since a sweep mostly stays on one mesh. */
function latestOf<Value>(): (key: unknown[], build: () => Value) => Value {
  let latest: { key: unknown[]; value: Value } | undefined;
  return (key, build) => {
    if (!latest || latest.key.some((part, k) => part !== key[k])) latest = { key, value: build() };
    return latest.value;
  };
}
const latestSpace = latestOf<Space>();
const latestObservation = latestOf<Observation>();

/** Changes when the mesh does, even if its file keeps its name. */
function identityOf(spec: MeshSpec | 'full'): string {
  const file = spec !== 'full' && 'gmsh' in spec ? statSync(spec.gmsh, { throwIfNoEntry: false }) : undefined;
  return JSON.stringify([spec, file?.ino, file?.size, file?.ctimeMs]);
}

const refuse: Refuse = (path, cause) => {
  throw new InputError(`${path.join('.')}: ${cause}`);
};

function cellsOf(space: Space, { mesh, nudging: { cells } }: Case): Observation {
  return latestObservation([space, identityOf(cells)], () => {
    if (cells === 'full') return new Observation(space, cells);
    return new Observation(space, identityOf(cells) === identityOf(mesh) ? space.mesh : meshOf(cells));
  });
}

type Flow = Omit<Problem, 'chi'>;

/** What is observed, and how the model is told of a truth that is no twin. */
function observationOf(space: Space, flowCase: Case, velocity: Expr[]): Pick<Flow, 'observation' | 'truth' | 'noise'> {
  const { noise, sample } = flowCase.nudging;
  const network = networkOf(flowCase, space.mesh, refuse);
  const observation = network ? new Sensors(space, network.points, network.heldOut) : cellsOf(space, flowCase);
  const truthOf = (): Flow['truth'] => {
    if (flowCase.twin) return { twin: true };
    if (observation instanceof Observation) return { observed: loadOf(space, velocity, observation.load), sample };
    if (network?.valuesAt) return { observed: network.valuesAt, sample: 'midpoint' };
    const axes = range(space.dim).map((axis) => Float64Array.from(observation.points, (point) => point[axis]));
    const values = compileBatch(velocity, namedCoordinates(axes));
    return { observed: (t) => concatenate(values({ t })), sample };
  };
  return { observation, truth: truthOf(), noise: noise?.sigma ? gaussianNoise(noise, observation.size) : undefined };
}

/**
 * Where the truth has no slip, v₀ lies in the paper's Vʰ. Otherwise it keeps its own boundary values, so that a field
 * that is divergence-free already is left as it is.
 */
function projectedStart({ space, boundary, fixedNodes, method, time }: Flow, initial: Expr[]): Float64Array {
  const { end = 0, steps = 1 } = time ?? {};
  const slips = [0, end / steps, end]
    .map((t) => boundary(t))
    .some((field) => largest(space.boundaryValues(field)) > 1e-12 * largest(field));
  return projectDivergenceFree(space, loadOf(space, initial)(0), slips ? interpolant(space, initial)(0) : undefined, {
    fixedNodes,
    method,
  });
}

/** Without a formula, each flow starts from its field or from rest, projected with the boundary values of its first time. */
function withPlainStarts(flow: Flow, initial: Expr[], spinUp = 0): Flow {
  const { space, boundary, time, truth } = flow;
  const project = (load: Float64Array, t: number): Float64Array =>
    projectDivergenceFree(space, load, boundary(t), flow);
  const rest = new Float64Array(space.velocitySize);
  const steps = time ? Math.round((spinUp * time.steps) / time.end) : 0;
  return {
    ...flow,
    initial: project(initial.length > 0 ? loadOf(space, initial)(0) : rest, 0),
    truth: 'twin' in truth ? { ...truth, initial: project(rest, -spinUp), spinUp: steps } : truth,
  };
}

export interface CaseProblem {
  problem: Problem;
  formulas: CaseFormulas;
  /** Whether there is a truth to take errors against. */
  hasTruth?: boolean;
  gauges?: Gauges;
}

function flowOf(space: Space, flowCase: Case, formulas: CaseFormulas): Flow {
  const { scheme, time, cavity, truth, viscosity = 1, pressurePenalty: penalty } = flowCase;
  const omega = flowCase.omitted?.omega ?? 0;
  const omitted = omega === 0 ? undefined : { omega, term: new OmittedTerm(space, formulas.omitted) };
  const orZero = (field: Expr[]): Expr[] => (field.length > 0 ? field : range(space.dim).map(() => constant(0)));
  const shared = {
    space,
    scheme,
    time,
    omitted,
    penalty,
    method: flowCase.linearSolver,
    ...observationOf(space, flowCase, orZero(formulas.velocity)),
  };
  if (cavity) return { ...shared, ...cavityData(space, cavity.rayleigh, cavity.prandtl) };

  const conditions = flowCase.boundary ? conditionsOf(flowCase, space.mesh, formulas, refuse) : [];
  const trueViscosity = viscosity + (flowCase.omitted?.viscosity ?? 0);
  const load = loadOf(
    space,
    truth ? navierStokesForcing({ ...formulas, viscosity: trueViscosity, omega }) : orZero(formulas.forcing),
  );
  const flow: Flow = {
    ...shared,
    viscosity,
    omittedViscosity: flowCase.omitted?.viscosity,
    boundary: boundaryValuesOf(space, conditions, orZero(formulas.velocity)),
    fixedNodes: fixedNodesOf(space, conditions),
    forcing: withTractions(space, conditions, viscosity, load),
    truth:
      'twin' in shared.truth
        ? { twin: true, viscosity: trueViscosity, forcing: withTractions(space, conditions, trueViscosity, load) }
        : shared.truth,
  };
  if (scheme === 'steady') return flow;
  if (!truth) return withPlainStarts(flow, formulas.initial, time?.spinUp);
  return formulas.initial.length > 0 ? { ...flow, initial: projectedStart(flow, formulas.initial) } : flow;
}

export function problemOf(flowCase: Case): CaseProblem {
  const { mesh, element } = flowCase;
  const space = latestSpace([identityOf(mesh), element], () => new Space(meshOf(mesh), element));
  const formulas = readFormulas(flowCase, space.dim, refuse);
  const flow = flowOf(space, flowCase, formulas);
  const gauges = gaugesOf(space, flowCase, refuse);
  return {
    formulas,
    gauges,
    hasTruth: flowCase.twin || flowCase.truth !== undefined,
    problem: { ...flow, withBalance: gauges !== undefined, chi: chiOf(flow, flowCase) },
  };
}
