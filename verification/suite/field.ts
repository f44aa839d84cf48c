import { COORDINATES, FormulaError, parseFormula } from '../../solver/formula/index.js';
import type { Dataset } from '../core/dataset.js';
import { toDataset } from '../formats/json/read.js';
import { fieldErrors } from '../fields/errors.js';
import { asText, plannedRuns, type Parameters } from './parameters.js';
import type { CheckSpec, Refuse } from './schema.js';
import { fillIn, refuseUnknownNames } from './template.js';

function numbersOf(parameters: Parameters): Record<string, number> {
  return Object.fromEntries(
    Object.entries(parameters).filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
  );
}

/** From a mesh to the errors of its field. The formula may use a parameter by name, or as {name}. */
export function fieldOf(
  spec: CheckSpec,
  refuse: Refuse,
): ((mesh: Dataset, parameters: Parameters) => Dataset) | undefined {
  if (!spec.field) return undefined;
  const { name } = spec.field;
  const exact = [spec.field.exact].flat().map(String);
  const formulasFor = (parameters: Parameters): string[] => {
    const bracketed = Object.entries(parameters).map(([key, value]) => [key, `(${asText(value)})`]);
    return exact.map((formula) => fillIn(formula, Object.fromEntries(bracketed)));
  };
  const refuseExact = (cause: string): never => refuse(['field', 'exact'], cause);
  for (const parameters of plannedRuns(spec)) {
    for (const formula of exact) refuseUnknownNames(formula, Object.keys(parameters), refuseExact);
    const variables = [...new Set([...COORDINATES, 't', ...Object.keys(numbersOf(parameters))])];
    try {
      for (const formula of formulasFor(parameters)) parseFormula(formula, variables);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      refuseExact(error.message);
    }
  }
  return (mesh, parameters) =>
    toDataset(fieldErrors(mesh, name, formulasFor(parameters), numbersOf(parameters)), mesh.source);
}
