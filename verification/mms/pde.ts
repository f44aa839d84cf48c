import { constant, type Expr, FormulaError, variable } from '../../solver/formula/index.js';
import { coordinateNamed } from '../../solver/formula/parse.js';
import { parseWith } from '../../solver/formula/syntax.js';
import { InputError } from '../core/errors.js';
import { norm } from '../core/sums.js';
import { finiteOnAxis } from './axis.js';
import { componentsOf, type Manufactured, type Tensor } from './manufactured.js';
import { mapTensor } from './operators.js';
import { entriesNamed, isTaken, pdeLanguage } from './pde-language.js';
import { blindSpots, sampled, type Term, termTexts } from './terms.js';

const MAX_DEFINITIONS = 100;

/** The names that it reads, without those that it calls. */
const namesIn = (text: string): string[] =>
  (text.match(/(?<![\w.])[A-Za-z]\w*(?:\[\d+\])*(?![\w.]|\s*\()/g) ?? []).map(coordinateNamed);

function readDefinitions(definitions: string[]): Map<string, string> {
  if (definitions.length > MAX_DEFINITIONS)
    throw new InputError(`--define: the limit is ${MAX_DEFINITIONS} definitions`);
  const texts = new Map<string, string>();
  for (const definition of definitions) {
    const [, name, text] =
      /^\s*([A-Za-z]\w{0,31})\s*(?:\(\s*[xyzt](?:\s*,\s*[xyzt])*\s*\)\s*)?=(.*)$/s.exec(definition) ?? [];
    if (!name) {
      throw new InputError(
        `--define '${definition.slice(0, 60)}': expected name=formula, with a name of up to 32 Latin letters, digits and _`,
      );
    }
    if (isTaken(name) || name === 'forcing')
      throw new InputError(`--define ${name}: that name is taken; choose another`);
    if (texts.has(name)) throw new InputError(`--define ${name}: is given twice`);
    texts.set(name, text.trim());
  }
  return texts;
}

/** Each definition after those that it uses, be it whole or by a component such as u2. */
function inOrderOfUse(texts: Map<string, string>): string[] {
  const ordered = new Set<string>();
  const visit = (name: string, users: string[]): void => {
    if (users.includes(name))
      throw new InputError(`--define ${name}: depends on itself (${[...users, name].join(' → ')})`);
    if (ordered.has(name)) return;
    for (const used of namesIn(texts.get(name) as string)) {
      const defined = [used, ...entriesNamed(used).map(([field]) => field)].find(
        (candidate) => texts.has(candidate) && !isTaken(used),
      );
      if (defined) visit(defined, [...users, name]);
    }
    ordered.add(name);
  };
  for (const name of texts.keys()) visit(name, []);
  return [...ordered];
}

export interface EquationOptions {
  /** Names that stay variables. */
  parameters?: string[];
  axisymmetric?: boolean;
  /** The dimension to try first. */
  dim?: number;
  /** What stands for a definition wherever it is used. */
  replace?(name: string, defined: Tensor): Tensor;
}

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

export function readEquation(pde: string | string[], definitions: string[], options: EquationOptions = {}): Equation {
  const { parameters = [], axisymmetric, replace } = options;
  const pdes = [pde].flat();
  if (
    pdes.some((text) => /(?<![<>=!])=(?!=)/.test(text) || /^[^(?]*==[^?]*$/.test(text) || /==\s*[\w.]+\s*$/.test(text))
  )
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
  const order = inOrderOfUse(texts);

  // The dimension is the first in which the sizes fit. If none does, the reading that came furthest shows the fault.
  const used = [...texts.values(), ...pdes].flatMap(namesIn);
  const dims = axisymmetric || used.includes('z') ? [3] : used.includes('y') ? [2, 3] : [2, 3, 1];
  let furthest = { progress: -1, message: '' };
  for (const dim of dims.toSorted((a, b) => Number(b === options.dim) - Number(a === options.dim))) {
    const fields = new Map<string, Tensor>(parameters.map((name) => [name, variable(name)]));
    const language = pdeLanguage(dim, fields, axisymmetric);
    let progress = 0;
    const call: typeof language.call = (...args) => {
      const value = language.call(...args);
      progress++;
      return value;
    };
    const parse = (text: string): Tensor => parseWith(text, { ...language, call });
    try {
      for (const name of order) {
        const defined = parse(texts.get(name) as string);
        fields.set(name, replace?.(name, defined) ?? defined);
      }
      const forcing = joined(pdes.map(parse));
      const defined = [...texts.keys()].map((name) => [name, fields.get(name) as Tensor] as const);
      return { dim, terms: termsOf(pdes, parse), fields: new Map([...defined, ['forcing', forcing]]) };
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      const failing = order[fields.size - parameters.length] ?? 'forcing';
      const place = failing === 'forcing' ? '--pde' : `--define ${failing}`;
      if (progress > furthest.progress) furthest = { progress, message: `${place}: ${error.message}` };
    }
  }
  throw new InputError(furthest.message);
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
  options: Pick<EquationOptions, 'parameters' | 'axisymmetric'> = {},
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
  return { notes, fields, parameters, warnings: warningsOf(equation.terms, forcing, axisymmetric) };
}
