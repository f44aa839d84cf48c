// The step sizes that a column of a refinement study stands for.
import { countsWholeMesh, hasCountUnit, kindOfName, measuresOneCell, type StepKind } from '../core/column-names.js';
import type { Column } from '../core/dataset.js';
import { InputError } from '../core/errors.js';

/** A length or a time. No count has such a unit. */
function isStepUnit(unit = ''): boolean {
  return /^(?:[kcmµμun]?m|[mµμunpf]?s|sec|min|days?|deg|°)$/.test(unit);
}

export interface StepReading {
  steps: number[];
  /** For the axis and the rate table: "h", or "1/N". */
  label: string;
  /** A sentence that says which reading was taken. */
  reading: string;
  /** The kind that was taken, where neither the name nor the user settled it. */
  guessed?: StepKind;
}

/** Whether the values count up by one from 0 or 1. */
export function isNumbering(values: ArrayLike<number>): boolean {
  return (
    values.length > 2 && [0, 1].includes(values[0]) && Array.from(values).every((value, k) => value === values[0] + k)
  );
}

/** Of grids such as "8x8" and "16×16", the cells along the first axis. Nothing unless all axes are refined alike. */
export function gridCounts({ values, texts }: Column): Float64Array | undefined {
  const isGrid = (_: number, row: number): boolean => /^\d+(?:\s*[x×]\s*\d+){1,2}$/i.test(texts?.[row] ?? '');
  if (!texts || !values.every(isGrid)) return undefined;
  const grids = texts.map((text = '') => text.split(/[x×]/i).map(Number));
  const [first] = grids;
  const alike = (grid: number[]): boolean =>
    grid.length === first.length && grid.every((count, axis) => count * first[0] === first[axis] * grid[0]);
  return grids.every(alike) ? Float64Array.from(grids, ([count]) => count) : undefined;
}

/** The steps of `gridCounts`, on which the dimension has no bearing. */
function readGridSteps(name: string, counts: ArrayLike<number>): StepReading {
  const steps = Array.from(counts, (count) => 1 / count);
  return {
    steps,
    label: '1/N',
    reading: `${name} is read as a grid of N cells along its first axis, so the step is 1/N.`,
  };
}

/** What the name and the values suggest, and whether the name leaves no doubt. */
function kindOfColumn(name: string, values: number[]): { kind: StepKind; sure: boolean } {
  const named = kindOfName(name);
  const whole = values.every(Number.isInteger);
  const unit = /[[(_]([^[(_]+?)[\])]?$/.exec(name)?.[1];
  if (named === 'size') {
    // Some people call 32 cells a "mesh size" of 32.
    const mayCount = /^\W*(?:mesh\W?_?)?size\W*$/i.test(name) && !measuresOneCell(name) && whole;
    return { kind: mayCount && !/mesh/i.test(name) ? 'count' : 'size', sure: !mayCount };
  }
  if (hasCountUnit(name)) return { kind: 'count', sure: true };
  if (named === 'count') {
    if (whole || values.every((value) => value >= 1)) return { kind: 'count', sure: true };
    return { kind: countsWholeMesh(name) && !isStepUnit(unit) ? 'count' : 'size', sure: false };
  }
  if (isStepUnit(unit)) return { kind: 'size', sure: true };
  return { kind: whole ? 'count' : 'size', sure: false };
}

/**
 * The step sizes that a column stands for: itself, or count^(−1/dimension) if it holds counts. The name decides, and
 * failing that the values. The errors never do, or a diverging solver would be read as converging.
 */
export function readSteps(name: string, column: ArrayLike<number>, dimension?: number, given?: StepKind): StepReading {
  if (dimension !== undefined && !(dimension > 0 && Number.isFinite(dimension)))
    throw new InputError(`The dimension must be positive, but is ${dimension}.`);
  const values = Array.from(column);
  const named = kindOfName(name);
  if (!given && (named === 'level' || (!named && isNumbering(values))))
    throw new InputError(
      `"${name}" numbers the levels, and does not say how fine they are. Give a step size or a count.`,
    );
  const { kind, sure } = given ? { kind: given, sure: true } : kindOfColumn(name, values);
  const doubt = sure ? {} : { guessed: kind };
  if (kind === 'size') return { steps: values, label: name, reading: `${name} is read as a step size.`, ...doubt };
  const root = /^\W*1\s*\//.test(name) ? 1 : (dimension ?? 1);
  const base = /^[\p{L}\d_.]+$/u.test(name) ? name : `(${name})`;
  const label = root === 1 ? `1/${base}` : `${base}^(-1/${root})`;
  return {
    steps: values.map((count) => count ** (-1 / root)),
    label,
    reading: `${name} is read as a count in ${root} dimension${root === 1 ? '' : 's'}, so the step is ${label}.`,
    ...doubt,
  };
}

/** The steps of a column of grids, sizes or counts. A unit of length or time makes it one of sizes. */
export function readStepColumn(column: Column, dimension?: number, given?: StepKind): StepReading {
  const grids = gridCounts(column);
  if (grids) return readGridSteps(column.name, grids);
  return readSteps(column.name, column.values, dimension, given ?? (isStepUnit(column.unit) ? 'size' : undefined));
}
