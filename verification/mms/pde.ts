import { constant, type Expr } from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import { norm } from '../core/sums.js';
import { finiteOnAxis } from './axis.js';
import { readDefinitions, readFormulas, type ReadingOptions } from './definitions.js';
import { jumpWarnings } from './jumps.js';
import { componentsOf, type Manufactured, type Tensor } from './manufactured.js';
import { mapTensor } from './operators.js';
import { isTaken } from './pde-language.js';
import { blindSpots, hasRightSide, sampled, type Term, termTexts } from './terms.js';

export interface Equation {
  dim: number;
  /** The definitions in the order given, and last `forcing`. */
  fields: Map<string, Tensor>;
  terms: Term[];
}

function termsOf(pdes: string[], parse: (text: string) => Tensor): Term[] {
  const equations = pdes
    .flatMap(termTexts)
    .map((texts) => texts.map((text) => ({ text, own: componentsOf(parse(text)).map(([, expr]) => expr) })));
  const zeros = equations.map(([{ own }]) => own.map((): Expr => constant(0)));
  return equations.flatMap((terms, k) => terms.map(({ text, own }) => ({ text, rows: zeros.with(k, own).flat() })));
}

/** Several equations, of any shapes, give one vector of all their components. */
function joined(equations: Tensor[]): Tensor {
  if (equations.length === 1) return equations[0];
  return equations.flatMap((equation) => componentsOf(equation).map(([, expr]) => expr));
}

export function readEquation(pde: string | string[], definitions: string[], options: ReadingOptions = {}): Equation {
  const { parameters = [] } = options;
  const pdes = [pde].flat();
  if (pdes.some(hasRightSide))
    throw new InputError('--pde: give the left side alone, without "="; the forcing is its value');
  const texts = readDefinitions(definitions);
  const bad = parameters.find(
    (name, k) =>
      !/^[A-Za-z]\w{0,31}$/.test(name) ||
      isTaken(name) ||
      name === 'forcing' ||
      texts.has(name) ||
      parameters.indexOf(name) < k,
  );
  if (bad !== undefined)
    throw new InputError(`--parameter ${bad.slice(0, 60)}: must be a name that is not taken, defined or given twice`);
  const { dim, fields, values, parse } = readFormulas('--pde', pdes, texts, options);
  return { dim, terms: termsOf(pdes, parse), fields: fields.set('forcing', joined(values)) };
}

function warningsOf(terms: Term[], forcing: Expr[], axisymmetric = false): string[] {
  const rows = terms.map((term) => term.rows.map(finiteOnAxis));
  const names = [...new Set(rows.flat().flatMap((row) => row.names))].sort();
  const columns = rows.map((own) => sampled(own, names));
  if (!columns.flat().every(Number.isFinite)) return [];
  const axes = [...'xyzt'].filter((axis) => axis === 'x' || names.includes(axis)).join('');
  const [on, beside] = axisymmetric ? [0, 1e-4].map((x) => sampled(forcing, names, { x })) : [[], []];
  const jumps = norm(on.map((value, k) => value - beside[k])) > 0.01 * Math.max(...columns.map(norm));
  return [
    ...blindSpots(
      terms.map(({ text }) => text),
      columns,
      axes,
    ),
    ...(jumps
      ? [
          'The forcing has no limit on the axis. Make scalars and axial components even in x, and the other components odd.',
        ]
      : []),
  ];
}

/** The forcing that makes the defined fields solve `pde = forcing`. */
export function fromPde(
  pde: string | string[],
  definitions: string[],
  options: Pick<ReadingOptions, 'parameters' | 'axisymmetric'> = {},
): Manufactured {
  const { parameters = [], axisymmetric } = options;
  const equation = readEquation(pde, definitions, options);
  const fields = new Map([...equation.fields].map(([name, tensor]) => [name, mapTensor(tensor, finiteOnAxis)]));
  const notes = [
    `forcing = ${[pde].flat().join('; then ')}`,
    ...[...readDefinitions(definitions)].map(([name, text]) => `${name} = ${text}`),
    ...(parameters.length > 0 ? [`After t, each function takes ${parameters.join(', ')}.`] : []),
    ...(axisymmetric ? ['x is the radius, and y lies along the axis.'] : []),
  ];
  const forcing = componentsOf(fields.get('forcing') as Tensor).map(([, expr]) => expr);
  const jumps = jumpWarnings(
    (derivative) =>
      readEquation(pde, definitions, { ...options, dim: equation.dim, derivative }).fields.get('forcing') as Tensor,
  );
  return { notes, fields, parameters, warnings: [...jumps, ...warningsOf(equation.terms, forcing, axisymmetric)] };
}
