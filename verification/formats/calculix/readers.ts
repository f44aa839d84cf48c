import type { Reader } from '../files/reader.js';
import { isDat, readDat } from './dat.js';
import { readFrd } from './frd.js';

/** The header of the model, and then a record of the user's or the block of nodes. */
const FRD_START = /^ {4}1C.*\r?\n(?: {4}(?:1[UP]|2C)| 9999)/;

export const calculixReaders: Reader[] = [
  {
    name: 'CalculiX binary .frd',
    takes: 'bytes',
    recognises: ({ head, bytes }) => FRD_START.test(head) && bytes.includes(0),
    read: ({ bytes, source }) => readFrd(bytes, source),
  },
  {
    name: 'CalculiX .frd',
    takes: 'text',
    recognises: ({ text }) => FRD_START.test(text.slice(0, 1024)),
    read: ({ text, source }) => readFrd(Buffer.from(text, 'latin1'), source),
  },
  {
    name: 'CalculiX .dat',
    takes: 'text',
    recognises: ({ text }) => isDat(text),
    read: ({ text, source }) => readDat(text, source),
  },
];
