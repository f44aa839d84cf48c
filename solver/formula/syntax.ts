// formula = either [ ? formula : formula | if either else formula ]
// either  = both { or both }                 both   = test { and test }
// test    = not test | sum { relation sum }
// sum     = product { (+|-) product }        signed = (+|-|!|~) signed | atom [ (^|**) signed ]
// product = signed { (*|/) signed }          atom   = number | name | name ( list ) | ( list ) | [ list ]

const MAX_LENGTH = 20_000;
const MAX_NESTING = 100;
const FORTRAN = { lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=', and: 'and', or: 'or', not: 'not' };
/** In place of the flag i, with which a pattern that has \p{L} takes 30 ms to compile. */
const anyCase = (pattern: string): string => pattern.replace(/[a-z]/g, (c) => `[${c}${c.toUpperCase()}]`);
const DOTTED = String.raw`\.(?:${anyCase(Object.keys(FORTRAN).join('|'))})\.`;
const NUMBER = String.raw`(?:\d+(?:(?!${DOTTED})\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?(?:_(?:${anyCase('dp|wp|8|real64')})\b)?`;
const WORD = String.raw`[\p{L}_][\p{L}\d_]*`;
/** A name may be a path, such as np.sin, std::exp, x[0] or errors.u[2]. So a.eq.b is one, but x.eq.1 is a condition. */
const NAME = String.raw`${WORD}(?:(?!${DOTTED}(?![\p{L}_]))(?:\.|::)${WORD}|\[\d+\])*`;
const TOKEN = new RegExp(String.raw`${DOTTED}|${NUMBER}|${NAME}|\*\*|[<>=!]=|&&|\|\||\S`, 'gu');
const RELATIONS = ['<', '<=', '>', '>=', '==', '!='];
const SPELLINGS = new Map(
  Object.entries({ '**': '^', '≤': '<=', '≥': '>=', '≠': '!=', '&': 'and', '&&': 'and', '|': 'or', '||': 'or' }),
);
for (const [word, meaning] of Object.entries(FORTRAN)) SPELLINGS.set(`.${word}.`, meaning);
const BRANCHES = /\?|\b(?:if|where|conditional|Piecewise)\b/;

/** A name without its library: sin for np.sin. */
export const unqualified = (name: string): string =>
  name.replace(/^(?:(?:np|numpy|jnp|math|Math|sp|sym|sympy|ufl|dolfin|torch|scipy\.special)\.|std::)/, '');

/** A formula cannot be read. The message shows the place under a caret; `position` counts from 0. */
export class FormulaError extends Error {
  override name = 'FormulaError';
  readonly position: number;

  constructor(cause: string, text: string, position: number) {
    const start = Math.max(0, position - 60);
    const excerpt = text.slice(start, position + 30).replace(/[\s\p{Cc}]/gu, ' ');
    super(`${cause} (character ${position + 1})\n    ${excerpt}\n    ${' '.repeat(position - start)}^`);
    this.position = position;
  }
}

/** Refuses the formula, pointing at the piece being built. */
export type Refuse = (cause: string) => never;

/**
 * Gives the syntax a meaning. Operators arrive as calls, such as of `+`, `<=`, `and` or `if`, and a sign with one
 * argument. `hasBranches` says that the formula has parts that may never be used, and so need no value.
 */
export interface Language<T> {
  number(value: number): T;
  name(name: string, refuse: Refuse): T;
  call(name: string, args: T[], refuse: Refuse, hasBranches?: boolean): T;
  vector(items: T[], refuse: Refuse): T;
}

export function parseWith<T>(text: string, language: Language<T>): T {
  if (text.length > MAX_LENGTH) throw new FormulaError(`longer than ${MAX_LENGTH} characters`, text, MAX_LENGTH);
  const tokens = [...text.matchAll(TOKEN)];
  let next = 0;
  let nesting = 0;

  const hasBranches = BRANCHES.test(text);
  const call = (name: string, args: T[], refuse: Refuse): T => language.call(name, args, refuse, hasBranches);
  const written = (ahead = 0): string => tokens.at(next + ahead)?.[0] ?? '';
  const peek = (): string => SPELLINGS.get(written().toLowerCase()) ?? written();
  const take = (): string => {
    const token = peek();
    next++;
    return token;
  };
  const found = (): string => (peek() ? JSON.stringify(written().slice(0, 30)) : 'the end');
  const refuseHere = (): Refuse => {
    const position = tokens.at(next)?.index ?? text.length;
    return (cause) => {
      throw new FormulaError(cause, text, position);
    };
  };

  function close(bracket: string): void {
    if (peek() === bracket) return void next++;
    const isProduct = /^[\p{L}\d(]/u.test(peek());
    const advice = isProduct ? '; a product needs *, as in 2*x' : peek() === '=' ? '; to compare, write ==' : '';
    refuseHere()(`expected an operator${bracket && ` or "${bracket}"`}, found ${found()}${advice}`);
  }

  function chain(operators: string[], operand: () => T): T {
    let left = operand();
    while (operators.includes(peek())) {
      const refuse = refuseHere();
      left = call(take(), [left, operand()], refuse);
    }
    return left;
  }

  const sum = (): T => chain(['+', '-'], () => chain(['*', '/'], signed));

  function nested(read: () => T): T {
    if (++nesting > MAX_NESTING) refuseHere()(`nested more than ${MAX_NESTING} deep`);
    const result = read();
    nesting--;
    return result;
  }

  /** a < b < c means a < b and b < c. */
  function test(): T {
    const refuse = refuseHere();
    if (peek() === 'not' && /^[\p{L}\d_.(]/u.test(written(1))) return call(take(), [nested(test)], refuse);
    let left = sum();
    const links: T[] = [];
    while (RELATIONS.includes(peek())) {
      const [here, relation, right] = [refuseHere(), take(), sum()];
      links.push(call(relation, [left, right], here));
      left = right;
    }
    return links.length > 0 ? links.reduce((a, b) => call('and', [a, b], refuse)) : left;
  }

  const either = (): T => chain(['or'], () => chain(['and'], test));

  function formula(): T {
    const first = either();
    if (peek() !== '?' && peek() !== 'if') return first;
    const [refuse, isC] = [refuseHere(), take() === '?'];
    const second = isC ? nested(formula) : either();
    close(isC ? ':' : 'else');
    return call('if', [...(isC ? [first, second] : [second, first]), nested(formula)], refuse);
  }

  function signed(): T {
    return nested(() => {
      const refuse = refuseHere();
      if (!['+', '-', '!', '~'].includes(peek())) return raised();
      return call(take().replace(/[!~]/, 'not'), [signed()], refuse);
    });
  }

  function raised(): T {
    const base = atom();
    const refuse = refuseHere();
    return peek() === '^' ? call(take(), [base, signed()], refuse) : base;
  }

  /** SymPy's ((value, condition), …). Where no condition holds, the last value is divided by 0, and so has none. */
  function piecewise(refuse: Refuse): T {
    const pieces: [value: T, condition: T][] = [];
    do {
      next++;
      if (take() !== '(') refuse('Piecewise takes pairs, as in Piecewise((a, x < 0), (b, True))');
      const value = formula();
      close(',');
      const isTrue = peek() === 'True';
      if (isTrue) next++;
      pieces.push([value, isTrue ? language.number(1) : formula()]);
      close(')');
    } while (peek() === ',');
    close(')');
    const last = call('/', pieces.pop() as T[], refuse);
    return pieces.reduceRight((rest, [value, condition]) => call('if', [condition, value, rest], refuse), last);
  }

  function list(): T[] {
    const bracket = tokens[next++][0] === '(' ? ')' : ']';
    const items = [formula()];
    while (peek() === ',') {
      next++;
      items.push(formula());
    }
    close(bracket);
    return items;
  }

  function atom(): T {
    const [token, refuse] = [written(), refuseHere()];
    if (token === '(' || token === '[') {
      const items = list();
      return token === '(' && items.length === 1 ? items[0] : language.vector(items, refuse);
    }
    if (!/^(\.?\d|[\p{L}_])/u.test(token)) refuse(`expected a number, a name or "(", found ${found()}`);
    next++;
    if (/^[\d.]/.test(token)) {
      const value = Number(token.replace(/_.*/, '').replace(/d/i, 'e'));
      return Number.isFinite(value) ? language.number(value) : refuse('number too large');
    }
    if (peek() !== '(') return language.name(token, refuse);
    return unqualified(token) === 'Piecewise' ? piecewise(refuse) : call(unqualified(token), list(), refuse);
  }

  const result = formula();
  close('');
  return result;
}
