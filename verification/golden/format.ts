// The text that `golden update` writes. The file's extension chooses JSON or VTU; any other gives CSV.
import { stringify } from 'csv-stringify/sync';
import { cellAt, rowCount, storable, type Column, type Dataset, type Grid } from '../core/dataset.js';
import { STAMP_KEY } from '../formats/json/read.js';
import { dataArray, escapeAttribute } from '../formats/vtk/write.js';

export const GOLDEN_FORMAT_VERSION = 1;

/** Where a file's values came from. */
export interface Stamp {
  check: string;
  updated: string;
  nudgecheck: string;
  commit?: string;
  reason?: string;
}

const TITLE = 'nudgecheck golden data, format version';
const OUR_COMMENT = /^# (?:nudgecheck golden data,|(?:check|updated|nudgecheck|commit|reason):)/;

export function stampedVersion(text: string): number | undefined {
  const [, version] =
    /(?:nudgecheck golden data\W+format version|"\$nudgecheck"\s*:\s*\{[^}]*?"formatVersion"\s*:)[\s"]*(\d+)/.exec(
      text,
    ) ?? [];
  return version === undefined ? undefined : Number(version);
}

function stampLines(stamp: Stamp): string[] {
  const facts = Object.entries(stamp).filter(([, value]) => value);
  return [
    `${TITLE} ${GOLDEN_FORMAT_VERSION}`,
    ...facts.map(([key, value]) => `${key}: ${value.replace(/[\s\p{Cc}]+/gu, ' ')}`),
  ];
}

function formatJson({ columns }: Dataset, stamp: Stamp): string {
  const entries = columns.map((column) => {
    const cells = Array.from(column.values, (_, row) => storable(cellAt(column, row)));
    return [column.name, cells.length === 1 ? cells[0] : cells];
  });
  const data = { [STAMP_KEY]: { formatVersion: GOLDEN_FORMAT_VERSION, ...stamp }, ...Object.fromEntries(entries) };
  return `${JSON.stringify(data, null, 2)}\n`;
}

/** The comments of the earlier text stay, and so does its spelling of each number that stays, such as 1.50E-03. */
function formatCsv(data: Dataset, stamp: Stamp, earlier: string): string {
  const { columns } = data;
  const earlierLines = earlier.split('\n');
  const comments = earlierLines.filter((line) => line.startsWith('#') && !OUR_COMMENT.test(line));
  const spelt = (row: number, index: number): string => {
    const cell = cellAt(columns[index], row);
    const was = earlierLines[(data.lines?.[row] ?? 0) - 1]?.split(',', index + 1)[index];
    return was && /^[\d.e+-]+$/i.test(was) && Number(was) === cell ? was : String(cell ?? '');
  };
  const units = columns.some(({ unit }) => unit) ? [columns.map(({ unit }) => (unit ? `[${unit}]` : ''))] : [];
  const rows = Array.from({ length: rowCount(data) }, (_, row) => columns.map((_, index) => spelt(row, index)));
  const table = stringify([columns.map(({ name }) => name), ...units, ...rows], { quoted_match: /^[#%!/]|[\s;|&]/ });
  // Apart, and with no blank beside the number, no count of these lines can pass for the table.
  const footer = (data.footer ?? []).map(({ name, values }) => `${name}=${values[0]}\n`);
  return [...stampLines(stamp).map((line) => `# ${line}`), ...comments, table, ...footer].join('\n');
}

function formatMesh({ columns }: Dataset, grid: Grid, stamp: Stamp): string {
  const type = (single?: boolean): string => `type="Float${single ? 32 : 64}"`;
  const section = (tag: string, on: Column['on']): string[] => {
    const arrays = columns
      .filter((column) => column.on === on)
      .map(({ name, values, components = 1, single }) => {
        const shape = `NumberOfComponents="${components}"${on ? '' : ` NumberOfTuples="${values.length / components}"`}`;
        return dataArray(`${type(single)} Name="${escapeAttribute(name)}" ${shape}`, values, components);
      });
    return arrays.length > 0 ? [`<${tag}>`, ...arrays, `</${tag}>`] : [];
  };
  const cellSize = grid.connectivity.length / grid.types.length;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...stampLines(stamp).map((line) => `<!-- ${line.replace(/-(?=-)/g, '- ')} -->`),
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">',
    '<UnstructuredGrid>',
    ...section('FieldData', undefined),
    `<Piece NumberOfPoints="${grid.points.length / 3}" NumberOfCells="${grid.types.length}">`,
    `<Points>\n${dataArray(`${type(grid.single)} NumberOfComponents="3"`, grid.points, 3)}\n</Points>`,
    '<Cells>',
    dataArray(
      'type="Int32" Name="connectivity"',
      grid.connectivity,
      Number.isInteger(cellSize) && cellSize > 0 ? cellSize : 1,
    ),
    dataArray('type="Int32" Name="offsets"', grid.offsets.subarray(1), 1),
    dataArray('type="UInt8" Name="types"', grid.types, 1),
    '</Cells>',
    ...section('PointData', 'points'),
    ...section('CellData', 'cells'),
    '</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ].join('\n');
}

export function formatGolden(path: string, data: Dataset, stamp: Stamp, earlierText = ''): string {
  if (data.grid) return formatMesh(data, data.grid, stamp);
  return /\.json$/i.test(path) ? formatJson(data, stamp) : formatCsv(data, stamp, earlierText);
}
