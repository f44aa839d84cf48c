// The XML of a VTK file, as a tree, and the data appended to it.
import { SaxesParser } from 'saxes';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { decodeText } from '../files/text.js';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

function parseXml(text: string, source: string): XmlElement {
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '', line: 1 }];
  let count = 0;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '');
    throw new InputError(`${source}:${parser.line}: is not valid XML, or is cut short (${cause})`);
  });
  parser.on('doctype', () => {
    throw new InputError(`${source}: has a DOCTYPE, which VTU files do not have; entities are never expanded`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [], text: '', line: parser.line };
    open[open.length - 1].children.push(element);
    enforceLimit(source, 'levels of nesting', open.length);
    open.push(element);
    enforceLimit(source, 'XML elements', ++count);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => (open[open.length - 1].text += piece));
  parser.write(text).close();
  return open[0].children[0];
}

/** Appended data may be raw bytes, which no XML parser accepts, so it is cut out first. */
export function parseVtkXml(bytes: Buffer, source: string): { root: XmlElement; appended?: Buffer } {
  const read = (xml: Buffer, closing = ''): XmlElement =>
    parseXml(decodeText(xml, source).trimStart() + closing, source);
  const tag = bytes.indexOf('<AppendedData');
  const underscore = tag < 0 ? -1 : bytes.indexOf('_', bytes.indexOf('>', tag));
  if (underscore < 0) return { root: read(bytes) };
  const end = bytes.lastIndexOf('</AppendedData>');
  if (end < underscore) throw new InputError(`${source}: is cut short inside its appended data`);
  const root = read(bytes.subarray(0, underscore), '</AppendedData></VTKFile>');
  return { root, appended: bytes.subarray(underscore + 1, end) };
}
