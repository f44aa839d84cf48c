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

/** One tuple to a line, each number with the digits that read back exactly. */
function dataArray(attributes: string, values: ArrayLike<number>, width: number): string {
  const lines = [`<DataArray ${attributes} format="ascii">`];
  for (let start = 0; start < values.length; start += width) {
    let line = String(values[start]);
    for (let k = 1; k < width; k++) line += ` ${values[start + k]}`;
    lines.push(line);
  }
  return `${lines.join('\n')}\n</DataArray>`;
}

const floatType = (single?: boolean): string => `type="Float${single ? 32 : 64}"`;

function section(tag: string, columns: Column[], on: Column['on']): string[] {
  const arrays = columns
    .filter((column) => column.on === on)
    .map(({ name, values, components = 1, single }) => {
      const shape = `NumberOfComponents="${components}"${on ? '' : ` NumberOfTuples="${values.length / components}"`}`;
      return dataArray(`${floatType(single)} Name="${escapeAttribute(name)}" ${shape}`, values, components);
    });
  return arrays.length > 0 ? [`<${tag}>`, ...arrays, `</${tag}>`] : [];
}

function cellArrays({ connectivity, offsets, types, faces }: Grid): string[] {
  const size = connectivity.length / types.length;
  const faceEnds = faces?.offsets.subarray(1).map((end, cell) => (end > faces.offsets[cell] ? end : -1));
  return [
    dataArray('type="Int32" Name="connectivity"', connectivity, Number.isInteger(size) && size > 0 ? size : 1),
    dataArray('type="Int32" Name="offsets"', offsets.subarray(1), 1),
    dataArray('type="UInt8" Name="types"', types, 1),
    ...(faces && faceEnds
      ? [
          dataArray('type="Int32" Name="faces"', faces.stream, 1),
          dataArray('type="Int32" Name="faceoffsets"', faceEnds, 1),
        ]
      : []),
  ];
}

/** A VTK XML unstructured grid as text. One that was joined from pieces shows it by an array of ghosts, all zero. */
export function formatMesh(grid: Grid, fields: Column[], comments: string[] = []): string {
  const needsMark = grid.joined && !fields.some(({ name }) => name === 'vtkGhostType');
  const mark = needsMark ? [dataArray('type="UInt8" Name="vtkGhostType"', new Uint8Array(grid.types.length), 1)] : [];
  const ofCells = [...section('CellData', fields, 'cells').slice(1, -1), ...mark];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...comments.map((line) => `<!-- ${line.replace(/-(?=-)/g, '- ')} -->`),
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">',
    '<UnstructuredGrid>',
    ...section('FieldData', fields, undefined),
    `<Piece NumberOfPoints="${grid.points.length / 3}" NumberOfCells="${grid.types.length}">`,
    `<Points>\n${dataArray(`${floatType(grid.single)} NumberOfComponents="3"`, grid.points, 3)}\n</Points>`,
    ...['<Cells>', ...cellArrays(grid), '</Cells>'],
    ...section('PointData', fields, 'points'),
    ...(ofCells.length > 0 ? ['<CellData>', ...ofCells, '</CellData>'] : []),
    '</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ].join('\n');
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
