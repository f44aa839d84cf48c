// Turns a result, in any format that is read, into a dataset. The content decides the format, not the file's name.
import { fileURLToPath } from 'node:url';
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { parseJsonData, toDataset } from './json/read.js';
import { parseTable } from './table/read.js';
import { decodeText, readBytes, wideEncoding } from './files/text.js';
import { parseVtu } from './vtk/vtu.js';

/** A table may start with a bracket too, as in "[m],[s]" or "[INFO] starting". */
const JSON_START =
  /^\s*(?:\/\/.*\n\s*)*(?:\{\s*(?:["'}/]|\w+:|$)|\[\s*(?:[[\]{"/]|$|(?:[-\d][\d.eE+-]*|NaN|-?Infinity|null|true|false)\s*(?:,|$|\]\s*$)))/;
const XML_START = /^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!--|!DOCTYPE|VTKFile)/;

/** JSON, JSON Lines, a table or VTU. */
export function parseDataset(text: string, source: string): Dataset {
  if (XML_START.test(text)) return parseVtu(Buffer.from(text), source);
  const unfenced = /^\s*```/.test(text) ? text.replace(/^[ \t]*```.*$/gm, '') : text;
  const json = JSON_START.test(unfenced.slice(0, 4096)) || (/\.(?:jsonl?|ndjson)$/i.test(source) && text.trim() !== '');
  return json ? toDataset(parseJsonData(unfenced, source), source, true) : parseTable(text, source);
}

export function datasetOfBytes(bytes: Buffer, source: string): Dataset {
  const start = bytes.toString('latin1', 0, 1024);
  if (/^# vtk DataFile/i.test(start)) throw new InputError(`${source}: is a legacy VTK file; save it as VTU`);
  // Raw appended data is not text, so VTU is read from the bytes.
  if (XML_START.test(start) && !wideEncoding(bytes.subarray(0, 32))) return parseVtu(bytes, source);
  return parseDataset(decodeText(bytes, source), source);
}

/** `source` is what messages call the file. */
export function readDataset(path: string, source = path): Dataset {
  return datasetOfBytes(readBytes(path), source);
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
  if (/[\]}]$/.test(text)) {
    // JSON on several lines opens at the last bracket that starts a line and is not inside it.
    const lastLine = text.slice(text.lastIndexOf('\n') + 1).trim();
    const opening = text.lastIndexOf(text.endsWith('}') ? '\n{' : '\n[') + 1;
    const tail = /^[[{]/.test(lastLine) ? lastLine : text.slice(opening);
    if (JSON_START.test(tail.slice(0, 4096))) {
      try {
        return toDataset(parseJsonData(tail, source), source, true);
      } catch (error) {
        if (!JSON_START.test(text.slice(0, 4096))) throw error;
      }
    }
  }
  return parseDataset(text, source);
}
