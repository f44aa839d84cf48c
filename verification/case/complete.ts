// From the keys of a file to a Case: the rules and defaults that tie one key to another.
import type { Case } from '../core/case.js';
import { documentError, validate, type Document } from '../formats/document/read.js';
import { checkConforming, checkCover, readDomain } from './domain.js';
import { readFormulas, type Refuse } from './formulas.js';
import { caseSchema, MAX_STEPS, type CaseFile } from '../core/case-schema.js';
import { checkTruth } from './truth.js';

export function completeCase(document: Document, folder: string): Case {
  const refuse: Refuse = (path, cause) => {
    throw documentError(document, path, cause);
  };
  const file = validate(document, caseSchema);
  const { scheme, viscosity, truth, cavity, initial, omitted, nudging, pressurePenalty } = file;
  if (cavity) checkCavity(file, refuse);
  else checkManufactured(file, refuse);

  const domain = readDomain(file.mesh, folder, ['mesh'], refuse);
  checkConforming(domain, refuse);
  const element = file.element ?? (domain.dim === 2 ? 'scott-vogelius' : 'taylor-hood');
  if (element === 'scott-vogelius' && domain.dim === 3) {
    refuse(['element'], 'scott-vogelius works in 2D only; on tetrahedra use taylor-hood');
  }
  const cells = typeof nudging.cells === 'object' && readDomain(nudging.cells, folder, ['nudging', 'cells'], refuse);
  if (cells) checkCover(cells, domain, refuse);

  const time = timeGrid(file, refuse);
  const flowCase: Case = {
    mesh: domain.spec,
    element,
    scheme,
    ...(viscosity && { viscosity }),
    ...(time && { time }),
    ...(truth && { truth }),
    ...(cavity && { cavity }),
    ...(initial && { initial }),
    ...(omitted && { omitted }),
    nudging: { ...nudging, cells: cells ? cells.spec : 'full' },
    twin: file.twin ?? cavity !== undefined,
    pressurePenalty,
  };
  const formulas = readFormulas(flowCase, domain.dim, refuse);
  if (truth) checkTruth(flowCase, formulas, domain, refuse);
  return flowCase;
}

function checkManufactured(file: CaseFile, refuse: Refuse): void {
  if (!file.truth) refuse(['truth'], 'is missing: a case needs a "truth" or a "cavity"');
  if (!file.viscosity) refuse(['viscosity'], 'is missing');
  if (file.time?.steadyTolerance !== undefined) refuse(['time', 'steadyTolerance'], 'applies to a cavity only');
}

function checkCavity(file: CaseFile, refuse: Refuse): void {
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
  return { end, steps, ...(steadyTolerance !== undefined && { steadyTolerance }) };
}
