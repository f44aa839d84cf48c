// Takes one field from a file of any format: its values at one time, and the cells on which it is judged.
import type { MeasureOptions } from './options.js';
import { type CellType, cellTypeNumbered, cellTypeOf, cellTypeWithDegrees } from '../core/cell-types.js';
import {
  type Column,
  countOn,
  type Dataset,
  findColumn,
  type Grid,
  hasMesh,
  listNames,
  type Mesh,
  onlyTable,
  type Series,
  snapshotsOf,
  distinctTimes,
  UNWRITTEN,
} from '../core/dataset.js';
import { lengthOf } from '../core/deferred.js';
import { InputError } from '../core/errors.js';
import { brief } from '../core/format-number.js';
import { withLazy } from '../core/lazy.js';
import { LONE_ARRAY } from '../formats/numpy/readers.js';
import { coordinateNamed } from './array-axes.js';
import { arrayMesh } from './array-mesh.js';
import { ghostTest, indicesWhere, isBookkeeping, withoutHalo } from './ghosts.js';
import { countedOnce } from './overlap.js';
import { tableMesh } from './table-mesh.js';

export interface Field {
  source: string;
  name: string;
  grid: Grid;
  on: 'points' | 'cells';
  components: number;
  values: Float64Array;
  single: boolean;
  time?: number;
  /** The first time of a series. */
  start?: number;
  /** The cells of the highest dimension that are no ghosts and have values. */
  cells: Int32Array;
  /** How many more cells are masked, for want of values. */
  masked: number;
  /** Nothing was written from some value to the end. */
  isCutShort: boolean;
  /** It is 0 for bare points. */
  dim: number;
  /** The lowest degree of those cells, and their largest number of nodes. */
  degree: number;
  mostNodes: number;
  /** How the file was read, and what may be wrong with it. */
  notes: string[];
  warnings: string[];
}

export function typeAt({ types, offsets, degrees }: Grid, cell: number): CellType | undefined {
  const nodes = offsets[cell + 1] - offsets[cell];
  return degrees
    ? cellTypeWithDegrees(types[cell], nodes, degrees.subarray(3 * cell, 3 * cell + 3))
    : cellTypeOf(types[cell], nodes);
}

function withDegrees(mesh: Mesh | Series): Mesh | Series {
  const stated = mesh.columns.find(({ name, on }) => name === 'HigherOrderDegrees' && on === 'cells');
  return stated?.components === 3 ? { ...mesh, grid: { ...mesh.grid, degrees: stated.values } } : mesh;
}

/** How files spell the components of a vector u that they store one by one. */
const SUFFIXES = ['_x _y _z', 'x y z', '[0] [1] [2]', ':0 :1 :2', '_0 _1 _2', '_1 _2 _3', '1 2 3'].map((list) =>
  list.split(' '),
);

/** The column of that name, or one for each component. None if there is no such field. */
export function partsNamed(columns: Column[], name: string): Column[] {
  const leaves = columns.map((column) => ({ column, name: column.name.replace(/.*\//, '') }));
  const find = (wanted: string): Column | undefined =>
    findColumn(columns, wanted) ??
    (leaves.filter((leaf) => leaf.name === wanted).length === 1 ? findColumn(leaves, wanted)?.column : undefined);
  const whole = find(name) ?? (columns.length === 1 && columns[0].name === LONE_ARRAY ? columns[0] : undefined);
  if (whole) return [whole];
  const spelt = SUFFIXES.map((suffixes) => suffixes.map((suffix) => find(name + suffix))).find(([x, y]) => x && y);
  return (spelt ?? []).flatMap((part) => part ?? []);
}

function noSuchField({ source }: Dataset, columns: Column[], name: string, at?: string): never {
  throw new InputError(
    `${source}: has no field "${name}"${at ? ` on ${at}` : ''}; it has ${listNames(columns) || 'none'}`,
  );
}

/** The dataset with this field on a mesh, at all times. `otherGrids` are readings of an array that fit as well. */
export function meshOf(
  data: Dataset,
  name: string,
  components: number,
  options: MeasureOptions,
): (Mesh | Series) & { otherGrids?: string[] } {
  const parts = hasMesh(data) ? [] : partsNamed(onlyTable(data).columns, name);
  if (!hasMesh(data) && parts.length === 0) noSuchField(data, data.columns, name);
  if (parts.some((part) => lengthOf(part) !== lengthOf(parts[0])))
    throw new InputError(`${data.source}: the components of "${name}" differ in size`);
  const axes = parts[0]?.axes ?? [];
  const isList =
    axes.length === 1 &&
    options.grid === undefined &&
    ['x', 'y', 'z'].some((role) => coordinateNamed(data, role as 'x', parts[0])?.values.length === axes[0].size);
  if (axes.length > 0 && !isList) return arrayMesh(data, name, parts, components, options);
  if (options.grid !== undefined)
    throw new InputError(`${data.source}: has coordinates of its own, so it takes no grid`);
  return hasMesh(data) ? data : tableMesh(data, parts, options);
}

function snapshotAt(data: Mesh | Series, wanted?: number): Mesh | Series {
  const series = snapshotsOf(data);
  const stated = data.time ?? data.columns.find(({ name, on }) => !on && /^time(?:value)?$/i.test(name))?.values[0];
  // A file with one time often has 0 there for want of another.
  if (wanted === undefined || series.length <= 1) return { ...data, time: wanted ?? stated };
  const nearest = series.reduce((a, b) => (Math.abs(b.time - wanted) <= Math.abs(a.time - wanted) ? b : a));
  const [first, last] = [series[0].time, series[series.length - 1].time];
  if (Math.abs(nearest.time - wanted) <= 1e-6 * (Math.abs(wanted) || last - first)) return nearest.read();
  throw new InputError(
    `${data.source}: has no time ${wanted}. It has ${series.length} from ${brief(first)} to ${brief(last)}, and the nearest is ${nearest.time}`,
  );
}

/** Components that are stored one by one become one column. */
function joined(parts: Column[]): Column {
  if (parts.length === 1) return parts[0];
  const count = parts.length;
  const pick =
    (of: (part: Column) => ArrayLike<number> | undefined) =>
    (_: number, k: number): number =>
      of(parts[k % count])?.[Math.floor(k / count)] ?? 0;
  const values = new Float64Array(count * parts[0].values.length).map(pick((part) => part.values));
  const missing = parts.some((part) => part.missing)
    ? new Uint8Array(values.length).map(pick((part) => part.missing))
    : undefined;
  return { ...parts[0], values, missing, components: count };
}

/** Where the user says so, NaN is a mask. A file cannot say so, since a blow-up writes NaN too. */
function withMask(column: Column, isAllowed: boolean, name: string, source: string): Column {
  const { values, missing, fillsWithNan } = column;
  if (!isAllowed && !fillsWithNan) return column;
  const masked = new Uint8Array(values.length).map((_, k) => Number(Number.isNaN(values[k])));
  if (isAllowed) return masked.includes(1) ? { ...column, missing: masked } : column;
  if (masked.every((isNan, k) => !isNan || missing?.[k])) return column;
  throw new InputError(
    `${source}: "${name}" has NaN, which is its fill value but also what a blow-up writes. If it is a mask, give --allow-nan ${name} ("allowNan" in a suite)`,
  );
}

/** The default fill, once it begins, runs to the end. Components that are stored apart may end apart. */
function isCutShort({ missing, components = 1 }: Column): boolean {
  return Array.from({ length: missing?.includes(UNWRITTEN) ? components : 0 }, (_, c) =>
    (missing as Uint8Array).filter((_, k) => k % components === c),
  ).some((own) => own.includes(UNWRITTEN) && own.subarray(own.indexOf(UNWRITTEN)).every(Boolean));
}

function judgedCells(
  mesh: Mesh | Series,
  { missing, on, components = 1 }: Column,
): Pick<Field, 'cells' | 'dim' | 'degree' | 'mostNodes' | 'masked' | 'warnings'> {
  const { grid } = mesh;
  const isGhost = ghostTest(mesh);
  if (grid.lattice && !isGhost && !missing?.some(Boolean)) {
    const dim = grid.lattice.lines.filter(({ length }) => length > 1).length;
    const cells = (): Int32Array => new Int32Array(countOn(grid, 'cells')).map((_, cell) => cell);
    return withLazy({ dim, degree: 1, mostNodes: 8, masked: 0, warnings: [] }, { cells });
  }
  const { offsets, connectivity, types } = grid;
  const lacks = (item: number): boolean =>
    missing?.subarray(components * item, components * (item + 1)).some(Boolean) ?? false;
  const dims = new Int8Array(types.length).fill(-1);
  const degrees = [Infinity, Infinity, Infinity, Infinity];
  const lacking = [0, 0, 0, 0];
  let mostNodes = 4;
  for (let cell = 0; cell < types.length; cell++) {
    if (isGhost?.(cell)) continue;
    const nodes = offsets[cell + 1] - offsets[cell];
    const type = typeAt(grid, cell);
    if (!type || nodes <= type.dim || (type.shape === 'polyhedron' && !grid.faces)) {
      const kind = cellTypeNumbered(types[cell])?.name ?? 'cell';
      throw new InputError(
        `${mesh.source}: cell ${cell} is a ${kind} of VTK type ${types[cell]} with ${nodes} points, over which errors cannot be integrated`,
      );
    }
    if (missing && (on === 'cells' ? lacks(cell) : connectivity.subarray(offsets[cell], offsets[cell + 1]).some(lacks)))
      lacking[type.dim]++;
    else {
      dims[cell] = type.dim;
      degrees[type.dim] = Math.min(degrees[type.dim], type.degrees ? Math.min(...type.degrees) : type.degree);
      mostNodes = Math.max(mostNodes, nodes);
    }
  }
  const dim = degrees.findLastIndex(Number.isFinite);
  if (dim < 0 && (types.length > 0 || on === 'cells'))
    throw new InputError(`${mesh.source}: has no cells with values to integrate over`);
  const warnings = lacking[dim] > 0 ? [`has no values on ${lacking[dim]} cells, which are left out`] : [];
  return {
    cells: indicesWhere(types.length, (cell) => dims[cell] === dim),
    dim: Math.max(dim, 0),
    degree: degrees[dim] ?? 0,
    mostNodes,
    masked: lacking[dim] ?? 0,
    warnings,
  };
}

/** `formulas` is how many components are expected. A plane vector may have a third. */
export function fieldOf(
  data: Dataset,
  name: string,
  formulas: number | undefined,
  options: MeasureOptions = {},
): Field {
  const whole = meshOf(data, name, formulas ?? 1, options);
  const mesh = withDegrees(withoutHalo(snapshotAt(whole, options.time), options.ghosts));
  const { source, time, grid } = mesh;
  const fields = mesh.columns.filter((column) => column.on && (!isBookkeeping(column) || column.name === name));
  // Of two fields of one name, the solution is the first in the file: foamToVTK interpolates its cells to the points.
  const places = [...new Set(fields.map(({ on }) => on))];
  const found = places
    .map((on) =>
      partsNamed(
        fields.filter((column) => column.on === on),
        name,
      ),
    )
    .filter((parts) => parts.length > 0);
  const [parts] = hasMesh(data) ? found.filter(([{ on }]) => on === (options.at ?? on)) : found;
  const stored = joined(parts ?? noSuchField(mesh, fields, name, found.length > 0 ? options.at : undefined));
  const mayMask = [options.allowNan].flat().some((each) => each === name || parts.some((part) => part.name === each));
  const column = withMask(stored, mayMask, name, source);
  const { values, on = 'points', components = 1, single = false } = column;
  if (
    components !== (formulas ?? components) &&
    !(components === 3 && formulas === 2) &&
    !(components === 6 && formulas === 9)
  )
    throw new InputError(
      `${source}: "${name}" has ${components} components, and needs a formula for each, not ${formulas}`,
    );
  if (column.missing?.every((mark) => mark === UNWRITTEN))
    throw new InputError(
      `${source}: is cut short, since "${name}" was never written${time === undefined ? '' : ` at the time ${brief(time, 6)}`}`,
    );
  const judged = judgedCells(mesh, column);
  const once = countedOnce(grid, judged, column);
  const times = distinctTimes(whole).map((snapshot) => snapshot.time);
  const notes = [
    ...once.notes,
    ...(mesh.notes ?? []),
    ...(found.length > 1
      ? [`"${name}" is both point and cell data, and that of the ${on} is taken${options.at ? '' : ' (--at chooses)'}`]
      : []),
    ...(times.length > 1 ? [`the time ${brief(time ?? NaN, 6)} is taken, of ${times.length}`] : []),
  ];
  const history = { time, start: times.length > 1 ? times[0] : undefined, isCutShort: isCutShort(column) };
  const latest = times[times.length - 1];
  const warnings = [
    ...(mesh.warnings ?? []),
    ...judged.warnings,
    ...once.warnings,
    ...(history.isCutShort ? [`looks cut short: the end of "${name}" was never written`] : []),
    ...(options.time === undefined && latest > (time ?? latest)
      ? [`went back in time, so the time that was written last is judged, and not ${brief(latest, 6)} (--time chooses)`]
      : []),
  ];
  // A spread would list the cells of a lattice.
  const field = Object.assign(judged, {
    source,
    name,
    grid,
    on,
    components,
    values,
    single,
    ...history,
    notes,
    warnings,
  });
  return once.cells ? { ...field, cells: once.cells } : field;
}

/** A bound on the part that was written says nothing of the rest. */
export function refuseCutShort({ isCutShort, source, name }: Field): void {
  if (isCutShort)
    throw new InputError(
      `${source}: is cut short, since the end of "${name}" was never written. If that is a mask, give --allow-nan ${name} ("allowNan" in a suite)`,
    );
}
