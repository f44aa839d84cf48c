// From the keys of a file to a Case: the rules and defaults that tie one key to another.
import { resolve } from 'node:path';
import type { Case } from './case.js';
import { documentError, validate, type Document } from '../../formats/document/read.js';
import { checkConforming, checkCover, meshOf, readDomain } from './domain.js';
import { checkBoundary } from './boundary.js';
import { checkPoints, networkOf } from './sensors.js';
import { readFormulas, type Refuse } from './formulas.js';
import { caseSchema, MAX_STEPS, type CaseFile } from './schema.js';
import { checkTruth } from './truth.js';

const MAX_SNAPSHOTS = 200;

export function completeCase(document: Document, folder: string): Case {
  const refuse: Refuse = (path, cause) => {
    throw documentError(document, path, cause);
  };
  const file = validate(document, caseSchema);
  const { scheme, viscosity, truth, cavity, initial, omitted, nudging, pressurePenalty, boundary, forcing, measure } =
    file;
  if (cavity) checkCavity(file, refuse);
  else checkFlow(file, refuse);
  checkObservations(file, refuse);

  const domain = readDomain(file.mesh, folder, ['mesh'], refuse);
  checkConforming(domain, refuse);
  const element = file.element ?? (domain.dim === 2 ? 'scott-vogelius' : 'taylor-hood');
  if (element === 'scott-vogelius' && domain.dim === 3) {
    refuse(['element'], 'scott-vogelius works in 2D only; on tetrahedra use taylor-hood');
  }
  if (file.linearSolver === 'iterative' && (element !== 'taylor-hood' || cavity))
    refuse(['linearSolver'], 'the iteration needs the element taylor-hood, and serves no cavity');
  const cells = typeof nudging.cells === 'object' && readDomain(nudging.cells, folder, ['nudging', 'cells'], refuse);
  if (cells) checkCover(cells, domain, refuse);

  const time = timeGrid(file, refuse);
  if ((time?.steps ?? 0) > MAX_SNAPSHOTS * (measure?.snapshots ?? Infinity))
    refuse(['measure', 'snapshots'], `would write more than ${MAX_SNAPSHOTS} files`);
  const flowCase: Case = {
    mesh: domain.spec,
    element,
    scheme,
    ...(viscosity && { viscosity }),
    ...(time && { time }),
    ...(truth && { truth }),
    ...(cavity && { cavity }),
    ...(initial && { initial }),
    ...(omitted && {
      omitted: { ...omitted, omega: omitted.omega ?? 0, term: omitted.term ?? Array(domain.dim).fill('0') },
    }),
    ...(boundary && { boundary }),
    ...(forcing && { forcing }),
    ...(measure && { measure }),
    nudging: {
      ...nudging,
      cells: cells ? cells.spec : 'full',
      ...(typeof nudging.sensors === 'string' && { sensors: resolve(folder, nudging.sensors) }),
      ...(nudging.data && { data: resolve(folder, nudging.data) }),
    },
    twin: file.twin ?? cavity !== undefined,
    pressurePenalty,
    ...(file.linearSolver && { linearSolver: file.linearSolver }),
  };
  const formulas = readFormulas(flowCase, domain.dim, refuse);
  if (truth) checkTruth(flowCase, formulas, domain, refuse);
  if (boundary || measure || nudging.sensors || nudging.data) {
    const mesh = meshOf(flowCase.mesh);
    checkBoundary(flowCase, mesh, formulas, refuse);
    checkPoints(mesh, measure?.probes ?? [], 'probe', (k, cause) => refuse(['measure', 'probes', k], cause));
    networkOf(flowCase, mesh, refuse);
  }
  return flowCase;
}

function checkOmitted({ omitted }: CaseFile, refuse: Refuse): void {
  if (!omitted || (omitted.viscosity !== undefined && omitted.omega === undefined && !omitted.term)) return;
  for (const key of ['omega', 'term'] as const) if (omitted[key] === undefined) refuse(['omitted', key], 'is missing');
}

function checkFlow(file: CaseFile, refuse: Refuse): void {
  const { truth, boundary, viscosity, omitted, time, twin } = file;
  if (!truth && !boundary) refuse(['truth'], 'is missing: a case needs a "truth", a "boundary" or a "cavity"');
  if (!viscosity) refuse(['viscosity'], 'is missing');
  if (time?.steadyTolerance !== undefined) refuse(['time', 'steadyTolerance'], 'applies to a cavity only');
  if (truth && file.forcing) refuse(['forcing'], 'does not go with a truth, from which it follows');
  if (time?.spinUp && (truth || !twin)) refuse(['time', 'spinUp'], 'applies only to a twin without a formula');
  checkOmitted(file, refuse);
  if ((omitted?.omega || omitted?.viscosity) && !truth && !twin)
    refuse(['omitted'], 'is a term of the truth, so it needs "truth" or "twin: true"');
  if (viscosity + (omitted?.viscosity ?? 0) <= 0)
    refuse(['omitted', 'viscosity'], "must leave the truth's viscosity above 0");
}

function checkObservations({ nudging, truth, twin, cavity }: CaseFile, refuse: Refuse): void {
  const { chi, cells, sensors, data, holdOut, noise } = nudging;
  const at = (key: string): string[] => ['nudging', key];
  if (sensors && data) refuse(at('sensors'), 'does not go with nudging.data, whose points are the sensors');
  if ((sensors || data) && cells !== 'full') refuse(at('cells'), 'do not go with sensors; give one or the other');
  if ((sensors || data) && chi === 'adaptive')
    refuse(at('chi'), 'must be a number with sensors, of which Theorem 3.2 says nothing');
  if (data && (truth || twin || cavity))
    refuse(at('data'), 'takes the place of a truth, so it does not go with "truth", "twin" or "cavity"');
  if (holdOut && !sensors && !data) refuse(at('holdOut'), 'needs nudging.sensors or nudging.data');
  if (noise?.sigma && !sensors && !data && cells === 'full')
    refuse(at('noise'), 'needs sensors or observation cells to be added to');
  if ((chi !== 0 || sensors) && !(truth || twin || cavity || data))
    refuse(at(sensors ? 'sensors' : 'chi'), 'has nothing to observe: give "truth", "twin: true" or nudging.data');
}

function checkCavity(file: CaseFile, refuse: Refuse): void {
  const fixed = [['boundary'], ['forcing'], ['omitted', 'viscosity'], ['time', 'spinUp']];
  const given = [file.boundary, file.forcing, file.omitted?.viscosity, file.time?.spinUp];
  fixed.forEach((path, k) => given[k] && refuse(path, 'does not go with a cavity'));
  checkOmitted(file, refuse);
  if (file.truth) refuse(['truth'], 'does not go with a cavity, whose truth is computed');
  if (file.viscosity) refuse(['viscosity'], 'does not go with a cavity, whose viscosity is cavity.prandtl');
  if (file.initial) refuse(['initial'], 'does not go with a cavity, which starts from rest');
  if (!file.mesh.square) refuse(['mesh'], 'must be {"square": n} for a cavity');
  if (file.scheme === 'cnle') refuse(['scheme'], 'must be "steady" or "bdf2" for a cavity');
  if (file.nudging.chi === 'adaptive') refuse(['nudging', 'chi'], 'must be a number for a cavity, not "adaptive"');
  if (file.twin === false) refuse(['twin'], 'cannot be false: a cavity is always a twin');
}

function timeGrid({ time, scheme }: CaseFile, refuse: Refuse): Case['time'] {
  if (!time?.steps && !time?.dt) {
    if (scheme === 'steady') return undefined;
    return refuse(
      time ? ['time', 'steps'] : ['time'],
      `is missing: ${scheme} needs time.end, and time.steps or time.dt`,
    );
  }
  const { end, dt, steadyTolerance } = time;
  if (time.steps && dt) refuse(['time', 'dt'], 'give time.steps or time.dt, not both');
  const ratio = time.steps ?? end / (dt as number);
  const steps = Math.max(1, Math.round(ratio));
  if (steps > MAX_STEPS) refuse(['time', 'dt'], `gives ${steps} steps, past the limit of ${MAX_STEPS}`);
  // Rounding to another step would spoil a convergence study, so only the last digits of dt may be off.
  if (Math.abs(ratio / steps - 1) > 1e-5) {
    refuse(['time', 'dt'], `does not divide time.end; the nearest step that does is ${end / steps} (${steps} steps)`);
  }
  const { spinUp } = time;
  const early = ((spinUp ?? 0) * steps) / end;
  if (early > MAX_STEPS) refuse(['time', 'spinUp'], `takes more steps than the limit of ${MAX_STEPS}`);
  if (Math.abs(early - Math.round(early)) > 1e-5 * early)
    refuse(['time', 'spinUp'], `must be a whole number of steps of ${end / steps}`);
  return { end, steps, ...(steadyTolerance !== undefined && { steadyTolerance }), ...(spinUp && { spinUp }) };
}
