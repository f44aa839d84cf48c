// Golden files on disk: what they are, and reading them. A file of any format that is read can be one.
import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Column, type Dataset, footerOf, type ReadOptions } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { readText } from '../formats/files/text.js';
import { datasetOf, readGoldenDataset } from '../formats/read.js';
import { PACKAGE_ROOT } from '../core/package-root.js';
import { refuseNewerFormat } from '../formats/results/file.js';
import type { Tolerances } from '../compare/options.js';
import { GOLDEN_FORMAT_VERSION, stampedVersion } from './format.js';

export const BASELINE_FOLDER = join(PACKAGE_ROOT, 'golden', 'baseline');

export interface GoldenFile {
  path: string;
  /** What messages call it. */
  name: string;
  kind: 'baseline' | 'reference';
  tolerances: Tolerances;
  /** How the result is read, since the file may be a log like it. */
  reading?: ReadOptions;
}

export type Stored = { data: Dataset } | { problem: string };

/** With links followed, as far as the path exists. */
export function realPath(path: string): string {
  return existsSync(path) || dirname(path) === path
    ? realpathSync(path)
    : join(realPath(dirname(path)), basename(path));
}

/** The format version of a file that `golden update` wrote. */
export function versionOf(path: string): number | undefined {
  if (!existsSync(path) || !statSync(path).isFile()) return undefined;
  const start = Buffer.alloc(4096);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    // Without its zero bytes, UTF-16 reads like ASCII.
    return stampedVersion(start.toString('latin1', 0, readSync(file, start)).replaceAll('\0', ''));
  } catch {
    return undefined; // Reading its data will say what is wrong.
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Whatever lies in a golden/reference/ folder is a reference. A file of a newer format is refused at once. */
export function goldenFile(
  path: string,
  name: string,
  tolerances: Tolerances,
  kind: GoldenFile['kind'] = 'baseline',
): GoldenFile {
  refuseNewerFormat(versionOf(path), GOLDEN_FORMAT_VERSION, name);
  const inReference = [path, realPath(path)].some((spelling) => /[\\/]golden[\\/]reference[\\/]/.test(spelling));
  return { path, name, tolerances, kind: inReference ? 'reference' : kind };
}

/** An update that does not say "integers: exact" wrote long integers rounded to doubles. */
function hasRoundedIntegers(path: string, data: Dataset): boolean {
  if (versionOf(path) === undefined) return false;
  const any = [...data.columns, ...footerOf(data)].some(({ integers }) => integers);
  return any && !/integers"?: "?exact/.test(readText(path));
}

function withoutIntegers(data: Dataset): Dataset {
  const rounded = (column: Column): Column => ({ ...column, integers: undefined });
  return {
    ...data,
    columns: data.columns.map(rounded),
    ...(data.kind === 'table' && { footer: data.footer?.map(rounded) }),
  };
}

/** An update may have stored the ends of a vector as the texts "(0.6" and "0)", where a result gives numbers. */
function withoutBrackets(column: Column): Column {
  if (!column.texts) return column;
  const ends = column.values.map((_, row) => {
    const [, opening, closing] = /^\(([\d.e+-]+)$|^([\d.e+-]+)\)$/i.exec(column.texts?.[row] ?? '') ?? [];
    return Number(opening ?? closing);
  });
  return ends.every(Number.isFinite) ? { ...column, values: ends, texts: undefined } : column;
}

/** A file that `golden update` wrote is read as it was meant. */
export function goldenDataOf(given: unknown, name: string, reading?: ReadOptions): Dataset {
  if (given instanceof URL) return goldenDataOf(fileURLToPath(given), name, reading);
  if (typeof given !== 'string') return datasetOf(given, name, {});
  refuseNewerFormat(versionOf(given), GOLDEN_FORMAT_VERSION, name);
  const read = readGoldenDataset(given, name, reading);
  const data = versionOf(given) === undefined ? read : { ...read, columns: read.columns.map(withoutBrackets) };
  return hasRoundedIntegers(given, data) ? withoutIntegers(data) : data;
}

export function readGolden({ path, name, reading }: GoldenFile): Stored {
  if (!existsSync(path)) return { problem: `The golden file ${name} does not exist.` };
  try {
    return { data: goldenDataOf(path, name, reading) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message };
  }
}
