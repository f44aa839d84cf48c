// Turns a result, in any format that is read, into a dataset. The content decides the format, not the file's name.
import { fileURLToPath } from 'node:url';
import { type Dataset, findColumn, type ReadOptions, tablesOf } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { calculixReaders } from './calculix/readers.js';
import { LARGE_FILE_ADVICE } from './files/limits.js';
import type { Origin, Reader } from './files/reader.js';
import { withSmallRead } from './files/slabs.js';
import { openStore, type Store, storeOf } from './files/store.js';
import { decodeText, readBytes } from './files/text.js';
import { toDataset } from './json/read.js';
import { jsonReader, trailingJson } from './json/reader.js';
import { extractColumns } from './table/extract.js';
import { parseTable, refuseAbsentTable } from './table/read.js';
import { netcdfReaders } from './netcdf/readers.js';
import { numpyReaders } from './numpy/readers.js';
import { refuseBinary, refuseKnownFormat, refuseUnlikeTable } from './unknown.js';
import { vtkReaders } from './vtk/readers.js';
import { xdmfReader } from './xdmf/reader.js';

/** Those that take parts are asked first, then bytes, then text, each in this order. What is left is a table. */
const READERS: Reader[] = [
  ...vtkReaders,
  xdmfReader,
  ...netcdfReaders,
  ...numpyReaders,
  ...calculixReaders,
  jsonReader,
]; // prettier-ignore

const extracts = ({ extract = {} }: ReadOptions): boolean => Object.keys(extract).length > 0;

/** Applies the options to what a reader has read whole. */
function whole(dataset: Dataset, options: ReadOptions): Dataset {
  if (extracts(options)) throw new InputError(`${dataset.source}: is no text, so nothing can be extracted from it`);
  if (options.table === undefined) return dataset;
  const tables = tablesOf(dataset);
  refuseAbsentTable(dataset.source, options.table, tables.length);
  const chosen = tables[options.table - 1];
  return chosen.kind === 'table' && tables.length > 1
    ? { ...chosen, furtherTables: undefined, plainReading: undefined }
    : chosen;
}

export function parseDataset(text: string, source: string, path?: string, options: ReadOptions = {}): Dataset {
  if (extracts(options)) {
    if (options.table !== undefined) throw new InputError(`${source}: give --extract or --table, but not both`);
    return extractColumns(text, options.extract ?? {}, source);
  }
  const input = { source, path, text };
  for (const reader of READERS)
    if (reader.takes === 'text' && reader.recognises(input))
      return whole(withSmallRead({ ...reader.read(input), path }), options);
  refuseKnownFormat(text.slice(0, 1024), source);
  try {
    return parseTable(text, source, options.table);
  } catch (error) {
    if (error instanceof InputError && options.table === undefined) refuseUnlikeTable(text, source, path);
    throw error;
  }
}

function datasetOfStore(store: Store, origin: Origin, options: ReadOptions): Dataset {
  const { source, path } = origin;
  const open = { source, path, store, head: store.read(0, 1024).toString('latin1') };
  for (const reader of READERS)
    if (reader.takes === 'parts' && reader.recognises(open))
      return whole(withSmallRead({ ...reader.read(open), path }), options);
  const bytes = Buffer.isBuffer(store.handle) ? store.handle : readBytes(path ?? source, { advice: LARGE_FILE_ADVICE });
  const file = { source, path, bytes, head: open.head };
  for (const reader of READERS)
    if (reader.takes === 'bytes' && reader.recognises(file)) return whole({ ...reader.read(file), path }, options);
  refuseBinary(bytes, source);
  return parseDataset(decodeText(bytes, source), source, path, options);
}

export function datasetOfBytes(bytes: Buffer, source: string, path?: string, options: ReadOptions = {}): Dataset {
  return datasetOfStore(storeOf(bytes), { source, path }, options);
}

/** `source` is what messages call the file. */
export function readDataset(path: string, source = path, options: ReadOptions = {}): Dataset {
  return datasetOfStore(openStore(path, source), { source, path }, options);
}

/** What a caller of the library hands over: a file's path or URL, or values, which messages call `name`. */
export function datasetOf(given: unknown, name: string, options: ReadOptions = {}): Dataset {
  if (given instanceof URL) return datasetOf(fileURLToPath(given), name, options);
  if (given instanceof Promise) throw new InputError(`${name} is a promise; await it first`);
  return typeof given === 'string' ? readDataset(given, given, options) : whole(toDataset(given, name), options);
}

/** Golden data are a log like the result, or else just the one table that the options take from such a log. */
function asGolden(read: (options?: ReadOptions) => Dataset, options: ReadOptions = {}): Dataset {
  try {
    return read(options);
  } catch (error) {
    if (!(error instanceof InputError) || (!extracts(options) && options.table === undefined)) throw error;
    try {
      const plain = read();
      const names = Object.keys(options.extract ?? {});
      if (tablesOf(plain).length === 1 && names.every((each) => findColumn(plain.columns, each))) return plain;
    } catch {
      // The first refusal says more.
    }
    throw error;
  }
}

export function readGoldenDataset(path: string, source: string, options?: ReadOptions): Dataset {
  return asGolden((chosen) => readDataset(path, source, chosen), options);
}

/** A solver's standard output. JSON at its end is the result, whatever was logged before; otherwise it is a table. */
export function parseOutput(output: string, source: string, options: ReadOptions = {}): Dataset {
  const text = output.replace(/\r\n?/g, '\n').trimEnd();
  if (text === '') throw new InputError(`${source}: is empty`);
  if (extracts(options) || options.table !== undefined) return parseDataset(text, source, undefined, options);
  return trailingJson(text, source) ?? parseDataset(text, source);
}
