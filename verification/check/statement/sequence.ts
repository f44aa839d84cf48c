// The rows along which a formula reaches: those of one run, or of one sweep.
import type { Column } from '../../core/dataset.js';
import { RunError } from '../../core/failure.js';
import { brief } from '../../core/format-number.js';
import { gather, groupsOf, placeOf, type Run } from '../rows.js';
import type { RunSpec } from '../run-schema.js';
import { type Formula, valuesOf } from './formula.js';
import { type Inequality, isMet, lagOf } from './inequality.js';
import type { Hypothesis } from './premises.js';

export class Sequence {
  readonly count: number;
  readonly columns: Map<string, Column>;
  readonly runOf: (row: number) => Run;
  private readonly starts: number[];

  /** With `whole`, a single value counts for every row of its run. */
  constructor(
    readonly runs: Run[],
    names: string[],
    whole: boolean,
  ) {
    const { columns, runOf, starts, count } = gather(runs, names, whole);
    [this.count, this.runOf, this.starts] = [count, runOf, starts];
    this.columns = new Map(columns.map((column) => [column.name, column]));
  }

  /** Letter case is passed over in a name, but H and h are often two things. */
  get warnings(): string[] {
    const [{ values, parameters }] = this.runs;
    const isGuessed = (name: string): boolean =>
      name.length === 1 && !Object.hasOwn(parameters, name) && !values.columns.some((column) => column.name === name);
    return [...this.columns.keys()]
      .filter(isGuessed)
      .map((name) => `There is no "${name}", so the column that differs from it in letter case is taken.`);
  }

  /** Of a run, the first row and the one after its last. */
  rowsOf(run: Run): [from: number, to: number] {
    const index = this.runs.indexOf(run);
    return [this.starts[index], this.starts[index + 1] ?? this.count];
  }

  /** `constant` is the value of any name that is no column. */
  values(formula: Formula, constant = NaN): Float64Array {
    return valuesOf(
      formula,
      (name) => this.columns.get(name)?.values ?? new Float64Array(this.count).fill(constant),
      this.count,
    );
  }

  /** Whether it has one number on each row. */
  isColumn(formula: Formula): boolean {
    return !formula.isLaw;
  }

  sides({ sides }: Inequality, constant?: number): Float64Array[] {
    return sides.map((side) => this.values(side, constant));
  }

  /** Such as " in row 3 (t = 0.2) at n = 8". */
  placeOf(row: number): string {
    const run = this.runOf(row);
    const [from, to] = this.rowsOf(run);
    const time = run.values.columns.find(({ name }) => name === 't')?.values[row - from];
    const when = time === undefined ? '' : ` (t = ${brief(time, 6)})`;
    return (to - from > 1 ? ` in row ${row - from + 1}${when}` : '') + placeOf(run);
  }

  /** Such as `error is 0.2 and h is 0.1`. */
  cellsOf(formulas: Formula[], row: number): string {
    const columns = [...new Set(formulas.flatMap(({ names }) => names))].flatMap(
      (name) => this.columns.get(name) ?? [],
    );
    const cells = columns.map(({ name, values, texts }) => {
      const cell = texts?.[row];
      return `${name} is ${cell === undefined ? brief(values[row], 9) : cell ? `"${cell}"` : 'empty'}`;
    });
    return cells.join(' and ');
  }

  /** 1 on each row that meets them all. One that cannot be evaluated is never taken as unmet. */
  meeting(hypotheses: Hypothesis[]): Uint8Array {
    const sides = hypotheses.map((hypothesis) => hypothesis.sides.map((side) => this.values(side)));
    return new Uint8Array(this.count).map((_, row) => {
      const met = hypotheses.map((each, k) => row >= lagOf(each) && isMet(each, sides[k][0][row], sides[k][1][row]));
      const open = hypotheses[met.indexOf(undefined)];
      if (open && !met.includes(false))
        throw new RunError(
          `The hypothesis ${open.text} cannot be evaluated${this.placeOf(row)}: ${this.cellsOf(open.sides, row)}.`,
        );
      return Number(!met.includes(false));
    });
  }
}

export const runsAlong = ({ along, grid = {} }: RunSpec, runs: Run[]): Run[][] =>
  along === 'sweep' ? [...groupsOf(runs, Object.keys(grid)).values()] : runs.map((run) => [run]);
