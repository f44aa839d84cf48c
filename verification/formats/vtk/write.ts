import { simplexType } from '../../core/cell-types.js';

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

export function escapeAttribute(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One tuple to a line, padded with zeros to `padded` numbers, each with the digits that read back exactly. */
export function dataArray(attributes: string, values: ArrayLike<number>, width: number, padded = width): string {
  const padding = ' 0'.repeat(padded - width);
  const lines = [`<DataArray ${attributes} format="ascii">`];
  for (let start = 0; start < values.length; start += width) {
    let line = String(values[start]);
    for (let k = 1; k < width; k++) line += ` ${values[start + k]}`;
    lines.push(line + padding);
  }
  return `${lines.join('\n')}\n</DataArray>`;
}

/** A VTK XML unstructured grid. Plane vectors get a third component of zero, which ParaView needs to draw them. */
export function formatVtu({ dim, points, cells, nodesPerCell, fields }: VtuContent): string {
  const type = simplexType(dim, nodesPerCell);
  if (!type) throw new Error(`No simplex in ${dim}D has ${nodesPerCell} nodes.`);
  const pointCount = points.length / dim;
  const cellCount = cells.length / nodesPerCell;
  const pointData = fields.map(({ name, components, values }) => {
    if (values.length !== pointCount * components)
      throw new Error(`${name} has ${values.length} values, but ${pointCount * components} are needed.`);
    const padded = components === 2 ? 3 : components;
    const escaped = escapeAttribute(name);
    return dataArray(`type="Float64" Name="${escaped}" NumberOfComponents="${padded}"`, values, components, padded);
  });
  const offsets = Array.from({ length: cellCount }, (_, cell) => (cell + 1) * nodesPerCell);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">',
    '<UnstructuredGrid>',
    `<Piece NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}">`,
    '<Points>',
    dataArray('type="Float64" Name="Points" NumberOfComponents="3"', points, dim, 3),
    '</Points>',
    '<Cells>',
    dataArray('type="Int32" Name="connectivity"', cells, nodesPerCell),
    dataArray('type="Int32" Name="offsets"', offsets, 1),
    dataArray('type="UInt8" Name="types"', new Uint8Array(cellCount).fill(type.vtk), 1),
    '</Cells>',
    '<PointData>',
    ...pointData,
    '</PointData>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}
