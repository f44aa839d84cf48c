// Recognises VTK's files.
import { InputError } from '../../core/errors.js';
import type { ByteReader, Reader, TextReader } from '../files/reader.js';
import { wideEncoding } from '../files/text.js';
import { parseVtu } from './vtu.js';

const XML_START = /^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!--|!DOCTYPE|VTKFile)/;

const legacy: ByteReader = {
  name: 'legacy VTK',
  takes: 'bytes',
  recognises: ({ head }) => /^# vtk DataFile/i.test(head),
  read: ({ source }) => {
    throw new InputError(`${source}: is a legacy VTK file; save it as VTU`);
  },
};

/** Raw appended data is not text, so VTU is read from the bytes. */
const vtu: ByteReader = {
  name: 'VTU',
  takes: 'bytes',
  recognises: ({ head, bytes }) => XML_START.test(head) && !wideEncoding(bytes.subarray(0, 32)),
  read: ({ bytes, source }) => parseVtu(bytes, source),
};

/** VTU that a solver printed, or that an editor saved as UTF-16. */
const vtuAsText: TextReader = {
  name: 'VTU',
  takes: 'text',
  recognises: ({ text }) => XML_START.test(text),
  read: ({ text, source }) => parseVtu(Buffer.from(text), source),
};

export const vtkReaders: Reader[] = [legacy, vtu, vtuAsText];
