// Formulas over the fields of a result. A row is one of its times, and a formula there is one number or a field itself.
import { constant, COORDINATES, type Expr, variable } from '../../../solver/formula/index.js';
import { coordinateNamed } from '../../../solver/formula/parse.js';
import { type Language, parseWith } from '../../../solver/formula/syntax.js';
import { InputError } from '../../core/errors.js';
import type { Field } from '../../fields/field.js';
import type { FieldHistory } from '../../fields/laws/history.js';
import { Joint, type Leaf, lengthOf } from '../../fields/laws/reductions.js';
import { jet, parseJet, totalDerivative } from '../../mms/derivative.js';
import { componentsOf, type Tensor } from '../../mms/manufactured.js';
import { describeShape } from '../../mms/operators.js';
import { entriesNamed, entryOf, pdeLanguage } from '../../mms/pde-language.js';
import { type Formula, isReduction } from './formula.js';

/** One time of one run. */
export interface Instant {
  history: FieldHistory;
  step: number;
  /** The field that gives the times, and the domain of a formula without any. */
  lead: string;
  /** A column, a parameter or an unknown constant. */
  numberOf(name: string): number | undefined;
}

interface Law {
  at(row: number): Tensor;
  /** How many rows at the start have no value, because of `prev`. */
  lag: number;
}

/** Thrown where a formula reads a number that is not finite, which algebra could lose, as in 0*x. */
export class NotFinite extends Error {}

function finite(value: number): Expr {
  if (!Number.isFinite(value)) throw new NotFinite();
  return constant(value);
}

/** Where each entry of a matrix is stored, by the number of components. Six are in VTK's order. */
// prettier-ignore
const MATRICES: Record<number, number[][]> = {
  6: [[0, 3, 5], [3, 1, 4], [5, 4, 2]],
  9: [[0, 1, 2], [3, 4, 5], [6, 7, 8]],
};

/** Such as U2, U[1], U_y and S12, as each field and indices from 0 that it could mean. */
export function entriesOf(name: string): ReturnType<typeof entriesNamed> {
  const [, whole, axes] = /^(.+?)_?([xyz]{1,2})$/.exec(name) ?? [];
  return whole ? [[whole, [...axes].map((axis) => 'xyz'.indexOf(axis))]] : entriesNamed(name);
}

function remembered({ at, lag }: Law): Law {
  const known = new Map<number, Tensor>();
  return { lag, at: (row) => known.get(row) ?? (known.set(row, at(row)).get(row) as Tensor) };
}

export class Laws {
  private readonly laws = new Map<Formula, Law>();
  private readonly tensors: Language<Tensor>;
  private readonly dim: number;

  /** `definitions` are those of `let` that need the result. */
  constructor(
    private readonly instants: Instant[],
    private readonly definitions: ReadonlyMap<string, Formula>,
  ) {
    const { points } = this.fieldAt(0).grid;
    const spans = (axis: number): boolean => points.some((x, k) => k % 3 === axis && x !== points[axis]);
    this.dim = spans(2) ? 3 : spans(1) ? 2 : 1;
    this.tensors = pdeLanguage(this.dim, new Map());
  }

  private fieldAt(row: number, name = this.instants[row].lead): Field {
    return this.instants[row].history.field(name, this.instants[row].step);
  }

  /** The fields that these formulas read, at the times at which they read them. */
  jointOf(exprs: Expr[], row: number): Joint {
    const leaves = exprs
      .flatMap(({ names }) => names)
      .flatMap((name): [string, Leaf][] => {
        const { unknown, axes } = parseJet(name) ?? {};
        if (unknown === undefined || axes === undefined) return [];
        const [at, component, ...words] = unknown.split(' ');
        const field = this.fieldAt(Number(at), words.join(' '));
        if (axes.length > 1 || axes === 't')
          throw new InputError(`${field.source}: a law can take only first derivatives in space of "${field.name}"`);
        return [[name, { field, component: Number(component), axis: axes ? 'xyz'.indexOf(axes) : undefined }]];
      });
    const lead = this.fieldAt(row);
    return new Joint(new Map(leaves), lead, this.instants[row].history.partOf(lead));
  }

  private fieldNamed(name: string, row: number): Tensor {
    const { components, values } = this.fieldAt(row, name);
    const own = (component: number): Expr => jet(`${row} ${component} ${name}`);
    if (components === 1) return own(0);
    // VTK pads a plane vector with a zero.
    const isPadded = components === 3 && this.dim === 2 && values.every((value, k) => k % 3 < 2 || value === 0);
    return (
      MATRICES[components]?.map((line) => line.map(own)) ??
      Array.from({ length: isPadded ? 2 : components }, (_, component) => own(component))
    );
  }

  private valueNamed(name: string, row: number): Tensor {
    const { history, step, lead, numberOf } = this.instants[row];
    if (COORDINATES.includes(coordinateNamed(name) as 'x')) return variable(coordinateNamed(name));
    if (name === 't') return finite(this.fieldAt(row).time ?? numberOf(name) ?? history.refuseName(name));
    if (history.has(name)) return this.fieldNamed(name, row);
    const stated = history.mesh(lead, step).columns.find((column) => column.name === name);
    if (stated?.values.length === 1) return finite(stated.values[0]);
    const [entry] = entriesOf(name).flatMap(([whole, indices]) =>
      history.has(whole) ? [entryOf(this.fieldNamed(whole, row), indices)].filter(Boolean) : [],
    );
    const number = numberOf(name);
    if (number !== undefined) return finite(number);
    return entry ?? (history.has(name, true) ? this.fieldNamed(name, row) : history.refuseName(name));
  }

  private reduced(name: string, tensor: Tensor, row: number): number {
    const exprs = componentsOf(tensor).map(([, expr]) => expr);
    if (name === 'tv') {
      const joint = this.jointOf(exprs, row);
      if (joint.field.on === 'cells') return joint.jumps(exprs);
      const slopes = exprs.flatMap((expr) => COORDINATES.slice(0, this.dim).map((axis) => totalDerivative(expr, axis)));
      return this.reduced('integral', lengthOf(slopes), row);
    }
    const expr = scalarOf(tensor, `${name}(…)`);
    const joint = this.jointOf([expr], row);
    if (name === 'integral') return joint.integral(expr);
    const pick = name === 'min' ? Math.min : Math.max;
    return joint.stored([expr]).values[0].reduce((a, b) => pick(a, b));
  }

  private alongRows(name: string, { at, lag }: Law, plus: (a: Tensor, b: Tensor) => Tensor): Law | undefined {
    const fixed = (row: number): Law => ({ lag: 0, at: () => (this.instants[row] ? at(row) : finite(NaN)) });
    if (name === 'first') return fixed(lag);
    if (name === 'last') return fixed(this.instants.length - 1);
    if (name === 'prev') return { lag: lag + 1, at: (row) => at(row - 1) };
    if (name !== 'sum') return undefined;
    const sums: Tensor[] = [];
    const sumTo = (row: number): Tensor => {
      for (let k = sums.length; k <= row; k++)
        sums.push(k < lag ? constant(0) : plus(sums[k - 1] ?? constant(0), at(k)));
      return sums[row];
    };
    return { lag: 0, at: sumTo };
  }

  private lawOf(formula: Formula): Law {
    const { tensors } = this;
    const lagOf = (args: Law[]): number => Math.max(0, ...args.map(({ lag }) => lag));
    const valuesAt = (args: Law[], row: number): Tensor[] => args.map(({ at }) => at(row));
    const language: Language<Law> = {
      number: (value) => ({ lag: 0, at: () => constant(value) }),
      name: (word, refuse) => {
        const name = formula.names.find((each) => each === word);
        const definition = name && this.definitions.get(name);
        if (definition) return this.lawOf(definition);
        return { lag: 0, at: (row) => (name ? this.valueNamed(name, row) : tensors.name(word, refuse)) };
      },
      call: (name, args, refuse, hasBranches) => {
        const lag = lagOf(args);
        if (isReduction(name, args.length))
          return remembered({ lag, at: (row) => finite(this.reduced(name, args[0].at(row), row)) });
        const plus = (a: Tensor, b: Tensor): Tensor => tensors.call('+', [a, b], refuse);
        return (
          this.alongRows(name, args[0], plus) ?? {
            lag,
            at: (row) => tensors.call(name, valuesAt(args, row), refuse, hasBranches),
          }
        );
      },
      vector: (items, refuse) => ({ lag: lagOf(items), at: (row) => tensors.vector(valuesAt(items, row), refuse) }),
    };
    const law = this.laws.get(formula) ?? parseWith(formula.text, language);
    this.laws.set(formula, law);
    return law;
  }

  /** It has variables if it is a field. */
  tensorAt(formula: Formula, row: number): Tensor {
    const { at, lag } = this.lawOf(formula);
    return row < lag ? finite(NaN) : at(row);
  }
}

export function scalarOf(tensor: Tensor, what: string): Expr {
  if (!Array.isArray(tensor)) return tensor;
  throw new InputError(
    `${what} needs a scalar, but has ${describeShape(tensor)}; take a component such as u1, or dot(u, u)`,
  );
}
