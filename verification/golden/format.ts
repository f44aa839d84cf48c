// What `golden update` writes. The file's extension chooses JSON or VTU; any other gives CSV.
import { stringify } from 'csv-stringify/sync';
import { cellAt, type Dataset, footerOf, hasMesh, rowCount, storable, tablesOf } from '../core/dataset.js';
import { STAMP_KEY } from '../formats/json/read.js';
import { formatMesh, packMesh } from '../formats/vtk/write.js';
import { footerName } from '../compare/footer.js';
import { haveOneHeader, stacked } from '../compare/tables.js';

export const GOLDEN_FORMAT_VERSION = 1;

/** A small mesh is text, so that a diff shows what moved. Nobody reads the diff of a larger one. */
const MAX_TEXT_VALUES = 100_000;

/** Where a file's values came from. */
export interface Stamp {
  check: string;
  updated: string;
  nudgecheck: string;
  commit?: string;
  reason?: string;
  /** Set where the file holds whole numbers past 2^53, with all their digits. */
  integers?: 'exact';
}

const TITLE = 'nudgecheck golden data, format version';
const OUR_COMMENT = /^# (?:nudgecheck golden data,|(?:check|updated|nudgecheck|commit|reason|integers):)/;

export function stampedVersion(text: string): number | undefined {
  const [, version] =
    /(?:nudgecheck golden data\W+format version|"\$nudgecheck"\s*:\s*\{[^}]*?"formatVersion"\s*:)[\s"]*(\d+)/.exec(
      text,
    ) ?? [];
  return version === undefined ? undefined : Number(version);
}

/** From the start of a file. The stamp is a JSON object, or comments in CSV or XML. */
export function stampIn(head: string): Partial<Pick<Stamp, 'updated' | 'reason'>> {
  if (stampedVersion(head) === undefined) return {};
  const [json] = /"\$nudgecheck"\s*:\s*\{(?:[^"{}]|"(?:[^"\\]|\\.)*")*\}/.exec(head) ?? [];
  const fact = (key: string): string | undefined => {
    if (!json) return new RegExp(`^(?:#|<!--) ${key}: (.*?)(?: -->)?\\s*$`, 'm').exec(head)?.[1];
    const string = String.raw`"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})+"`;
    const [, quoted] = new RegExp(`"${key}"\\s*:\\s*(${string})`).exec(json) ?? [];
    return quoted && JSON.parse(quoted);
  };
  return { updated: fact('updated'), reason: fact('reason') };
}

function stampLines(stamp: Stamp): string[] {
  const facts = Object.entries(stamp).filter(([, value]) => value);
  return [
    `${TITLE} ${GOLDEN_FORMAT_VERSION}`,
    ...facts.map(([key, value]) => `${key}: ${value.replace(/[\s\p{Cc}]+/gu, ' ')}`),
  ];
}

/** A copy of a solver's own file has no room for a stamp, which stands in a file beside it. */
export const stampFileOf = (path: string): string => `${path}.stamp`;

export const stampComments = (stamp: Stamp): string[] => stampLines(stamp).map((line) => `# ${line}`);

/** JSON.stringify cannot write a bigint, so it goes through as text with this mark. */
const BARE = '\u0000integer ';

function formatJson(data: Dataset, stamp: Stamp): string {
  const { columns } = data;
  const outside = footerOf(data).map((column) => ({ ...column, name: footerName(column, columns) }));
  const entries = [...columns, ...outside].map((column) => {
    const cells = Array.from(column.values, (_, row) => {
      const integer = column.integers?.[row];
      return integer === undefined ? storable(cellAt(column, row)) : BARE + integer;
    });
    return [column.name, cells.length === 1 ? cells[0] : cells];
  });
  const stamped = { [STAMP_KEY]: { formatVersion: GOLDEN_FORMAT_VERSION, ...stamp }, ...Object.fromEntries(entries) };
  return `${JSON.stringify(stamped, null, 2).replace(/"\\u0000integer (-?\d+)"/g, '$1')}\n`;
}

/** A number that stays keeps the spelling of the earlier text, such as 1.50E-03. */
function tableText(data: Dataset, earlierLines: string[]): string {
  const { columns } = data;
  const lines = data.kind === 'table' ? data.lines : undefined;
  const spelt = (row: number, index: number): string => {
    const integer = columns[index].integers?.[row];
    if (integer !== undefined) return String(integer);
    const cell = cellAt(columns[index], row);
    const was = earlierLines[(lines?.[row] ?? 0) - 1]?.split(',', index + 1)[index];
    return was && /^[\d.e+-]+$/i.test(was) && Number(was) === cell ? was : String(cell ?? '');
  };
  const units = columns.some(({ unit }) => unit) ? [columns.map(({ unit }) => (unit ? `[${unit}]` : ''))] : [];
  const rows = Array.from({ length: rowCount(data) }, (_, row) => columns.map((_, index) => spelt(row, index)));
  const table = stringify([columns.map(({ name }) => name), ...units, ...rows], { quoted_match: /^[#%!/]|[\s;|&]/ });
  // Apart, and with no blank beside the number, no count of these lines can pass for the table.
  const footer = footerOf(data).map(({ name, values, integers }) => `${name}=${integers?.[0] ?? values[0]}\n`);
  return [table, ...footer].join('\n');
}

/** The comments of the earlier text stay. */
function formatCsv(data: Dataset, stamp: Stamp, earlier: string): string {
  const earlierLines = earlier.split('\n');
  const comments = earlierLines.filter((line) => line.startsWith('#') && !OUR_COMMENT.test(line));
  const tables = tablesOf(data).map((table) => tableText(table, earlierLines));
  return [...stampComments(stamp), ...comments, tables.join('\nNext table\n')].join('\n');
}

export function formatGolden(path: string, data: Dataset, facts: Stamp, earlierText = ''): string | Buffer {
  const columns = tablesOf(data).flatMap((table) => [...table.columns, ...footerOf(table)]);
  const stamp: Stamp = columns.some(({ integers }) => integers) ? { ...facts, integers: 'exact' } : facts;
  if (hasMesh(data)) {
    const { points, connectivity } = data.grid;
    const count = columns.reduce((sum, { values }) => sum + values.length, points.length + connectivity.length);
    return (count > MAX_TEXT_VALUES ? packMesh : formatMesh)(data.grid, data.columns, stampLines(stamp));
  }
  return /\.json$/i.test(path)
    ? formatJson(haveOneHeader(data) ? stacked(data) : data, stamp)
    : formatCsv(data, stamp, earlierText);
}
