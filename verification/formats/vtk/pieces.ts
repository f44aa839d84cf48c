// Reads a VTK XML unstructured grid. Several pieces are joined into one grid.
import type { Column, Dataset, Grid } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { type ArrayReader, arrayReader } from './arrays.js';
import { childrenNamed, parseVtkXml, type XmlElement } from './xml.js';

function countIn(element: XmlElement, attribute: string, source: string, absent?: string): number {
  const text = element.attributes[attribute] || absent;
  if (text !== undefined && /^\s*\d+\s*$/.test(text)) return Number(text);
  throw new InputError(`${source}:${element.line}: ${attribute} must be a whole number, but is ${text ?? 'missing'}`);
}

const arraysIn = (parent: XmlElement, section: string): XmlElement[] =>
  childrenNamed(parent, section).flatMap((element) => childrenNamed(element, 'DataArray'));

function joined(parts: Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

function readGrid(pieces: XmlElement[], read: ArrayReader, source: string): Grid {
  let pointsBefore = 0;
  let nodesBefore = 0;
  const parts = pieces.map((piece) => {
    const refuse = (cause: string): never => {
      throw new InputError(`${source}:${piece.line}: the piece ${cause}`);
    };
    const array = (section: string, name: string | undefined, count: number): Float64Array => {
      const element = arraysIn(piece, section).find(({ attributes }) => !name || attributes.Name === name);
      if (element) return read(element, count);
      return count === 0 ? new Float64Array(0) : refuse(`has no array of ${name ?? 'points'}`);
    };
    const pointCount = countIn(piece, 'NumberOfPoints', source);
    const cellCount = countIn(piece, 'NumberOfCells', source, '0');
    enforceLimit(source, 'values', 3 * pointCount + 2 * cellCount);
    const points = array('Points', undefined, 3 * pointCount);
    const ends = array('Cells', 'offsets', cellCount);
    if (!ends.every((end, cell) => Number.isInteger(end) && end >= (ends[cell - 1] ?? 0)))
      refuse('has offsets that do not rise');
    const nodes = array('Cells', 'connectivity', ends.at(-1) ?? 0);
    const stray = nodes.find((node) => !(Number.isInteger(node) && node >= 0 && node < pointCount));
    if (stray !== undefined) refuse(`has a cell with point ${stray}, but its points are 0 to ${pointCount - 1}`);
    const part = {
      points,
      nodes: nodes.map((node) => node + pointsBefore),
      ends: ends.map((end) => end + nodesBefore),
      types: array('Cells', 'types', cellCount),
    };
    pointsBefore += pointCount;
    nodesBefore += nodes.length;
    return part;
  });
  return {
    points: joined(parts.map((part) => part.points)),
    single: pieces.some((piece) => arraysIn(piece, 'Points')[0]?.attributes.type === 'Float32'),
    connectivity: new Int32Array(joined(parts.map((part) => part.nodes))),
    offsets: new Int32Array(joined([new Float64Array(1), ...parts.map((part) => part.ends)])),
    types: new Int32Array(joined(parts.map((part) => part.types))),
  };
}

/** The arrays of one section, joined over their parents. Each parent says how many tuples its arrays have. */
function readFields(
  parents: { arrays: XmlElement[]; tuples?: number }[],
  on: Column['on'],
  read: ArrayReader,
  source: string,
): Column[] {
  const fields = new Map<string, { components: number; single: boolean; parts: Float64Array[]; integers?: bigint[] }>();
  const filled = parents.filter(({ tuples }) => tuples !== 0);
  filled.forEach(({ arrays, tuples }, index) => {
    for (const array of arrays.filter(({ attributes }) => attributes.type !== 'String')) {
      const { Name: name = 'unnamed', type } = array.attributes;
      const components = countIn(array, 'NumberOfComponents', source, '1') || 1;
      const field = fields.get(name) ?? { components, single: type === 'Float32', parts: [] };
      if (field.parts.length !== index || field.components !== components)
        throw new InputError(`${source}:${array.line}: the field "${name}" is repeated, or differs between pieces`);
      const count = components * (tuples ?? countIn(array, 'NumberOfTuples', source, '1'));
      const before = field.parts.reduce((sum, part) => sum + part.length, 0);
      field.parts.push(read(array, count, (at, value) => ((field.integers ??= [])[before + at] = value)));
      fields.set(name, field);
      enforceLimit(source, 'columns', fields.size);
    }
  });
  return [...fields].map(([name, { parts, ...field }]) => {
    if (parts.length < filled.length) throw new InputError(`${source}: the field "${name}" is missing from a piece`);
    return { name, values: joined(parts), ...field, ...(on && { on }) };
  });
}

export function parseVtu(bytes: Buffer, source: string): Dataset {
  const { root, appended } = parseVtkXml(bytes, source);
  const [body] = childrenNamed(root, 'UnstructuredGrid');
  if (root.name !== 'VTKFile') throw new InputError(`${source}: is XML, but not a VTK file`);
  if (!body)
    throw new InputError(`${source}: holds a VTK ${root.attributes.type}, but only an UnstructuredGrid (.vtu) is read`);
  const read = arrayReader(root, appended, source);
  const pieces = childrenNamed(body, 'Piece');
  const grid = readGrid(pieces, read, source);
  const fields = (on: Column['on'], section: string, count: string): Column[] => {
    const parents = pieces.map((piece) => ({
      arrays: arraysIn(piece, section),
      tuples: countIn(piece, count, source, '0'),
    }));
    return readFields(parents, on, read, source);
  };
  const columns = [
    ...fields('points', 'PointData', 'NumberOfPoints'),
    ...fields('cells', 'CellData', 'NumberOfCells'),
    ...readFields([{ arrays: arraysIn(body, 'FieldData') }], undefined, read, source),
  ];
  return { source, columns, grid };
}
