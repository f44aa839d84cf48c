// What the programming languages share: one scalar function of x, y, z and t for each component.
import { subexpressions, type Expr } from '../../solver/formula/expr.js';
import { withSafeBranches } from './branches.js';
import { componentsOf, type Manufactured, NORMAL } from './manufactured.js';
import { ATOM, POWER, print, type Notation, type Piece } from './print.js';

/** A literal that no language takes for an integer. */
export const realLiteral = (value: number): string => String(value).replace(/^(\d+)(?=e|$)/, '$1.0');

/** C's notation, from which the others depart. The width keeps every line within Fortran's 132 columns. */
export const C_LIKE: Notation = {
  number: realLiteral,
  name: (name) => name,
  temporary: (index) => `s${index}`,
  group: (text) => `(${text})`,
  times: (a, b) => `${a}*${b}`,
  power: (base, exponent) => ({ text: `pow(${base.text}, ${exponent.text})`, level: ATOM }),
  call: (name, args) => `${name}(${args.join(', ')})`,
  choose: (relation, a, b, yes, no) => `(${a} ${relation} ${b} ? ${yes} : ${no})`,
  width: 96,
  namesRepeats: true,
  keepsOrder: true,
};

export function starPower(base: Piece, exponent: Piece, whole?: number): Piece {
  const tight = ({ text, level }: Piece): string => (level === ATOM ? text : `(${text})`);
  const raised = whole === undefined ? tight(exponent) : whole < 0 ? `(${whole})` : whole;
  return { text: `${tight(base)}**${raised}`, level: POWER };
}

export interface Routine {
  name: string;
  field: string;
  index: string;
  expr: Expr;
  /** x, y, z and t, the parameters, and the normal if its field has that. */
  args: { name: string; isUsed: boolean }[];
  temporaries: [name: string, text: string][];
  result: string;
}

/** A language's rules for names. One that would clash gets trailing underscores. */
export interface Naming {
  /** Says which names the language takes for the same. */
  identity?(name: string): string;
  /** The same for the names of functions, if their rule is another. */
  routine?(name: string): string;
  /** What no function may be called. */
  reserved?: string[];
  /** A name as the language can write it. */
  legal?(name: string): string;
  /** Whether a parameter of this name would be a keyword, or hide something that the code needs. */
  isKept(name: string): boolean;
}

export const wordsOf = (text: string): string[] => text.split(/\s+/);

/** What the printed functions of every language may use. */
const IN_USE = /^(?:n?[xyz]|t|pi|s\d+|erfc?|a?(?:sin|cos|tan)h?|atan2|exp|log|sqrt|pow|abs|sign)$/;

/** The argument for each parameter: its own name wherever that is free. */
function argumentsFor(
  parameters: string[],
  { identity = String, legal = String, isKept }: Naming,
): Map<string, string> {
  const taken = new Set<string>();
  const isFree = (name: string): boolean => !IN_USE.test(identity(name)) && !isKept(name) && !taken.has(identity(name));
  return new Map(
    parameters.map((parameter) => {
      let name = parameter;
      while (!isFree(legal(name))) name += '_';
      taken.add(identity(legal(name)));
      return [parameter, legal(name)];
    }),
  );
}

export function routinesOf({ fields, parameters = [] }: Manufactured, notation: Notation, naming: Naming): Routine[] {
  const identity = naming.routine ?? naming.identity ?? String;
  const spelled = argumentsFor(parameters, naming);
  const spell = (name: string): string =>
    spelled.get(name) ?? (NORMAL.includes(name) ? name.replace('.', '') : notation.name(name));
  const all = [...fields].flatMap(([field, tensor]) => {
    const components = componentsOf(tensor);
    const hasNormal = components.some(([, { names }]) => names.some((name) => NORMAL.includes(name)));
    return components.map(([index, expr]) => {
      const { temporaries, results } = print([withSafeBranches(expr)], { ...notation, name: spell });
      const args = [...'xyzt', ...parameters, ...(hasNormal ? NORMAL : [])].map((name) => ({
        name: spell(name),
        isUsed: expr.names.includes(name),
      }));
      return { name: field + index, field, index, expr, args, temporaries, result: results[0].text };
    });
  });
  // The forcing has first choice, then the user's own names, then those of components.
  const rank = ({ field, index }: Routine): number => (field === 'forcing' ? 0 : index ? 2 : 1);
  const taken = new Set(naming.reserved);
  for (const routine of all.toSorted((a, b) => rank(a) - rank(b))) {
    while (taken.has(identity(routine.name))) routine.name += '_';
    taken.add(identity(routine.name));
  }
  return all;
}

export const argumentList = ({ args }: Routine, type = ''): string => args.map(({ name }) => type + name).join(', ');

export const operationsIn = (routines: Routine[]): Set<Expr['op']> =>
  new Set(subexpressions(routines.map(({ expr }) => expr)).map(({ op }) => op));

/** The notes as comment lines. Nothing in them can end a comment, or continue one on the next line. */
export function header({ notes }: Manufactured, mark: string): string[] {
  const safe = notes.map((note) =>
    note
      .replace(/\s+/g, ' ')
      .replaceAll('π', 'pi')
      .replace(/[^ -~]|[\\?]/g, '_'),
  );
  const lines = safe.flatMap((note) => note.match(/.{1,110}/g) ?? []).map((line) => `${mark}   ${line}`.trimEnd());
  return [`${mark} A manufactured solution and its forcing, written by nudgecheck mms.`, mark, ...lines];
}
