import type { Cell, Table } from '../../verification/core/results.js';
import type { Detail } from '../../verification/nudging/case/detail.js';

export type Solution = Pick<Detail, 'measurements'> & Partial<Detail>;

/** One solve: its swept values by key path, then its measurements. */
export type Entry = Record<string, unknown>;

export const cellOf = (value: unknown): Cell =>
  typeof value === 'number' || typeof value === 'string' ? value : (JSON.stringify(value) ?? null);

export function sweepTable(entries: Entry[]): Table {
  const columns = [...new Set(entries.flatMap(Object.keys))];
  return { title: 'Sweep', columns, rows: entries.map((entry) => columns.map((column) => cellOf(entry[column]))) };
}

/** "forces.top[0]" and "probes[1].pressure" become lists and objects. A part's name may hold any character. */
function nested(entry: Entry): Entry {
  const whole: Entry = {};
  for (const [name, value] of Object.entries(entry)) {
    const [, ...keys] = /^(forces)\.(.*)\[(\d)\]$/s.exec(name) ??
      /^(probes)\[(\d+)\]\.(\w+)(?:\[(\d)\])?$/.exec(name) ?? ['', name];
    const path = keys.filter((key) => key !== undefined);
    let parent = whole;
    for (const [depth, key] of path.slice(0, -1).entries()) {
      const isList = path[0] === 'forces' ? depth === 1 : depth !== 1;
      parent = (parent[key] ??= isList ? [] : Object.create(null)) as Entry;
    }
    parent[path[path.length - 1]] = value;
  }
  return whole;
}

export const asJson = (result: Entry | Entry[]): string =>
  `${JSON.stringify(Array.isArray(result) ? result.map(nested) : nested(result), null, 2)}\n`;

/** A sweep has a row for each solve, and a single solve a line for each measurement. */
export async function asText(result: Entry | Entry[]): Promise<string> {
  if (Array.isArray(result)) return (await import('../../reports/tables/plain.js')).tableToText(sweepTable(result));
  const { brief } = await import('../../verification/core/format-number.js');
  const width = Math.max(...Object.keys(result).map((name) => name.length));
  const shown = (value: number): string => (Number.isSafeInteger(value) ? String(value) : brief(value, 7));
  return Object.entries(result)
    .map(([name, value]) => `${name.padEnd(width)}  ${shown(value as number)}\n`)
    .join('');
}
