// Puts a table of coordinates and values on a lattice if its points fill one, and otherwise leaves them as points.
import type { MeasureOptions } from './options.js';
import { CELL_TYPES } from '../core/cell-types.js';
import { type Arrays, type Column, type Grid, listNames, type Mesh, type Series, type Table } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { productOf } from '../formats/files/binary.js';
import { interleaved, latticeGrid, likeCells } from '../formats/files/grids.js';
import { seriesOf } from '../formats/files/series.js';
import { reordered } from '../core/columns.js';
import { coordinateNamed, guessedRoles } from './array-axes.js';
import { facesAround } from './array-mesh.js';
import { SiteTable } from './sites.js';

const distinct = (values: Float64Array): Float64Array =>
  values.toSorted().filter((x, k, all) => k === 0 || x !== all[k - 1]);

const valuesAt = (column: Column | undefined, rows: Int32Array): Float64Array =>
  column ? reordered(column, rows).values : new Float64Array(rows.length);

/** The rows in the order of a lattice, if they fill one. */
function latticeOrder(axes: Float64Array[], lines: Float64Array[]): Int32Array | undefined {
  const count = axes[0].length;
  if (productOf(lines.map(({ length }) => length)) !== count) return undefined;
  const ranks = lines.map((line) => new Map(Array.from(line, (x, rank) => [x, rank])));
  const order = new Int32Array(count).fill(-1);
  for (let row = 0; row < count; row++)
    order[axes.reduceRight((place, axis, k) => place * lines[k].length + (ranks[k].get(axis[row]) ?? 0), 0)] = row;
  return order.includes(-1) ? undefined : order;
}

/** Without rows that repeat others. A restart writes all places of a time again, and then the later rows count. */
function onceEach(
  rows: Int32Array,
  coordinates: (Column | undefined)[],
  parts: Column[],
  isTimed: boolean,
): Int32Array {
  const points = interleaved(coordinates.map((column) => valuesAt(column, rows)));
  const { sites } = new SiteTable(points, 0);
  const places = sites.filter((site, k) => site === k).length;
  if (isTimed && places > 1 && new Set(sites.subarray(-places)).size === places) return rows.subarray(-places);
  return rows.filter(
    (row, k) => sites[k] === k || parts.some(({ values }) => !Object.is(values[row], values[rows[sites[k]]])),
  );
}

function meshOfRows(
  source: string,
  coordinates: (Column | undefined)[],
  parts: Column[],
  rows: Int32Array,
  at: MeasureOptions['at'],
  notes: string[],
): Mesh {
  const axes = coordinates.map((column) => valuesAt(column, rows));
  const lines = axes.map(distinct);
  const order = latticeOrder(axes, lines);
  const on = order && at === 'cells' ? 'cells' : 'points';
  const grid: Grid = order
    ? latticeGrid(
        lines.map((line) => (on === 'cells' && line.length > 1 ? facesAround(line) : line)),
        source,
      )
    : {
        points: interleaved(axes),
        ...likeCells(
          CELL_TYPES.vertex.vtk,
          1,
          rows.map((_, k) => k),
        ),
      };
  const chosen = order?.map((row) => rows[row]) ?? rows;
  const columns = parts.map((part): Column => ({ ...reordered(part, chosen), axes: undefined, on }));
  return {
    kind: 'mesh',
    source,
    grid,
    columns,
    notes: order ? notes : [...notes, 'its points fill no lattice, so only the errors at them are known'],
  };
}

/** A T or a time_step that varies while the points do not come again is one more field, and would split the points up. */
function isClock(time: Column, coordinates: (Column | undefined)[]): boolean {
  const { values } = time;
  if (guessedRoles([time]).length === 0 || values.every((value) => value === values[0])) return true;
  const places = Array.from(values, (_, row) => coordinates.map((column) => column?.values[row]).join());
  return 2 * new Set(places).size <= places.length;
}

export function tableMesh(data: Table | Arrays, parts: Column[], { at }: MeasureOptions): Mesh | Series {
  const { source } = data;
  const count = parts[0].values.length;
  const [x, y, z, t] = (['x', 'y', 'z', 't'] as const).map((role) => coordinateNamed(data, role, parts[0]));
  const time = t && isClock(t, [x, y, z]) ? t : undefined;
  if (!x && !y && !z)
    throw new InputError(`${source}: has no mesh, and no column x, y or z among ${listNames(data.columns)}`);
  for (const column of [x, y, z, time, ...parts]) {
    if (!column || (column === time && column.values.length === 1)) continue;
    const { name, values, texts } = column;
    if (values.length !== count)
      throw new InputError(`${source}: "${name}" has ${values.length} values, but "${parts[0].name}" has ${count}`);
    const row = values.findIndex((value, k) =>
      parts.includes(column) ? texts?.[k] !== undefined : !Number.isFinite(value),
    );
    if (row >= 0)
      throw new InputError(
        `${source}${data.kind === 'table' && data.lines ? `:${data.lines[row]}` : `, row ${row + 1}`}: "${name}" must be a number`,
      );
  }
  if (count === 0) throw new InputError(`${source}: has no rows`);
  const all = new Int32Array(count).map((_, row) => row);
  const notes = guessedRoles([x, y, z, time]);
  const of = (rows: Int32Array): Mesh => {
    const mesh = meshOfRows(source, [x, y, z], parts, rows, at, notes);
    const once = mesh.grid.sizes ? rows : onceEach(rows, [x, y, z], parts, time !== undefined);
    if (once.length === rows.length) return mesh;
    const repeated = `${rows.length - once.length} rows are left out, since their places are written again`;
    return meshOfRows(source, [x, y, z], parts, once, at, [...notes, repeated]);
  };
  if (!time || time.values.length === 1) return { ...of(all), time: time?.values[0] };
  const rowsAt = (now: number): Int32Array => all.filter((row) => time.values[row] === now);
  const times = [...distinct(time.values)];
  // Only a table that is written time by time tells which was last: its final rows are all the places of one time.
  const end = time.values[count - 1];
  const final = count - 1 - time.values.findLastIndex((now) => now !== end);
  const isInBlocks = final > 1 && final >= onceEach(rowsAt(end), [x, y, z], parts, true).length;
  const written = isInBlocks ? [...times.filter((now) => now !== end), end] : times;
  return seriesOf(
    source,
    written.map((now) => ({ time: now, read: () => of(rowsAt(now)) })),
  );
}
