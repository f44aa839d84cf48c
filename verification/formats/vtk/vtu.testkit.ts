// Writes small VTU files in every encoding, independently of the reader.
import { deflateSync } from 'node:zlib';

export const SQUARE = {
  points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
  cells: [
    [0, 1, 2],
    [0, 2, 3],
  ],
  u: [0.5, -1.5, 2.25, 1e-300],
  c: [7, 8],
};

function binary(values, type, little) {
  const size = Number(/\d+/.exec(type)) / 8;
  const view = new DataView(new ArrayBuffer(values.length * size));
  const big = size === 8 && type !== 'Float64';
  const setter = `set${big ? 'Big' : ''}${type.replace('UInt', 'Uint')}`;
  values.forEach((value, index) => view[setter](index * size, big ? BigInt(value) : value, little));
  return Buffer.from(view.buffer);
}

/** `format` is ascii, inline, joint (header and data in one run of base64), base64 (appended) or raw. */
export function vtuBytes(
  pieces,
  { format = 'ascii', zlib = false, header = 'UInt32', little = true, deflate = deflateSync } = {},
) {
  let appended = Buffer.alloc(0);
  const array = (name, type, values, components = 1) => {
    const tag = `<DataArray Name="${name}" type="${type}" NumberOfComponents="${components}"`;
    if (format === 'ascii') return `${tag} format="ascii">${values.join(' ')}</DataArray>`;
    const data = binary(values, type, little);
    const blocks = Array.from({ length: Math.ceil(data.length / 32) }, (_, k) =>
      deflate(data.subarray(32 * k, 32 * k + 32)),
    );
    const sizes = zlib ? [blocks.length, 32, data.length % 32, ...blocks.map((block) => block.length)] : [data.length];
    const parts = [binary(sizes, header, little), zlib ? Buffer.concat(blocks) : data];
    const base64 = (format === 'joint' ? [Buffer.concat(parts)] : parts)
      .map((part) => part.toString('base64'))
      .join('');
    if (format === 'inline' || format === 'joint') return `${tag} format="binary">\n  ${base64}\n</DataArray>`;
    const offset = appended.length;
    appended = Buffer.concat([appended, ...(format === 'raw' ? parts : [Buffer.from(base64)])]);
    return `${tag} format="appended" offset="${offset}"/>`;
  };
  const body = pieces.map(
    ({ points, cells, u, c }) => `<Piece NumberOfPoints="${u.length}" NumberOfCells="${cells.length}">
<Points>${array('Points', 'Float32', points, 3)}</Points>
<Cells>${array('connectivity', 'Int64', cells.flat())}
${array(
  'offsets',
  'Int32',
  cells.map((_, k) => 3 * k + 3),
)}
${array(
  'types',
  'UInt8',
  cells.map(() => 5),
)}</Cells>
<PointData>${array('u', 'Float64', u)}</PointData><CellData>${array('c', 'Int16', c)}</CellData></Piece>`,
  );
  const head = `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" header_type="${header}" byte_order="${little ? 'Little' : 'Big'}Endian"${zlib ? ' compressor="vtkZLibDataCompressor"' : ''}>
<UnstructuredGrid>${body.join('\n')}</UnstructuredGrid>`;
  if (appended.length === 0) return Buffer.from(`${head}</VTKFile>`);
  const opening = `${head}<AppendedData encoding="${format}">\n _`;
  return Buffer.concat([Buffer.from(opening), appended, Buffer.from('\n</AppendedData></VTKFile>')]);
}
