// The `field` key of a check: from a result to the errors of its field.
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { levelOf, problemIn } from '../diagnosis/problem.js';
import { parseGrid } from '../fields/array-axes.js';
import { type Measured, measureDataset } from '../fields/errors.js';
import type { MeasureOptions, Scope } from '../fields/options.js';
import { parseExact, parseInScope } from '../fields/exact.js';
import { partsNamed } from '../fields/field.js';
import { parsePart } from '../fields/target.js';
import { toDataset } from '../formats/json/read.js';
import { readEquation } from '../mms/pde.js';
import { isTaken } from '../mms/pde-language.js';
import { asText, plannedRuns, type Parameters } from './parameters.js';
import type { FieldSpec, Refuse, RunSpec } from './run-schema.js';
import type { Run } from './rows.js';
import { fillIn, refuseUnknownNames } from './template.js';

function numbersOf(parameters: Parameters): Record<string, number> {
  return Object.fromEntries(
    Object.entries(parameters).filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
  );
}

/** The row that the judges see. An error that the file does not allow, such as errorH1 of cell data, is no column. */
export function errorRow({ errors, field }: Measured): Dataset {
  const { errorL2, errorMax, h, errorNodal, errorH1, errorL1, worstAt } = errors;
  const row = {
    ...(field.dim > 0 && { errorL2 }),
    errorMax,
    h,
    errorNodal,
    ...(Number.isFinite(errorH1) && { errorH1 }),
    ...(field.dim > 0 && { errorL1 }),
    worstAt,
  };
  const { columns } = toDataset([row], field.source);
  return { kind: 'table', source: field.source, columns, notes: field.notes };
}

/** A formula may use a parameter by name, or as {name}. */
function filled(formula: string, parameters: Parameters): string {
  const bracketed = Object.entries(parameters).map(([key, value]) => [key, `(${asText(value)})`]);
  return fillIn(formula, Object.fromEntries(bracketed));
}

const formulasOf = ({ exact = [] }: FieldSpec): string[] => [exact].flat().map(String);

function definitionsOf({ define = [] }: FieldSpec): string[] {
  if (Array.isArray(define)) return define;
  return Object.entries(define).map(
    ([name, value]) => `${name}=${Array.isArray(value) ? `[${value.join(', ')}]` : value}`,
  );
}

const scopeOf = (spec: FieldSpec, parameters: Parameters): Scope => ({
  definitions: definitionsOf(spec).map((text) => filled(text, parameters)),
  numbers: numbersOf(parameters),
});

/** The equation and its definitions, which the run's numbers join unless they are defined or taken. */
export function equationOf(spec: FieldSpec, parameters: Parameters): [pde: string[], definitions: string[]] {
  const own = definitionsOf(spec).map((text) => filled(text, parameters));
  const pde = [spec.pde ?? []].flat().map((text) => filled(text, parameters));
  const isWanted = (name: string): boolean =>
    /^[A-Za-z]\w*$/.test(name) &&
    !isTaken(name) &&
    !own.some((text) => new RegExp(`^\\s*${name}\\s*[=(]`).test(text)) &&
    new RegExp(`\\b${name}\\b`).test([...pde, ...own].join(' '));
  const numbers = Object.entries(numbersOf(parameters)).filter(([name]) => isWanted(name));
  return [pde, [...own, ...numbers.map(([name, value]) => `${name}=${value}`)]];
}

export function optionsOf(spec: FieldSpec, parameters: Parameters): MeasureOptions {
  const { grid, time, pde, where } = spec;
  const stated = typeof time === 'string' ? Number(fillIn(time, parameters)) : time;
  return {
    ...spec,
    grid: grid && fillIn(grid, parameters),
    where: where && filled(where, parameters),
    scope: scopeOf(spec, parameters),
    time: stated ?? (pde ? numbersOf(parameters).t : undefined),
  };
}

function validate(spec: FieldSpec, parameters: Parameters, refuse: Refuse): void {
  const checking = (key: string, texts: unknown[], check: () => unknown): void => {
    const refuseKey = (cause: string): never => refuse(['field', key], cause);
    for (const text of texts)
      if (typeof text === 'string') refuseUnknownNames(text, Object.keys(parameters), refuseKey);
    try {
      check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuseKey(error.message.replace(/^--(?:(?:exact|where):? )?/, ''));
    }
  };
  const { grid, time, pde, name, where, axisymmetric } = spec;
  if (axisymmetric && !pde) refuse(['field', 'axisymmetric'], 'says how to read an equation, so it needs "pde"');
  const scope = (): Scope => scopeOf(spec, parameters);
  if (!pde) {
    const formulas = (): string[] => formulasOf(spec).map((text) => filled(text, parameters));
    checking('exact', [...formulasOf(spec), ...definitionsOf(spec)], () =>
      parseInScope('--exact', formulas(), scope()),
    );
  }
  checking('grid', [grid], () => grid && parseGrid(fillIn(grid, parameters)));
  checking('reference', [spec.reference], () => undefined);
  checking('time', [time], () => undefined);
  if (Number.isNaN(optionsOf(spec, parameters).time)) refuse(['field', 'time'], 'must be a number');
  let defined: string[] = [];
  if (pde)
    checking(
      'pde',
      [pde, definitionsOf(spec)].flat(),
      () => (defined = [...readEquation(...equationOf(spec, parameters), { axisymmetric }).fields.keys()]),
    );
  checking('where', [where], () => where && parsePart(filled(where, parameters), scope()));
  if (pde && name && !defined.includes(name)) refuse(['field', 'name'], 'must be one of the definitions');
}

export type FieldRun = Pick<Run, 'values' | 'fields' | 'measured'>;

function measureFields(spec: FieldSpec, data: Dataset, parameters: Parameters): FieldRun {
  const { name, pde } = spec;
  const options = optionsOf(spec, parameters);
  if (name && !pde) {
    const formulas = formulasOf(spec).map((text) => filled(text, parameters));
    const exact = parseExact(name, formulas, options.scope, partsNamed(data.columns, name)[0]?.components);
    const measured = measureDataset(data, name, exact, options);
    return { values: errorRow(measured), measured, fields: { data, measured: [measured] } };
  }
  const problem = problemIn(data, ...equationOf(spec, parameters), spec.axisymmetric);
  const level = levelOf(data, problem, options);
  const measured = level.measured.find(({ field }) => field.name === (name ?? field.name));
  if (!measured) throw new InputError(`${data.source}: has no field "${name}" that the equation uses`);
  const values = errorRow(measured);
  for (const other of level.measured.filter((each) => each !== measured))
    values.columns.push(
      ...errorRow(other).columns.map((column) => ({ ...column, name: `${other.field.name}.${column.name}` })),
    );
  return { values, measured, fields: { ...level, problem } };
}

export const hasNoFormula = ({ differences, reference }: FieldSpec = {}): boolean => Boolean(differences || reference);

/** Without anything to hold the field against, the keys only say how to read it for a law. */
export const hasErrors = (spec: FieldSpec = {}): boolean =>
  Object.entries(spec).some(([key, value]) => /^(?:exact|pde|differences|reference)$/.test(key) && value !== false);

export function fieldOf(
  check: RunSpec,
  refuse: Refuse,
): ((result: Dataset, parameters: Parameters) => FieldRun) | undefined {
  const spec = check.field;
  if (!spec) return undefined;
  if (!hasErrors(spec) && ('bound' in check || check.let) && !spec.define) {
    for (const parameters of plannedRuns(check)) validate(spec, parameters, refuse);
    return undefined;
  }
  const { name, exact, pde, define } = spec;
  const isWrong = pde === undefined ? exact === undefined || !name : exact !== undefined || !define;
  if (isWrong && !hasNoFormula(spec))
    refuse(
      ['field'],
      'needs either "name" and "exact", or "pde" and "define", or "name" and "differences" or "reference"',
    );
  for (const parameters of plannedRuns(check)) validate(spec, parameters, refuse);
  return (result, parameters) => measureFields(spec, result, parameters);
}
