import { FormulaError } from '../../solver/formula/index.js';
import { parseWith } from '../../solver/formula/syntax.js';
import { InputError } from '../core/errors.js';
import type { Manufactured, Tensor } from './manufactured.js';
import { isTaken, pdeLanguage } from './pde-language.js';

const MAX_DEFINITIONS = 100;

const namesIn = (text: string): string[] => text.match(/(?<![\w.])[A-Za-z]\w*/g) ?? [];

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
      const defined = [used, used.replace(/\d$/, '')].find((candidate) => texts.has(candidate) && !isTaken(used));
      if (defined) visit(defined, [...users, name]);
    }
    ordered.add(name);
  };
  for (const name of texts.keys()) visit(name, []);
  return [...ordered];
}

/** The forcing that makes the defined fields solve `pde = forcing`. */
export function fromPde(pde: string, definitions: string[]): Manufactured {
  if (pde.includes('=')) throw new InputError('--pde: give the left side alone, without "="; the forcing is its value');
  const texts = readDefinitions(definitions);
  const order = [...inOrderOfUse(texts), 'forcing'];
  const notes = [`forcing = ${pde}`, ...[...texts].map(([name, text]) => `${name} = ${text}`)];
  texts.set('forcing', pde);

  // The dimension is the first in which the sizes fit. If none does, the reading that came furthest shows the fault.
  const used = [...texts.values()].flatMap(namesIn);
  let furthest = { progress: -1, message: '' };
  for (const dim of used.includes('z') ? [3] : used.includes('y') ? [2, 3] : [2, 3, 1]) {
    const fields = new Map<string, Tensor>();
    const language = pdeLanguage(dim, fields);
    let progress = 0;
    const call: typeof language.call = (...args) => {
      const value = language.call(...args);
      progress++;
      return value;
    };
    try {
      for (const name of order) fields.set(name, parseWith(texts.get(name) as string, { ...language, call }));
      return { notes, fields: new Map([...texts.keys()].map((name) => [name, fields.get(name) as Tensor])) };
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      const place = order[fields.size] === 'forcing' ? '--pde' : `--define ${order[fields.size]}`;
      if (progress > furthest.progress) furthest = { progress, message: `${place}: ${error.message}` };
    }
  }
  throw new InputError(furthest.message);
}
