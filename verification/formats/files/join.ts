// Joins the pieces or blocks of a mesh into one.
import { type Column, countOn, type Grid, type Mesh } from '../../core/dataset.js';
import { borrowed, deferred, isDeferred } from '../../core/deferred.js';
import { InputError } from '../../core/errors.js';
import { total } from '../../core/sums.js';
import { concatenated } from './grids.js';
import { enforceLimit } from './limits.js';

/** Where each part begins, and last their total. */
function startsOf(lengths: number[]): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}

function shiftedFaces({ faces, types }: Grid, shift: number): Int32Array[] {
  return Array.from(types, (_, cell) => {
    const stream = faces?.stream.slice(faces.offsets[cell], faces.offsets[cell + 1]) ?? new Int32Array(0);
    for (let at = 1; at < stream.length; at += stream[at] + 1)
      for (let k = 1; k <= stream[at]; k++) stream[at + k] += shift;
    return stream;
  });
}

function joinGrids(grids: Grid[]): Grid {
  const firstPoint = startsOf(grids.map((grid) => countOn(grid, 'points')));
  const nodes = concatenated(grids.map(({ connectivity }, k) => connectivity.map((point) => point + firstPoint[k])));
  const ends = grids.map(({ offsets }, k) => offsets.subarray(1).map((end) => end + nodes.offsets[k]));
  const points = new Float64Array(3 * firstPoint[grids.length]);
  grids.forEach((grid, k) => points.set(grid.points, 3 * firstPoint[k]));
  return {
    points,
    single: grids.some(({ single }) => single),
    connectivity: nodes.stream,
    offsets: concatenated([[0], ...ends]).stream,
    types: concatenated(grids.map(({ types }) => types)).stream,
    ...(grids.some(({ faces }) => faces) && {
      faces: concatenated(grids.flatMap((grid, k) => shiftedFaces(grid, firstPoint[k]))),
    }),
    joined: true,
  };
}

function joinField(pieces: Mesh[], first: Column, source: string, kind: 'pieces' | 'blocks'): Column {
  const { name, on, newlyRead, components = 1 } = first;
  const starts = startsOf(pieces.map(({ grid }) => components * countOn(grid, on)));
  const field: Column = { name, on, components, values: new Float64Array(starts[pieces.length]) };
  if (newlyRead) field.newlyRead = true;
  pieces.forEach(({ columns }, k) => {
    const found = columns.find((other) => other.name === name && other.on === on);
    const part = found && borrowed(found);
    const [start, end] = [starts[k], starts[k + 1]];
    const markMissing = (): Uint8Array => (field.missing ??= new Uint8Array(field.values.length));
    if (start === end || (!part && name === 'vtkGhostType')) return;
    if (!part && kind === 'pieces') throw new InputError(`${source}: the field "${name}" is missing from a piece`);
    if (!part) {
      field.values.fill(NaN, start, end);
      markMissing().fill(1, start, end);
      return;
    }
    if ((part.components ?? 1) !== components)
      throw new InputError(`${source}: the field "${name}" differs between ${kind} in its number of components`);
    field.values.set(part.values, start);
    if (part.single) field.single = true;
    if (part.missing) markMissing().set(part.missing, start);
    part.integers?.forEach((integer, index) => ((field.integers ??= [])[start + index] = integer));
  });
  return field;
}

const isSame = (a: Column, b: Column): boolean =>
  a.values.length === b.values.length && a.values.every((value, k) => Object.is(value, b.values[k]));

/** Data on no point or cell. A piece that disagrees with the first that has it keeps its own, so that none is lost. */
function unattached(pieces: Mesh[]): Column[] {
  const kept = new Map<string, Column>();
  pieces.forEach(({ columns }, k) => {
    for (const column of columns.filter(({ on }) => !on)) {
      const first = kept.get(column.name);
      if (first && isSame(first, column)) continue;
      const name = first ? `${column.name} (piece ${k + 1})` : column.name;
      kept.set(name, { ...column, name });
    }
  });
  return [...kept.values()];
}

/** With data of the whole, such as a list of blocks has. Where a block has other values by that name, both are kept. */
export function withDataOfWhole(mesh: Mesh, added: Column[], skipped: string[] = []): Mesh {
  const columns = [...mesh.columns];
  for (const column of added) {
    const named = (name: string): Column | undefined => columns.find((other) => !other.on && other.name === name);
    const rival = named(column.name);
    if (rival && isSame(rival, column)) continue;
    let { name } = column;
    for (let level = 1; named(name); level++) name = `${column.name} (whole ${level})`;
    columns.push({ newlyRead: true, ...column, name });
  }
  return { ...mesh, columns, skipped: [...new Set([...(mesh.skipped ?? []), ...skipped])] };
}

/** Pieces all have the same fields. Blocks need not, and a field is `missing` on those that lack it. */
export function joinPieces(all: Mesh[], source: string, kind: 'pieces' | 'blocks'): Mesh {
  if (all.length === 0) throw new InputError(`${source}: holds no mesh`);
  const filled = all.filter(({ grid }) => countOn(grid, 'points') > 0);
  const pieces = filled.length > 0 ? filled : all.slice(0, 1);
  const gathered = {
    kind: 'mesh' as const,
    source,
    time: all.find(({ time }) => time !== undefined)?.time,
    companions: all.flatMap(({ companions = [] }) => companions),
    skipped: [...new Set(all.flatMap(({ skipped = [] }) => skipped))],
  };
  const ofEmpty = unattached(all.filter((piece) => !pieces.includes(piece)));
  if (pieces.length === 1)
    return withDataOfWhole({ ...gathered, grid: pieces[0].grid, columns: pieces[0].columns }, ofEmpty);
  const fields = new Map<string, Column>();
  for (const { columns } of pieces)
    for (const column of columns) if (column.on) fields.set(`${column.on} ${column.name}`, column);
  enforceLimit(source, 'columns', fields.size);
  const grid = joinGrids(pieces.map((piece) => piece.grid));
  const sizeOf = ({ on, components = 1 }: Column): number => components * countOn(grid, on);
  enforceLimit(source, 'values', total([...fields.values()].filter((field) => !isDeferred(field)).map(sizeOf)));
  const columns = [...fields.values()].map((field) => {
    if (!isDeferred(field)) return joinField(pieces, field, source, kind);
    const { name, on, components = 1 } = field;
    const single = pieces.some((piece) =>
      piece.columns.some((part) => part.name === name && part.on === on && part.single),
    );
    return deferred({ name, on, components, ...(single && { single }) }, sizeOf(field), () => {
      enforceLimit(source, 'values to hold at once', sizeOf(field));
      return joinField(pieces, field, source, kind);
    });
  });
  return withDataOfWhole({ ...gathered, grid, columns: [...columns, ...unattached(pieces)] }, ofEmpty);
}
