// From a validated case to the solver's problem.
import { statSync } from 'node:fs';
import { interpolant, loadOf } from '../../solver/fem/formula-fields.js';
import { Space } from '../../solver/fem/space.js';
import { cavityData } from '../../solver/flow/cavity.js';
import { Observation } from '../../solver/flow/observation.js';
import { OmittedTerm } from '../../solver/flow/omitted.js';
import type { Problem } from '../../solver/flow/problem.js';
import { projectDivergenceFree } from '../../solver/flow/projection.js';
import { navierStokesForcing } from '../../solver/formula/index.js';
import { largest } from '../../solver/linalg/vector.js';
import { boxMesh } from '../../solver/mesh/box.js';
import type { Mesh } from '../../solver/mesh/mesh.js';
import { InputError } from '../core/errors.js';
import type { Case, MeshSpec } from '../core/case.js';
import { readFormulas, type CaseFormulas } from './formulas.js';
import { readGmsh } from '../formats/gmsh/read.js';
import { chiOf } from './chi.js';

export function meshOf(spec: MeshSpec): Mesh {
  if ('gmsh' in spec) return readGmsh(spec.gmsh);
  return 'square' in spec ? boxMesh(2, spec.square, spec.grading) : boxMesh(3, spec.cube, spec.grading);
}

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

function observationOf({ mesh, element, nudging: { cells } }: Case): Observation {
  const space = latestSpace([identityOf(mesh), element], () => new Space(meshOf(mesh), element));
  return latestObservation([space, identityOf(cells)], () => {
    if (cells === 'full') return new Observation(space, cells);
    return new Observation(space, identityOf(cells) === identityOf(mesh) ? space.mesh : meshOf(cells));
  });
}

/**
 * Where the truth has no slip, v₀ lies in the paper's Vʰ. Otherwise it keeps its own boundary values, so that a field
 * that is divergence-free already is left as it is.
 */
function projectedStart(space: Space, { initial }: CaseFormulas, truth: Float64Array[]): Float64Array {
  const slips = truth.some((field) => largest(space.boundaryValues(field)) > 1e-12 * largest(field));
  return projectDivergenceFree(space, loadOf(space, initial)(0), slips ? interpolant(space, initial)(0) : undefined);
}

export interface CaseProblem {
  problem: Problem;
  formulas: CaseFormulas;
}

export function problemOf(flowCase: Case): CaseProblem {
  const { scheme, time, cavity, nudging, twin, viscosity = 1, pressurePenalty: penalty } = flowCase;
  const observation = observationOf(flowCase);
  const { space } = observation;
  const formulas = readFormulas(flowCase, space.dim, (path, cause) => {
    throw new InputError(`${path.join('.')}: ${cause}`);
  });
  const omega = flowCase.omitted?.omega ?? 0;
  const omitted = omega === 0 ? undefined : { omega, term: new OmittedTerm(space, formulas.omitted) };
  const shared = { space, scheme, time, observation, omitted, penalty };
  const completed = (flow: Omit<Problem, 'chi'>): CaseProblem => ({
    formulas,
    problem: { ...flow, chi: chiOf(flow, flowCase) },
  });
  if (cavity) return completed({ ...shared, ...cavityData(space, cavity.rayleigh, cavity.prandtl) });

  const boundary = interpolant(space, formulas.velocity);
  const starts = scheme !== 'steady' && time && formulas.initial.length > 0;
  const truthSamples = starts ? [0, time.end / time.steps, time.end].map((t) => boundary(t)) : [];
  return completed({
    ...shared,
    viscosity,
    boundary,
    forcing: loadOf(space, navierStokesForcing({ ...formulas, viscosity, omega })),
    initial: starts ? projectedStart(space, formulas, truthSamples) : undefined,
    truth: twin ? { twin } : { observed: loadOf(space, formulas.velocity, observation.load), sample: nudging.sample },
  });
}
