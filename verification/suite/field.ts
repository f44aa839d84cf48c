// The `field` key of a check: from a result to the errors of its field.
import { COORDINATES, FormulaError, parseFormula } from '../../solver/formula/index.js';
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { parseGrid } from '../fields/array-axes.js';
import { type Measured, measureDataset, type MeasureOptions } from '../fields/errors.js';
import { componentsOf, parseExact } from '../fields/exact.js';
import { toDataset } from '../formats/json/read.js';
import { asText, plannedRuns, type Parameters } from './parameters.js';
import type { CheckSpec, Refuse } from './schema.js';
import { fillIn, refuseUnknownNames } from './template.js';

function numbersOf(parameters: Parameters): Record<string, number> {
  return Object.fromEntries(
    Object.entries(parameters).filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
  );
}

/** The row that the judges see. An error that the file does not allow, such as errorH1 of cell data, is no column. */
export function errorRow({ errors, field }: Measured): Dataset {
  const { errorL2, errorMax, h, errorNodal, errorH1, worstAt } = errors;
  const row = {
    ...(field.dim > 0 && { errorL2 }),
    errorMax,
    h,
    errorNodal,
    ...(Number.isFinite(errorH1) && { errorH1 }),
    worstAt,
  };
  const { columns } = toDataset([row], field.source);
  return { source: field.source, columns, notes: field.notes, warnings: field.warnings };
}

/** The formula may use a parameter by name, or as {name}. */
export function fieldOf(
  spec: CheckSpec,
  refuse: Refuse,
): ((result: Dataset, parameters: Parameters) => Measured) | undefined {
  if (!spec.field) return undefined;
  const { name, at, upTo, grid, time } = spec.field;
  const exact = Array.isArray(spec.field.exact) ? spec.field.exact.map(String) : componentsOf(String(spec.field.exact));
  const formulasFor = (parameters: Parameters): string[] => {
    const bracketed = Object.entries(parameters).map(([key, value]) => [key, `(${asText(value)})`]);
    return exact.map((formula) => fillIn(formula, Object.fromEntries(bracketed)));
  };
  const optionsFor = (parameters: Parameters): MeasureOptions => ({
    at,
    upTo,
    grid: grid && fillIn(grid, parameters),
    time: typeof time === 'string' ? Number(fillIn(time, parameters)) : time,
  });
  for (const parameters of plannedRuns(spec)) {
    const checking = (key: string, texts: unknown[], check: () => unknown): void => {
      const refuseKey = (cause: string): never => refuse(['field', key], cause);
      for (const text of texts)
        if (typeof text === 'string') refuseUnknownNames(text, Object.keys(parameters), refuseKey);
      try {
        check();
      } catch (error) {
        if (!(error instanceof FormulaError || error instanceof InputError)) throw error;
        refuseKey(error.message);
      }
    };
    const variables = [...new Set([...COORDINATES, 't', ...Object.keys(numbersOf(parameters))])];
    checking('exact', exact, () => formulasFor(parameters).map((formula) => parseFormula(formula, variables)));
    checking('grid', [grid], () => grid && parseGrid(fillIn(grid, parameters)));
    checking(
      'time',
      [time],
      () => Number.isNaN(optionsFor(parameters).time) && refuse(['field', 'time'], 'must be a number'),
    );
  }
  return (result, parameters) =>
    measureDataset(
      result,
      name,
      parseExact(name, formulasFor(parameters), numbersOf(parameters)),
      optionsFor(parameters),
    );
}
