import { add, apply, divide, multiply, negate, power } from './algebra.js';
import { constant, dependsOn, fold, ONE, ZERO, type Expr } from './expr.js';

/** Products of sums are multiplied out only while they give at most this many terms. */
const MAX_PRODUCTS = 64;
const MAX_POWER = 4;

/** shape · Π atomⁿ, where the atoms depend on the separated variable alone. */
interface Term {
  atoms: Map<Expr, number>;
  shape: Expr;
}

interface Sum {
  terms: Term[];
  rest: Expr;
}

/**
 * expr = Σ factor·shape + rest. Factors depend on `name` alone, and shapes not on it, so a solver can integrate each
 * shape once and only rescale it in each step. The part that is free of `name` has the factor 1.
 */
export function separate(expr: Expr, name: string): { terms: { factor: Expr; shape: Expr }[]; rest: Expr } {
  const { terms, rest } = fold<Sum>(expr, (part, [a, b]) => {
    if (!dependsOn(part, name)) return shapeAlone(part);
    const isFactor = part.names.length === 1;
    const isProduct = ['*', '/', '^'].includes(part.op);
    const separated = isFactor && !isProduct ? undefined : combine(part, a, b);
    return separated ?? (isFactor ? factorAlone(part) : { terms: [], rest: part });
  });
  return { terms: terms.map((term) => ({ factor: factorOf(term), shape: term.shape })), rest };
}

const shapeAlone = (shape: Expr): Sum => merged([{ atoms: new Map(), shape }]);
const factorAlone = (atom: Expr): Sum =>
  atom.names.length === 0 ? shapeAlone(atom) : merged([{ atoms: new Map([[atom, 1]]), shape: ONE }]);
const factorOf = (term: Term): Expr => multiply(...[...term.atoms].map(([atom, n]) => power(atom, constant(n))));
const valueOf = (term: Term): Expr => multiply(factorOf(term), term.shape);
const isSingle = (sum: Sum): boolean => sum.terms.length === 1 && sum.rest === ZERO;

function combine(part: Expr, a: Sum, b: Sum): Sum | undefined {
  switch (part.op) {
    case '+':
      return plus(a, b);
    case '-':
      return plus(a, times(shapeAlone(constant(-1)), b));
    case '*':
      return times(a, b);
    case '/':
      return times(a, raised(b, -1));
    case '^':
      return raised(a, part.args[1].value);
    case 'sin':
    case 'cos':
      return wave(part.op, a);
    default:
      return undefined;
  }
}

/** Joins the terms that have the same factor, in order of first appearance. */
function merged(terms: Term[], rest = ZERO): Sum {
  const byFactor = new Map<string, Term>();
  for (const { atoms, shape } of terms) {
    const powers = [...atoms].filter(([, n]) => n !== 0).map(([atom, n]) => `${atom.id}^${n}`);
    const key = powers.sort().join();
    const like = byFactor.get(key);
    byFactor.set(key, like ? { atoms: like.atoms, shape: add(like.shape, shape) } : { atoms, shape });
  }
  return { terms: [...byFactor.values()].filter((term) => term.shape !== ZERO), rest };
}

function plus(a?: Sum, b?: Sum): Sum | undefined {
  return a && b && merged([...a.terms, ...b.terms], add(a.rest, b.rest));
}

function times(a?: Sum, b?: Sum): Sum | undefined {
  if (!a || !b) return undefined;
  let rest = ZERO;
  if (isSingle(a)) rest = multiply(valueOf(a.terms[0]), b.rest);
  else if (isSingle(b)) rest = multiply(a.rest, valueOf(b.terms[0]));
  else if (a.rest !== ZERO || b.rest !== ZERO || a.terms.length * b.terms.length > MAX_PRODUCTS) return undefined;
  const product = (p: Term, q: Term): Term => {
    const atoms = new Map(p.atoms);
    for (const [atom, n] of q.atoms) atoms.set(atom, (atoms.get(atom) ?? 0) + n);
    return { atoms, shape: multiply(p.shape, q.shape) };
  };
  return merged(
    a.terms.flatMap((p) => b.terms.map((q) => product(p, q))),
    rest,
  );
}

function raised(base: Sum, n: number): Sum | undefined {
  if (!Number.isInteger(n)) return undefined;
  if (!isSingle(base)) {
    if (n < 1 || n > MAX_POWER) return undefined;
    return n === 1 ? base : times(base, raised(base, n - 1));
  }
  const [{ atoms, shape }] = base.terms;
  const scaled = new Map([...atoms].map(([atom, m]) => [atom, m * n]));
  return merged([{ atoms: scaled, shape: n === -1 ? divide(ONE, shape) : power(shape, constant(n)) }]);
}

/** A travelling wave, by the addition theorem: sin(θ + φ) = sin θ cos φ + cos θ sin φ, with θ a factor and φ a shape. */
function wave(op: 'sin' | 'cos', angle: Sum): Sum | undefined {
  const moving = angle.terms.filter((term) => factorOf(term) !== ONE);
  if (angle.rest !== ZERO || moving.some((term) => term.shape.names.length > 0)) return undefined;
  const theta = add(...moving.map(valueOf));
  const phi = add(...angle.terms.filter((term) => !moving.includes(term)).map(valueOf));
  const withSin = op === 'sin' ? apply('cos', phi) : negate(apply('sin', phi));
  const withCos = apply(op, phi);
  return plus(
    times(factorAlone(apply('sin', theta)), shapeAlone(withSin)),
    times(factorAlone(apply('cos', theta)), shapeAlone(withCos)),
  );
}
