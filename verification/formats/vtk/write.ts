import { endianness } from 'node:os';
import { deflateSync } from 'node:zlib';
import { simplexType } from '../../core/cell-types.js';
import type { Column, Grid } from '../../core/dataset.js';
import { likeCells } from '../files/grids.js';

export interface VtuContent {
  dim: number;
  /** `dim` coordinates for each point. */
  points: ArrayLike<number>;
  /** `nodesPerCell` point numbers for each cell: linear or quadratic simplices, in VTK's node order. */
  cells: ArrayLike<number>;
  nodesPerCell: number;
  /** Point data, with the components of each point together. */
  fields: { name: string; components: number; values: ArrayLike<number> }[];
}

function escapeAttribute(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const STORAGE = { Float32: Float32Array, Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
const BLOCK_BYTES = 2 ** 20;

interface DataArray {
  type: keyof typeof STORAGE;
  attributes: string;
  values: ArrayLike<number>;
  /** How many values make a line of text. */
  width?: number;
}

/** One tuple to a line, each number with the digits that read back exactly. */
function asText({ type, attributes, values, width = 1 }: DataArray): string {
  const lines = [`<DataArray type="${type}" ${attributes} format="ascii">`];
  for (let start = 0; start < values.length; start += width) {
    let line = String(values[start]);
    for (let k = 1; k < width; k++) line += ` ${values[start + k]}`;
    lines.push(line);
  }
  return `${lines.join('\n')}\n</DataArray>`;
}

/** Compressed blocks follow their number, size, last size and packed sizes. */
function asBlocks({ type, values }: DataArray): Buffer {
  const stored = new STORAGE[type](values.length);
  stored.set(values);
  const bytes = Buffer.from(stored.buffer);
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, k) =>
    deflateSync(bytes.subarray(k * BLOCK_BYTES, (k + 1) * BLOCK_BYTES), { level: 1 }),
  );
  const header = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...blocks.map(({ length }) => length)];
  return Buffer.concat([Buffer.from(Uint32Array.from(header).buffer), ...blocks]);
}

const floatType = (single?: boolean): DataArray['type'] => (single ? 'Float32' : 'Float64');

function fieldArrays(columns: Column[], on: Column['on']): DataArray[] {
  return columns
    .filter((column) => column.on === on)
    .map(({ name, values, components = 1, single }) => {
      const shape = `NumberOfComponents="${components}"${on ? '' : ` NumberOfTuples="${values.length / components}"`}`;
      const attributes = `Name="${escapeAttribute(name)}" ${shape}`;
      return { type: floatType(single), attributes, values, width: components };
    });
}

function cellArrays({ connectivity, offsets, types, faces }: Grid): DataArray[] {
  const size = connectivity.length / types.length;
  const width = Number.isInteger(size) && size > 0 ? size : 1;
  const arrays: DataArray[] = [
    { type: 'Int32', attributes: 'Name="connectivity"', values: connectivity, width },
    { type: 'Int32', attributes: 'Name="offsets"', values: offsets.subarray(1) },
    { type: 'UInt8', attributes: 'Name="types"', values: types },
  ];
  if (!faces) return arrays;
  const faceEnds = faces.offsets.subarray(1).map((end, cell) => (end > faces.offsets[cell] ? end : -1));
  return [
    ...arrays,
    { type: 'Int32', attributes: 'Name="faces"', values: faces.stream },
    { type: 'Int32', attributes: 'Name="faceoffsets"', values: faceEnds },
  ];
}

/** A grid that was joined from pieces shows it by an array of ghosts, all zero. */
function gridElement(grid: Grid, fields: Column[], write: (array: DataArray) => string): string {
  const section = (tag: string, arrays: DataArray[]): string[] =>
    arrays.length > 0 ? [`<${tag}>`, ...arrays.map(write), `</${tag}>`] : [];
  const ofCells = fieldArrays(fields, 'cells');
  if (grid.joined && !fields.some(({ name }) => name === 'vtkGhostType'))
    ofCells.push({ type: 'UInt8', attributes: 'Name="vtkGhostType"', values: new Uint8Array(grid.types.length) });
  const points = { type: floatType(grid.single), attributes: 'NumberOfComponents="3"', values: grid.points, width: 3 };
  return [
    '<UnstructuredGrid>',
    ...section('FieldData', fieldArrays(fields, undefined)),
    `<Piece NumberOfPoints="${grid.points.length / 3}" NumberOfCells="${grid.types.length}">`,
    ...section('Points', [points]),
    ...section('Cells', cellArrays(grid)),
    ...section('PointData', fieldArrays(fields, 'points')),
    ...section('CellData', ofCells),
    '</Piece>\n</UnstructuredGrid>',
  ].join('\n');
}

function opening(comments: string[], storage: string): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...comments.map((line) => `<!-- ${line.replace(/-(?=-)/g, '- ')} -->`),
    `<VTKFile type="UnstructuredGrid" version="1.0" ${storage}>`,
  ].join('\n');
}

/** A VTK XML unstructured grid as text. */
export function formatMesh(grid: Grid, fields: Column[], comments: string[] = []): string {
  return `${opening(comments, 'byte_order="LittleEndian"')}\n${gridElement(grid, fields, asText)}\n</VTKFile>\n`;
}

/** The same with its numbers appended in binary, and compressed by zlib. */
export function packMesh(grid: Grid, fields: Column[], comments: string[] = []): Buffer {
  const appended: Buffer[] = [];
  let offset = 0;
  const element = gridElement(grid, fields, (array) => {
    const tag = `<DataArray type="${array.type}" ${array.attributes} format="appended" offset="${offset}"/>`;
    const blocks = asBlocks(array);
    appended.push(blocks);
    offset += blocks.length;
    return tag;
  });
  const storage = `byte_order="${endianness() === 'LE' ? 'Little' : 'Big'}Endian" compressor="vtkZLibDataCompressor"`;
  return Buffer.concat([
    Buffer.from(`${opening(comments, storage)}\n${element}\n<AppendedData encoding="raw">\n_`),
    ...appended,
    Buffer.from('\n</AppendedData>\n</VTKFile>\n'),
  ]);
}

function padded(values: ArrayLike<number>, width: number, to: number): Float64Array {
  return new Float64Array((values.length / width) * to).map((_, k) =>
    k % to < width ? values[Math.floor(k / to) * width + (k % to)] : 0,
  );
}

/** Plane vectors get a third component of zero, which ParaView needs to draw them. */
export function formatVtu({ dim, points, cells, nodesPerCell, fields }: VtuContent): string {
  const type = simplexType(dim, nodesPerCell);
  if (!type) throw new Error(`No simplex in ${dim}D has ${nodesPerCell} nodes.`);
  const pointCount = points.length / dim;
  const columns = fields.map(({ name, components, values }): Column => {
    if (values.length !== pointCount * components)
      throw new Error(`${name} has ${values.length} values, but ${pointCount * components} are needed.`);
    const width = components === 2 ? 3 : components;
    return { name, on: 'points', components: width, values: padded(values, components, width) };
  });
  return formatMesh(
    { points: padded(points, dim, 3), ...likeCells(type.vtk, nodesPerCell, Int32Array.from(cells)) },
    columns,
  );
}
