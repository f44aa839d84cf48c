// The geometry of a legacy VTK file.
import { CELL_TYPES } from '../../core/cell-types.js';
import type { Grid } from '../../core/dataset.js';
import { type Numbers, productOf } from '../files/binary.js';
import {
  type Cells,
  evenlySpaced,
  latticeCells,
  latticeGrid,
  listedCells,
  offsetsOf,
  pointNumbers,
  polyhedronAt,
} from '../files/grids.js';
import type { LegacyCursor } from './legacy-cursor.js';
import { POLY_SECTIONS, polyCells } from './polydata.js';

/** What the sections before the fields gave, by keyword. */
export interface Sections {
  arrays: Map<string, Numbers>;
  lists: Map<string, { offsets: Int32Array; entries: Float64Array }>;
}

/** The sections that each type of dataset is made of. */
const USED = new Map([
  ['STRUCTURED_POINTS', /^(?:DIMENSIONS|EXTENT|ORIGIN|SPACING)$/],
  ['RECTILINEAR_GRID', /^(?:DIMENSIONS|EXTENT|._COORDINATES)$/],
  ['STRUCTURED_GRID', /^(?:DIMENSIONS|EXTENT|POINTS)$/],
  ['UNSTRUCTURED_GRID', /^(?:POINTS|CELLS|CELL_TYPES)$/],
  ['POLYDATA', /^(?:POINTS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS)$/],
]);

/** Up to version 4, each cell is its size and its points. From 5 on there are two arrays. */
function readLists(cursor: LegacyCursor, count: number, size: number): { offsets: Int32Array; entries: Float64Array } {
  const header = cursor.optional('OFFSETS');
  if (header) {
    const offsets = offsetsOf(cursor.numbers(header[1], count).values.subarray(1), cursor.refuse);
    const entries = cursor.numbers(cursor.optional('CONNECTIVITY')?.[1], size).values;
    return offsets.at(-1) === size ? { offsets, entries } : cursor.refuse('has offsets that do not end with its cells');
  }
  const { values } = cursor.numbers('int', size);
  const misfit = (): never => cursor.refuse(`has ${count} cells that do not fill their ${size} numbers`);
  if (count > size) misfit();
  const offsets = new Int32Array(count + 1);
  const entries = new Float64Array(size - count);
  for (let cell = 0; cell < count; cell++) {
    const at = offsets[cell] + cell;
    if (!(Number.isInteger(values[at]) && values[at] >= 0 && offsets[cell] + values[at] <= entries.length)) misfit();
    offsets[cell + 1] = offsets[cell] + values[at];
    for (let k = 0; k < values[at]; k++) entries[offsets[cell] + k] = values[at + 1 + k];
  }
  return offsets[count] === entries.length ? { offsets, entries } : misfit();
}

/** Reads the section that this line opens, and says whether it is one of the geometry. */
export function readSection(cursor: LegacyCursor, [keyword, ...words]: string[], { arrays, lists }: Sections): boolean {
  if (arrays.has(keyword) || lists.has(keyword)) cursor.skipped.add(`the earlier of two ${keyword}`);
  if (/^(?:POINTS|._COORDINATES)$/.test(keyword))
    cursor.latest = { name: keyword, components: keyword === 'POINTS' ? 3 : 1 };
  if (keyword === 'POINTS') arrays.set(keyword, cursor.numbers(words[1], 3 * cursor.count(words[0])));
  else if (/^[XYZ]_COORDINATES$/.test(keyword)) arrays.set(keyword, cursor.numbers(words[1], cursor.count(words[0])));
  else if (keyword === 'CELL_TYPES') arrays.set(keyword, cursor.numbers('int', cursor.count(words[0])));
  else if (keyword === 'CELLS' || POLY_SECTIONS.some(({ legacy }) => legacy === keyword))
    lists.set(keyword, readLists(cursor, cursor.count(words[0]), cursor.count(words[1])));
  else if (['DIMENSIONS', 'ORIGIN', 'SPACING', 'ASPECT_RATIO'].includes(keyword)) {
    const values = Float64Array.from(words, (word) => (keyword === 'DIMENSIONS' ? cursor.count(word) : Number(word)));
    if (values.length !== 3 || !values.every(Number.isFinite)) cursor.refuse(`needs three numbers after ${keyword}`);
    arrays.set(keyword === 'ASPECT_RATIO' ? 'SPACING' : keyword, { values });
  } else if (keyword === 'EXTENT') {
    const values = Float64Array.from(words, Number);
    if (values.length !== 6 || !values.every(Number.isInteger)) cursor.refuse('needs six whole numbers after EXTENT');
    arrays.set(keyword, { values });
  } else return false;
  return true;
}

function unstructuredCells({ arrays, lists }: Sections, points: number, { refuse }: LegacyCursor): Cells {
  const { offsets, entries } = lists.get('CELLS') ?? { offsets: new Int32Array(1), entries: new Float64Array(0) };
  const types = new Int32Array(arrays.get('CELL_TYPES')?.values ?? []);
  if (types.length !== offsets.length - 1) refuse(`has ${offsets.length - 1} cells, but ${types.length} CELL_TYPES`);
  const { vtk: polyhedron } = CELL_TYPES.polyhedron;
  if (!types.includes(polyhedron)) return { offsets, types, connectivity: pointNumbers(entries, points, refuse) };
  // A polyhedron has its faces in the place of its points.
  const cells = Array.from(types, (vtk, cell) => {
    const own = entries.subarray(offsets[cell], offsets[cell + 1]);
    return vtk === polyhedron
      ? polyhedronAt(own, 0, points, refuse)
      : { vtk, points: pointNumbers(own, points, refuse) };
  });
  return listedCells(cells);
}

export function legacyGrid(type: string, sections: Sections, cursor: LegacyCursor): Grid {
  const { refuse, source } = cursor;
  const needed = (keyword: string): Numbers => sections.arrays.get(keyword) ?? refuse(`has no ${keyword}`);
  const used = USED.get(type) ?? refuse(`holds a ${type}, which is not read`);
  for (const keyword of [...sections.arrays.keys(), ...sections.lists.keys()])
    if (!used.test(keyword)) cursor.skipped.add(`${keyword} (no part of ${type})`);
  const extent = sections.arrays.get('EXTENT')?.values;
  const sizes = (): number[] =>
    extent
      ? [0, 2, 4].map((first) => Math.max(0, extent[first + 1] - extent[first] + 1))
      : [...needed('DIMENSIONS').values];
  if (type === 'STRUCTURED_POINTS') {
    const origin = sections.arrays.get('ORIGIN')?.values ?? [0, 0, 0];
    const spacing = sections.arrays.get('SPACING')?.values ?? [1, 1, 1];
    return latticeGrid(
      sizes().map((size, axis) =>
        evenlySpaced(origin[axis] + (extent?.[2 * axis] ?? 0) * spacing[axis], spacing[axis], size, source),
      ),
      source,
    );
  }
  if (type === 'RECTILINEAR_GRID') {
    const lines = [...'XYZ'].map((axis) => needed(`${axis}_COORDINATES`));
    if (lines.some(({ values }, axis) => values.length !== sizes()[axis]))
      refuse('has coordinates that do not fit its DIMENSIONS');
    return latticeGrid(
      lines.map(({ values }) => values),
      source,
      { single: lines.some(({ single, values }) => single && values.length > 1) },
    );
  }
  const { values: points, single } = needed('POINTS');
  const count = points.length / 3;
  if (type === 'UNSTRUCTURED_GRID') return { points, single, ...unstructuredCells(sections, count, cursor) };
  if (type === 'STRUCTURED_GRID')
    return productOf(sizes()) === count
      ? { points, single, ...latticeCells(sizes(), source) }
      : refuse('has POINTS that do not fit its DIMENSIONS');
  const lists = POLY_SECTIONS.map(({ legacy }) => sections.lists.get(legacy));
  const cells = lists.map(
    (list) => list && { offsets: list.offsets, connectivity: pointNumbers(list.entries, count, refuse) },
  );
  return { points, single, ...polyCells(cells) };
}
