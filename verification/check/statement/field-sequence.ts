// The rows of a law: the times of a mesh or of arrays. An inequality between fields has each row's tightest place.
import { constant, type Expr, FormulaError } from '../../../solver/formula/index.js';
import type { Column } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { brief } from '../../core/format-number.js';
import { coordinateNamed } from '../../fields/array-axes.js';
import { placeText } from '../../fields/error-table.js';
import { FieldHistory } from '../../fields/laws/history.js';
import { LONE_ARRAY } from '../../formats/numpy/readers.js';
import { componentsOf } from '../../mms/manufactured.js';
import { optionsOf } from '../field.js';
import { gather, hasValue, type Run } from '../rows.js';
import type { RunSpec } from '../run-schema.js';
import type { Formula } from './formula.js';
import type { Inequality } from './inequality.js';
import { entriesOf, type Instant, Laws, NotFinite, scalarOf } from './law.js';
import { premisesOf } from './premises.js';
import { Sequence } from './sequence.js';

const ROW = '#';

/** The place with the least share of slack. `skipsZeros` passes over 0 ≤ C·0, which says nothing of C. */
function tightestPlace(small: Float64Array, large: Float64Array, skipsZeros: boolean): number {
  let [tightest, least, leastGap] = [0, Infinity, Infinity];
  for (let k = 0; k < small.length; k++) {
    const gap = large[k] - small[k];
    if (!Number.isFinite(gap)) return k;
    if (skipsZeros && gap === 0 && large[k] === 0) continue;
    const share = gap === 0 ? 0 : gap / Math.abs(large[k]);
    if (share < least || (share === least && gap < leastGap)) [tightest, least, leastGap] = [k, share, gap];
  }
  return tightest;
}

class FieldSequence extends Sequence {
  private readonly laws: Laws;
  private readonly unknown: string[];
  private readonly places: string[] = [];
  private readonly judged = new Map<Formula, Float64Array>();
  private readonly remarks: string[];
  private constant = NaN;

  constructor(check: RunSpec, runs: Run[], names: string[], definitions: Map<string, Formula>) {
    const readings = runs.map((run) => {
      const history = new FieldHistory(
        run.mesh ?? run.allRows ?? run.values,
        optionsOf(check.field ?? {}, run.parameters),
      );
      const lead = history.leadAmong(
        [...names, ...names.flatMap((name) => entriesOf(name).map(([whole]) => whole)), check.field?.name ?? []].flat(),
      );
      const steps = [...history.timesOf(lead).entries()].slice(check.rows === 'last' ? -1 : 0);
      return { run, history, lead, steps };
    });
    const views = readings.map(({ run, steps }): Run => {
      const values = Float64Array.from(steps, ([, time]) => time ?? NaN);
      const columns = [ROW, ...(Number.isNaN(values[0]) ? [] : ['t'])].map((name): Column => ({ name, values }));
      return { ...run, values: { kind: 'table', source: run.values.source, columns } };
    });
    super(views, [ROW], false);
    this.columns.clear();
    this.unknown = [check.exists ?? []].flat();
    const instants = readings.flatMap(({ run, history, lead, steps }) =>
      steps.map(([step]): Instant => ({ history, step, lead, numberOf: (name) => this.numberOf(run, name) })),
    );
    this.laws = new Laws(instants, definitions);
    this.remarks = instants.slice(-1).flatMap(({ history, lead, step }) => {
      const { source, warnings } = history.field(lead, step);
      return warnings.map((text) => `${source} ${text}.`);
    });
  }

  private numberOf(run: Run, name: string): number | undefined {
    if (this.unknown.includes(name)) return this.constant;
    const [column] = hasValue(run, name) ? gather([run], [name]).columns : [];
    return column?.values.length === 1 ? column.values[0] : undefined;
  }

  override get warnings(): string[] {
    return this.remarks;
  }

  private exprAt(formula: Formula, row: number): Expr {
    try {
      return scalarOf(this.laws.tensorAt(formula, row), formula.text);
    } catch (error) {
      if (error instanceof NotFinite) return constant(NaN);
      throw error instanceof FormulaError ? new InputError(`${error.message}${super.placeOf(row)}`) : error;
    }
  }

  override isColumn(formula: Formula): boolean {
    try {
      const parts = componentsOf(this.laws.tensorAt(formula, this.count - 1));
      return parts.length === 1 && parts[0][1].names.length === 0;
    } catch (error) {
      if (error instanceof NotFinite || error instanceof FormulaError) return false;
      throw error;
    }
  }

  override values(formula: Formula): Float64Array {
    return new Float64Array(this.count).map((_, row) => {
      const { names, value } = this.exprAt(formula, row);
      if (names.length === 0) return value;
      throw new InputError(
        `${formula.text} is a field, where one number is needed. Take its min, max or integral, or choose a part of the domain with "where"`,
      );
    });
  }

  override sides({ sides, rising }: Inequality, value = NaN): Float64Array[] {
    this.constant = value;
    const hasConstant = sides.some(({ names }) => names.some((name) => this.unknown.includes(name)));
    const found = sides.map(() => new Float64Array(this.count));
    for (let row = 0; row < this.count; row++) {
      const exprs = sides.map((side) => this.exprAt(side, row));
      exprs.forEach((expr, side) => (found[side][row] = expr.value));
      if (exprs.every(({ names }) => names.length === 0)) continue;
      const { values, positions } = this.laws.jointOf(exprs, row).stored(exprs);
      const place = tightestPlace(values[Number(!rising)], values[Number(rising)], hasConstant);
      values.forEach((own, side) => (found[side][row] = own[place]));
      const position = [...positions.subarray(3 * place, 3 * place + 3)];
      this.places[row] = position.every(Number.isFinite) ? ` at ${placeText(position)}` : ` at index ${place}`;
    }
    sides.forEach((side, k) => this.judged.set(side, found[k]));
    return found;
  }

  override placeOf(row: number): string {
    return (this.places[row] ?? '') + super.placeOf(row);
  }

  override cellsOf(formulas: Formula[], row: number): string {
    return formulas
      .filter(({ names }) => names.length > 0)
      .map((side) => `${side.text} is ${brief((this.judged.get(side) ?? this.values(side))[row], 9)}`)
      .join(' and ');
  }
}

/** The rows of these runs: the times of their fields if a formula reads one, and otherwise those of their tables. */
export function sequenceOf(check: RunSpec, runs: Run[], formulas: Formula[]): Sequence {
  const [run] = runs;
  const definitions = new Map(
    [...premisesOf(check).definitions].filter(([name]) => !Object.hasOwn(run.parameters, name)),
  );
  const reached = new Set(formulas);
  for (const { names } of reached)
    for (const name of names) if (definitions.has(name)) reached.add(definitions.get(name) as Formula);
  const namesIn = (some: Formula[]): string[] =>
    [...new Set(some.flatMap(({ names }) => names))].filter((name) => ![check.exists ?? []].flat().includes(name));
  const names = namesIn([...reached]).filter((name) => !definitions.has(name));
  const history = run.mesh && new FieldHistory(run.mesh, {});
  // Beside an error, h is the size of the mesh, even if a field has that name.
  const isOfErrors = run.measured && names.some((name) => /(?:^|\.)error/.test(name));
  const isField = (name: string): boolean => !hasValue(run, name) || (!isOfErrors && Boolean(history?.has(name)));
  // Row by row, `prev` of u[t, x] would be its neighbour in x, and a lone array would have no name.
  const data = run.allRows ?? run.values;
  const isSeries = (column: Column): boolean =>
    names.includes(column.name) &&
    (column.axes ?? []).filter(({ size }) => size > 1).length > 1 &&
    Boolean(coordinateNamed(data, 't', column));
  const isLone = data.columns.length === 1 && data.columns[0].name === LONE_ARRAY;
  const isOfArrays = isLone
    ? names.filter(isField).length === 1 && !names.includes(LONE_ARRAY)
    : [...reached].some(({ isAlongRows }) => isAlongRows) && data.columns.some(isSeries);
  if ([...reached].some(({ isLaw }) => isLaw) || isOfArrays || (history && names.some(isField)))
    return new FieldSequence(check, runs, names, definitions);
  return new Sequence(
    runs,
    namesIn(formulas),
    formulas.some(({ isAlongRows }) => isAlongRows),
  );
}
