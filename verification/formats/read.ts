// Turns a result, in any format that is read, into a dataset. The content decides the format, not the file's name.
import { fileURLToPath } from 'node:url';
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Reader } from './files/reader.js';
import { decodeText, readBytes } from './files/text.js';
import { toDataset } from './json/read.js';
import { jsonReader, trailingJson } from './json/reader.js';
import { parseTable } from './table/read.js';
import { vtkReaders } from './vtk/readers.js';

/** Those that take bytes are asked first, then those that take text, each in this order. What is left is a table. */
const READERS: Reader[] = [
  ...vtkReaders,
  jsonReader,
]; // prettier-ignore

export function parseDataset(text: string, source: string, path?: string): Dataset {
  const input = { source, path, text };
  for (const reader of READERS) if (reader.takes === 'text' && reader.recognises(input)) return reader.read(input);
  return parseTable(text, source);
}

export function datasetOfBytes(bytes: Buffer, source: string, path?: string): Dataset {
  const file = { source, path, bytes, head: bytes.toString('latin1', 0, 1024) };
  for (const reader of READERS) if (reader.takes === 'bytes' && reader.recognises(file)) return reader.read(file);
  return parseDataset(decodeText(bytes, source), source, path);
}

/** `source` is what messages call the file. */
export function readDataset(path: string, source = path): Dataset {
  return datasetOfBytes(readBytes(path), source, path);
}

/** What a caller of the library hands over: a file's path or URL, or values, which messages call `name`. */
export function datasetOf(given: unknown, name: string): Dataset {
  if (given instanceof URL) return readDataset(fileURLToPath(given));
  if (given instanceof Promise) throw new InputError(`${name} is a promise; await it first`);
  return typeof given === 'string' ? readDataset(given) : toDataset(given, name);
}

/** A solver's standard output. JSON at its end is the result, whatever was logged before; otherwise it is a table. */
export function parseOutput(output: string, source: string): Dataset {
  const text = output.replace(/\r\n?/g, '\n').trimEnd();
  if (text === '') throw new InputError(`${source}: is empty`);
  return trailingJson(text, source) ?? parseDataset(text, source);
}
