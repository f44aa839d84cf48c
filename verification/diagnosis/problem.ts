// The equation, with the definitions that the files hold as its unknowns.
import { add, type Expr } from '../../solver/formula/index.js';
import { type Dataset, listNames } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { type Measured, measureDataset } from '../fields/errors.js';
import type { MeasureOptions } from '../fields/options.js';
import { partsNamed } from '../fields/field.js';
import { LONE_ARRAY } from '../formats/numpy/readers.js';
import { finiteOnAxis } from '../mms/axis.js';
import { jet, parseJet } from '../mms/derivative.js';
import { componentsOf, type Tensor } from '../mms/manufactured.js';
import { readEquation } from '../mms/pde.js';
import type { Term } from '../mms/terms.js';

export interface Unknown {
  name: string;
  exact: Expr[];
  /** The highest order of its derivatives in space. */
  order: number;
  /** It appears only under derivatives in a system, as a pressure does. */
  upTo?: 'constant';
}

/** One derivative of one component of an unknown, as the terms use it. */
export interface Jet {
  name: string;
  unknown: Unknown;
  component: number;
  axes: string;
}

export interface Problem {
  pde: string[];
  definitions: string[];
  /** Reads another equation in the same unknowns. */
  termsWith(pde: string[], definitions: string[], parameters?: string[]): Term[];
  /** In the jets. */
  terms: Term[];
  unknowns: Unknown[];
  jets: Jet[];
  isUnsteady: boolean;
  /** Definitions that may be unknowns too, but that the result does not hold under their names. */
  absent?: string[];
}

const exprsOf = (tensor: Tensor): Expr[] => componentsOf(tensor).map(([, expr]) => expr);

export function jetOf(unknown: Unknown, component: number, axes: string): Jet {
  return { name: jet(`${unknown.name} ${component}`, axes).names[0], unknown, component, axes };
}

/** It has a second derivative in time. */
export const isWave = ({ jets }: Problem): boolean => jets.some(({ axes }) => axes.includes('tt'));

/** The left side of each scalar equation. */
export const sidesOf = (terms: Term[]): Expr[] => terms[0].rows.map((_, k) => add(...terms.map(({ rows }) => rows[k])));

/** An axisymmetric vector without swirl is stored with two components, and its third stays 0. */
const storedOf = (defined: Tensor, axisymmetric?: boolean): Expr[] =>
  exprsOf(defined).filter((expr, k, all) => !(axisymmetric && all.length === 3 && k === 2 && expr.value === 0));

function jetsFor(name: string, defined: Tensor, count: number): Tensor {
  let component = 0;
  const each = (tensor: Tensor): Tensor =>
    Array.isArray(tensor) ? tensor.map(each) : component < count ? jet(`${name} ${component++}`) : tensor;
  return each(defined);
}

/** The equation's terms with these definitions as unknowns. Those that it does not use are dropped. */
function problemOf(pde: string[], definitions: string[], names: string[], axisymmetric?: boolean): Problem {
  const { fields, dim } = readEquation(pde, definitions, { axisymmetric });
  const exactOf = (name: string): Expr[] => storedOf(fields.get(name) as Tensor, axisymmetric).map(finiteOnAxis);
  const replace = (name: string, defined: Tensor): Tensor =>
    names.includes(name) ? jetsFor(name, defined, exactOf(name).length) : defined;
  const termsWith: Problem['termsWith'] = (ownPde, ownDefinitions, parameters) =>
    readEquation(ownPde, ownDefinitions, { dim, axisymmetric, parameters, replace }).terms;
  const terms = termsWith(pde, definitions);
  const variables = [...new Set(terms.flatMap(({ rows }) => rows.flatMap((row) => row.names)))].sort();
  if (variables.some((name) => name.startsWith('n.')))
    throw new InputError('--pde: unknown name "n"; add --define \'n=…\'');
  const used = variables.flatMap((name) => {
    const { unknown, axes = '' } = parseJet(name) ?? {};
    return unknown ? { name, owner: unknown.split(' ')[0], component: Number(unknown.split(' ')[1]), axes } : [];
  });
  const present = names.filter((name) => used.some(({ owner }) => owner === name));
  const unknowns = present.map((name): Unknown => {
    const own = used.filter(({ owner }) => owner === name);
    const isFree = present.length > 1 && own.every(({ axes }) => /^[xyz]$/.test(axes));
    const order = Math.max(...own.map(({ axes }) => axes.replaceAll('t', '').length));
    return { name, exact: exactOf(name), order, ...(isFree && { upTo: 'constant' }) };
  });
  const jets = used.map(({ owner, ...rest }) => ({ ...rest, unknown: unknowns[present.indexOf(owner)] }));
  return {
    pde,
    definitions,
    termsWith,
    terms,
    unknowns,
    jets,
    isUnsteady: jets.some(({ axes }) => axes.includes('t')),
  };
}

/** The unknowns are the definitions that vary and that the file has as fields. A lone array is the most differentiated one. */
export function problemIn(data: Dataset, pde: string[], definitions: string[], axisymmetric?: boolean): Problem {
  const varying = [...readEquation(pde, definitions, { axisymmetric }).fields]
    .filter(([name, tensor]) => name !== 'forcing' && exprsOf(tensor).some(({ names }) => names.length > 0))
    .map(([name]) => name);
  const hasField = (name: string): boolean =>
    partsNamed(data.columns, name).some((column) => column.name.includes(name) || column.name === LONE_ARRAY);
  const candidates = varying.filter(hasField);
  const orderOf = (name: string): number => problemOf(pde, definitions, [name], axisymmetric).unknowns[0]?.order ?? -1;
  const isDirect = (name: string): boolean => new RegExp(`\\b${name}\\d?\\b`).test(pde.join());
  const direct = candidates.filter(isDirect);
  const isLone = data.columns.length === 1 && data.columns[0].name === LONE_ARRAY;
  const problem = problemOf(
    pde,
    definitions,
    isLone ? direct.sort((a, b) => orderOf(b) - orderOf(a)).slice(0, 1) : candidates,
    axisymmetric,
  );
  // More equations than unknowns show that one is missing, and a field P beside a definition p suggests it.
  const isShort = problem.terms[0]?.rows.length > problem.unknowns.flatMap(({ exact }) => exact).length;
  const absent = varying.filter(
    (name) => isDirect(name) && !hasField(name) && (isShort || partsNamed(data.columns, name).length > 0),
  );
  if (problem.unknowns.length > 0) return { ...problem, absent };
  throw new InputError(
    `${data.source}: has none of the equation's definitions as a field. They are ${varying.join(', ') || 'all constant'}, and it has ${listNames(data.columns) || 'no field'}`,
  );
}

/** One result, with each unknown measured at the time that is judged. */
export interface Level {
  data: Dataset;
  measured: Measured[];
}

export function levelOf(data: Dataset, { unknowns, absent = [] }: Problem, options: MeasureOptions): Level {
  const measured = unknowns.map(({ name, exact, upTo }) =>
    measureDataset(data, name, exact, { ...options, upTo: upTo ?? options.upTo }),
  );
  for (const name of absent)
    measured[0].field.warnings.push(
      `has no field "${name}", so that is not judged. If it is an unknown, define it under its name in the file, which has ${listNames(data.columns)}`,
    );
  return { data, measured };
}
