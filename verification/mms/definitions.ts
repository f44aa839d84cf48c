// Formulas together with the definitions that they use.
import { constant, FormulaError, variable } from '../../solver/formula/index.js';
import { coordinateNamed } from '../../solver/formula/parse.js';
import { parseWith } from '../../solver/formula/syntax.js';
import { InputError } from '../core/errors.js';
import type { Tensor } from './manufactured.js';
import type { Calculus } from './operators.js';
import { entriesNamed, isTaken, pdeLanguage } from './pde-language.js';

const MAX_DEFINITIONS = 100;

/** The names that it reads, without those that it calls. */
const namesIn = (text: string): string[] =>
  (text.match(/(?<![\w.])[A-Za-z]\w*(?:\[\d+\])*(?![\w.]|\s*\()/g) ?? []).map(coordinateNamed);

export function readDefinitions(definitions: string[]): Map<string, string> {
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

export interface ReadingOptions extends Calculus {
  /** Names that stay variables. */
  parameters?: string[];
  /** Names that stand for numbers, unless they are defined. */
  numbers?: Record<string, number>;
  /** The dimension to try first. */
  dim?: number;
  /** What stands for a definition wherever it is used. */
  replace?(name: string, defined: Tensor): Tensor;
}

interface Reading {
  dim: number;
  /** The definitions in the order given. */
  fields: Map<string, Tensor>;
  values: Tensor[];
  /** Reads a further formula in the same way. */
  parse(text: string): Tensor;
}

/** `place` names the formulas in a message. */
export function readFormulas(
  place: string,
  formulas: string[],
  texts: Map<string, string>,
  options: ReadingOptions,
): Reading {
  const { parameters = [], numbers = {}, axisymmetric, replace } = options;
  const order = inOrderOfUse(texts);

  // The dimension is the first in which the sizes fit. If none does, the reading that came furthest shows the fault.
  const used = [...texts.values(), ...formulas].flatMap(namesIn);
  const dims = axisymmetric || used.includes('z') ? [3] : used.includes('y') ? [2, 3] : [2, 3, 1];
  let furthest = { progress: -1, message: '' };
  for (const dim of dims.toSorted((a, b) => Number(b === options.dim) - Number(a === options.dim))) {
    const fields = new Map<string, Tensor>(parameters.map((name) => [name, variable(name)]));
    for (const [name, value] of Object.entries(numbers)) fields.set(name, constant(value));
    const language = pdeLanguage(dim, fields, options);
    let progress = 0;
    const call: typeof language.call = (...args) => {
      const value = language.call(...args);
      progress++;
      return value;
    };
    const parse = (text: string): Tensor => parseWith(text, { ...language, call });
    let reading = place;
    try {
      for (const name of order) {
        reading = `--define ${name}`;
        const defined = parse(texts.get(name) as string);
        fields.set(name, replace?.(name, defined) ?? defined);
      }
      reading = place;
      const defined = [...texts.keys()].map((name) => [name, fields.get(name) as Tensor] as const);
      return { dim, fields: new Map(defined), values: formulas.map(parse), parse };
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      if (progress > furthest.progress) furthest = { progress, message: `${reading}: ${error.message}` };
    }
  }
  throw new InputError(furthest.message);
}
