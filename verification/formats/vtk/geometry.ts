// The grid of one piece, for each type of VTK XML dataset.
import { CELL_TYPES } from '../../core/cell-types.js';
import type { Grid } from '../../core/dataset.js';
import { productOf, type Refuse } from '../files/binary.js';
import {
  type Cells,
  concatenated,
  evenlySpaced,
  latticeCells,
  latticeGrid,
  offsetsOf,
  pointNumbers,
  polyhedronAt,
} from '../files/grids.js';
import { enforceLimit } from '../files/limits.js';
import { childrenNamed, type XmlElement } from '../files/xml.js';
import type { ArrayReader } from './arrays.js';
import { POLY_SECTIONS, polyCells } from './polydata.js';

export interface PieceContext {
  source: string;
  /** The element that is named after the type of dataset. */
  body: XmlElement;
  piece: XmlElement;
  read: ArrayReader;
  refuse: Refuse;
}

export const arraysIn = (parent: XmlElement, section: string): XmlElement[] =>
  childrenNamed(parent, section).flatMap((element) => childrenNamed(element, 'DataArray'));

export function countIn({ attributes }: XmlElement, name: string, refuse: Refuse, absent?: string): number {
  const text = attributes[name] || absent;
  if (text !== undefined && /^\s*\d+\s*$/.test(text)) return Number(text);
  return refuse(`has ${name} = ${text ?? 'nothing'}, which must be a whole number`);
}

function numbersIn({ attributes }: XmlElement, name: string, count: number, refuse: Refuse, absent = ''): number[] {
  const numbers = (attributes[name] ?? absent).trim().split(/\s+/).map(Number);
  return numbers.length === count && numbers.every(Number.isFinite)
    ? numbers
    : refuse(`needs ${count} numbers as ${name}`);
}

function indices({ piece, read, refuse }: PieceContext, section: string, name: string, count: number): Int32Array {
  const element = arraysIn(piece, section).find(({ attributes }) => attributes.Name === name);
  if (element) return read.indices(element, count);
  return count === 0 ? new Int32Array(0) : refuse(`has no array of ${name}`);
}

function pointsOf(context: PieceContext, count: number): Pick<Grid, 'points' | 'single'> {
  enforceLimit(context.source, 'values', 3 * count);
  const [element] = arraysIn(context.piece, 'Points');
  if (!element) return count === 0 ? { points: new Float64Array(0) } : context.refuse('has no array of points');
  const { values, single } = context.read.numbers(element, 3 * count);
  return { points: values, single };
}

/** A list of lists, as an array of their ends and one of their entries. */
function listsOf(
  context: PieceContext,
  section: string,
  count: number,
  names = ['offsets', 'connectivity'],
): { offsets: Int32Array; entries: Int32Array } {
  const offsets = offsetsOf(indices(context, section, names[0], count), context.refuse);
  return { offsets, entries: indices(context, section, names[1], offsets[count]) };
}

function cellsOf(context: PieceContext, section: string, count: number, points: number): Omit<Cells, 'types'> {
  const { offsets, entries } = listsOf(context, section, count);
  return { offsets, connectivity: pointNumbers(entries, points, context.refuse) };
}

/** Up to VTK 9.3 each cell has a stream of faces, and −1 for its end if it is no polyhedron. */
function faceStreams(context: PieceContext, count: number): Int32Array[] {
  const ends = indices(context, 'Cells', 'faceoffsets', count);
  const stream = indices(
    context,
    'Cells',
    'faces',
    ends.reduce((most, end) => Math.max(most, end), 0),
  );
  let start = 0;
  return Array.from(ends, (end) => (end < 0 ? stream.subarray(0, 0) : stream.subarray(start, (start = end))));
}

/** From VTK 9.4 on, faces are listed once, and each cell has their numbers. */
function sharedFaces(context: PieceContext, count: number): Int32Array[] {
  const ofCells = listsOf(context, 'Cells', count, ['polyhedron_offsets', 'polyhedron_to_faces']);
  const faceCount = ofCells.entries.reduce((most, face) => Math.max(most, face + 1), 0);
  const { offsets, entries } = listsOf(context, 'Cells', faceCount, ['face_offsets', 'face_connectivity']);
  return Array.from({ length: count }, (_, cell) => {
    const numbers = [...ofCells.entries.subarray(ofCells.offsets[cell], ofCells.offsets[cell + 1])];
    const faces = numbers.map((face) => entries.subarray(offsets[face], offsets[face + 1]));
    return Int32Array.from([faces.length, ...faces.flatMap((face) => [face.length, ...face])]);
  });
}

function unstructured(context: PieceContext): Grid {
  const { piece, refuse } = context;
  const pointCount = countIn(piece, 'NumberOfPoints', refuse);
  const count = countIn(piece, 'NumberOfCells', refuse, '0');
  const grid = {
    ...pointsOf(context, pointCount),
    ...cellsOf(context, 'Cells', count, pointCount),
    types: indices(context, 'Cells', 'types', count),
  };
  const { vtk } = CELL_TYPES.polyhedron;
  if (!grid.types.includes(vtk)) return grid;
  const has = (name: string): boolean => arraysIn(piece, 'Cells').some(({ attributes }) => attributes.Name === name);
  const list = has('polyhedron_offsets') ? sharedFaces : has('faceoffsets') ? faceStreams : undefined;
  const streams = list?.(context, count).map((stream, cell) =>
    grid.types[cell] === vtk ? polyhedronAt(stream, 0, pointCount, refuse).faces : [],
  );
  return streams ? { ...grid, faces: concatenated(streams) } : grid;
}

function polygonal(context: PieceContext): Grid {
  const { piece, refuse } = context;
  const pointCount = countIn(piece, 'NumberOfPoints', refuse);
  const sections = POLY_SECTIONS.map(({ xml }) =>
    cellsOf(context, xml, countIn(piece, `NumberOf${xml}`, refuse, '0'), pointCount),
  );
  return { ...pointsOf(context, pointCount), ...polyCells(sections) };
}

/** The first index and the number of points along each axis. */
function extentOf({ piece, refuse }: PieceContext): { firsts: number[]; sizes: number[] } {
  const extent = numbersIn(piece, 'Extent', 6, refuse);
  if (!extent.every(Number.isInteger)) refuse('needs whole numbers as Extent');
  const firsts = [extent[0], extent[2], extent[4]];
  return { firsts, sizes: firsts.map((first, axis) => Math.max(0, extent[2 * axis + 1] - first + 1)) };
}

/** A point is origin + direction · (index × spacing). */
function image(context: PieceContext): Grid {
  const { body, refuse, source } = context;
  const { firsts, sizes } = extentOf(context);
  const origin = numbersIn(body, 'Origin', 3, refuse, '0 0 0');
  const spacing = numbersIn(body, 'Spacing', 3, refuse, '1 1 1');
  const direction = numbersIn(body, 'Direction', 9, refuse, '1 0 0 0 1 0 0 0 1');
  const lines = sizes.map((size, axis) => evenlySpaced(firsts[axis] * spacing[axis], spacing[axis], size, source));
  if (direction.every((entry, k) => k % 4 === 0 || entry === 0))
    return latticeGrid(
      lines.map((line, axis) => line.map((x) => origin[axis] + direction[4 * axis] * x)),
      source,
    );
  const grid = { ...latticeGrid(lines, source) };
  const { points } = grid;
  for (let at = 0; at < points.length; at += 3) {
    const [x, y, z] = [points[at], points[at + 1], points[at + 2]];
    for (let axis = 0; axis < 3; axis++)
      points[at + axis] =
        origin[axis] + direction[3 * axis] * x + direction[3 * axis + 1] * y + direction[3 * axis + 2] * z;
  }
  return grid;
}

function rectilinear(context: PieceContext): Grid {
  const { piece, read, refuse, source } = context;
  const elements = arraysIn(piece, 'Coordinates');
  if (elements.length !== 3) refuse('needs three arrays of coordinates');
  const lines = extentOf(context).sizes.map((size, axis) => read.numbers(elements[axis], size));
  return latticeGrid(
    lines.map(({ values }) => values),
    source,
    { single: lines.some(({ single, values }) => single && values.length > 1) },
  );
}

function structured(context: PieceContext): Grid {
  const { sizes } = extentOf(context);
  return { ...latticeCells(sizes, context.source), ...pointsOf(context, productOf(sizes)) };
}

export const GEOMETRIES = new Map<string, (context: PieceContext) => Grid>([
  ['UnstructuredGrid', unstructured],
  ['PolyData', polygonal],
  ['ImageData', image],
  ['RectilinearGrid', rectilinear],
  ['StructuredGrid', structured],
]);
