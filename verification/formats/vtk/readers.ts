// Recognises VTK's files.
import type { ByteReader, Reader, TextReader } from '../files/reader.js';
import { wideEncoding } from '../files/text.js';
import { XML_START } from '../files/xml.js';
import { readFileSeries, readVtkXml } from './collections.js';
import { LEGACY_START, parseLegacy } from './legacy.js';

const isVtkXml = (start: string): boolean => XML_START.test(start) && !/<Xdmf|DOCTYPE Xdmf/.test(start);

/** Binary data is not text, so these are read from the bytes. */
const ofBytes: ByteReader = {
  name: 'VTK',
  takes: 'bytes',
  recognises: ({ head, bytes }) =>
    LEGACY_START.test(head) || (isVtkXml(bytes.toString('latin1', 0, 16384)) && !wideEncoding(bytes.subarray(0, 32))),
  read: (file) => (LEGACY_START.test(file.head) ? parseLegacy(file.bytes, file.source) : readVtkXml(file.bytes, file)),
};

/** What a solver printed, or an editor saved as UTF-16. */
const ofText: TextReader = {
  name: 'VTK',
  takes: 'text',
  recognises: ({ text }) => LEGACY_START.test(text) || isVtkXml(text.slice(0, 16384)),
  read: ({ text, ...origin }) => ofBytes.read({ ...origin, bytes: Buffer.from(text), head: text.slice(0, 1024) }),
};

const fileSeries: TextReader = {
  name: 'file series',
  takes: 'text',
  recognises: ({ text }) => /^\s*\{/.test(text) && text.includes('"file-series-version"'),
  read: (input) => readFileSeries(input.text, input),
};

export const vtkReaders: Reader[] = [ofBytes, ofText, fileSeries];
