// Recognises JSON and JSON Lines, in a file or at the end of a solver's output.
import type { Table } from '../../core/dataset.js';
import type { TextReader } from '../files/reader.js';
import { parseJsonData, toDataset } from './read.js';

/** A table may start with a bracket too, as in "[m],[s]" or "[INFO] starting". */
const JSON_START =
  /^\s*(?:\/\/.*\n\s*)*(?:\{\s*(?:["'}/]|\w+:|$)|\[\s*(?:[[\]{"/]|$|(?:[-\d][\d.eE+-]*|NaN|-?Infinity|null|true|false)\s*(?:,|$|\]\s*$)))/;
const JSON_NAME = /\.(?:jsonl?|ndjson)$/i;

const startsAsJson = (text: string): boolean => JSON_START.test(text.slice(0, 4096));
const withoutFences = (text: string): string => (/^\s*```/.test(text) ? text.replace(/^[ \t]*```.*$/gm, '') : text);
const parseJson = (text: string, source: string): Table => toDataset(parseJsonData(text, source), source, true);

export const jsonReader: TextReader = {
  name: 'JSON',
  takes: 'text',
  recognises: ({ text, source }) => startsAsJson(withoutFences(text)) || (JSON_NAME.test(source) && text.trim() !== ''),
  read: ({ text, source }) => parseJson(withoutFences(text), source),
};

/** The JSON with which a log ends, if it does. */
export function trailingJson(log: string, source: string): Table | undefined {
  if (!/[\]}]$/.test(log)) return undefined;
  // JSON on several lines opens at the last bracket that starts a line and is not inside it.
  const lastLine = log.slice(log.lastIndexOf('\n') + 1).trim();
  const opening = log.lastIndexOf(log.endsWith('}') ? '\n{' : '\n[') + 1;
  const tail = /^[[{]/.test(lastLine) ? lastLine : log.slice(opening);
  if (!startsAsJson(tail)) return undefined;
  try {
    return parseJson(tail, source);
  } catch (error) {
    // The tail may be only the last part of a log that is JSON throughout.
    if (startsAsJson(log)) return undefined;
    throw error;
  }
}
