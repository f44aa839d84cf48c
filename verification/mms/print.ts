// Formulas as text, in any notation. Long and repeated parts become named temporaries, so no line grows long.
import {
  constant,
  isOperation,
  subexpressions,
  type Expr,
  type Operation,
  type Relation,
} from '../../solver/formula/expr.js';
import { InputError } from '../core/errors.js';
import { asChoices } from './branches.js';

/** How tightly a piece of text holds together. */
export const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];

export interface Piece {
  text: string;
  level: number;
}

export interface Notation {
  /** Never given a negative number. */
  number(value: number): string | Piece;
  /** A variable, or `pi`. */
  name(name: string): string;
  temporary(index: number): string;
  group(text: string): string;
  times(a: string, b: string): string;
  /** The default is a/b. */
  fraction?(a: string, b: string): string;
  /** `whole` is the exponent if it is an integer, for which a negative base must work. */
  power(base: Piece, exponent: Piece, whole?: number): Piece;
  call(name: Operation, args: string[]): string | Piece;
  /** `yes` where a and b are in that relation, and `no` elsewhere. */
  choose(relation: Relation, a: string, b: string, yes: string, no: string): string | Piece;
  /** The width that a piece of text takes, and the most that is allowed. */
  widthOf?(text: string): number;
  width: number;
  /** Whether a part that is used twice gets a name even if there is room for it. */
  namesRepeats: boolean;
  /** Whether a + (b − c) and a*(b/c) keep their brackets, without which code can lose digits or overflow. */
  keepsOrder: boolean;
}

export interface Printed {
  temporaries: [name: string, text: string][];
  results: Piece[];
}

const asPiece = (made: string | Piece): Piece => (typeof made === 'string' ? { text: made, level: ATOM } : made);

function pieceOf(expr: Expr, [a, b, yes, no]: Piece[], notation: Notation): Piece {
  const left = (piece: Piece, level: number): string => (piece.level < level ? notation.group(piece.text) : piece.text);
  // Fortran allows no sign after an operator, and C would read two as a decrement.
  const right = (piece: Piece, level: number): string => left(piece, piece.text.startsWith('-') ? Infinity : level);
  const product = (text: string): Piece => ({ text, level: PRODUCT });
  switch (expr.op) {
    case 'constant': {
      const size = asPiece(notation.number(Math.abs(expr.value)));
      return expr.value < 0 ? product(`-${size.text}`) : size;
    }
    case 'pi':
    case 'variable':
      return asPiece(notation.name(expr.names[0] ?? 'pi'));
    case '+':
    case '-':
      return {
        text: `${a.text} ${expr.op} ${right(b, expr.op === '+' && !notation.keepsOrder ? SUM : PRODUCT)}`,
        level: SUM,
      };
    case '*': {
      if (expr.args[0] === constant(-1)) return product(`-${right(b, PRODUCT)}`);
      const isCoefficient = expr.args[0].names.length === 0;
      return product(
        notation.times(left(a, PRODUCT), right(b, notation.keepsOrder && !isCoefficient ? POWER : PRODUCT)),
      );
    }
    case '/':
      return product(notation.fraction?.(a.text, b.text) ?? `${left(a, PRODUCT)}/${right(b, POWER)}`);
    case '^': {
      const { value } = expr.args[1];
      return notation.power(a, b, Number.isInteger(value) && Math.abs(value) < 2 ** 31 ? value : undefined);
    }
    case '<':
    case '<=':
    case '==':
      return asPiece(notation.choose(expr.op, a.text, b.text, yes.text, no.text));
    default:
      return asPiece(notation.call(expr.op, b ? [a.text, b.text] : [a.text]));
  }
}

export function print(formulas: Expr[], notation: Notation): Printed {
  const roots = formulas.map(asChoices);
  const order = subexpressions(roots);
  const uses = new Map<Expr, number>();
  for (const arg of order.flatMap((expr) => expr.args)) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  const pieces = new Map<Expr, Piece>();
  const get = (expr: Expr): Piece => pieces.get(expr) as Piece;
  const widthOf = (expr: Expr): number => notation.widthOf?.(get(expr).text) ?? get(expr).text.length;
  const temporaries: Printed['temporaries'] = [];
  const setAside = (expr: Expr): void => {
    const name = notation.temporary(temporaries.length + 1);
    temporaries.push([name, get(expr).text]);
    pieces.set(expr, asPiece(name));
  };

  for (const expr of order) {
    if (expr.names.length === 0 && !Number.isFinite(expr.value)) {
      throw new InputError(
        `a constant in the solution or its forcing is ${expr.value}, which cannot be printed as code`,
      );
    }
    const build = (): unknown => pieces.set(expr, pieceOf(expr, expr.args.map(get), notation));
    build();
    for (const arg of expr.args.toSorted((p, q) => widthOf(q) - widthOf(p))) {
      if (widthOf(expr) <= notation.width) break;
      setAside(arg);
      build();
    }
    if (notation.namesRepeats && isOperation(expr) && (uses.get(expr) ?? 0) > 1 && widthOf(expr) > 5) setAside(expr);
  }
  return { temporaries, results: roots.map(get) };
}
