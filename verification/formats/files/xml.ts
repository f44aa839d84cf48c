// XML as a tree.
import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { InputError } from '../../core/errors.js';
import type { Refuse } from './binary.js';
import { enforceLimit } from './limits.js';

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

export const XML_START = /^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!--|!DOCTYPE|VTKFile|Xdmf)/;

/** A DOCTYPE is refused or skipped. Either way nothing is fetched, and no entity is expanded. */
export function parseXml(text: string, source: string, doctype: 'refuse' | 'skip'): XmlElement {
  // Loaded here, since most runs meet no XML.
  const { SaxesParser } = createRequire(import.meta.url)('saxes') as typeof Saxes;
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '', line: 1 }];
  let count = 0;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '');
    throw new InputError(`${source}:${parser.line}: is not valid XML, or is cut short (${cause})`);
  });
  parser.on('doctype', () => {
    if (doctype === 'refuse')
      throw new InputError(`${source}: has a DOCTYPE, which VTK files do not have; entities are never expanded`);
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
  parser.write(text.trimStart()).close();
  return open[0].children[0];
}

export const descendants = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((child) => [child, ...descendants(child)]);

export function labelOf({ name, attributes }: XmlElement): string {
  const own = attributes.Name ?? attributes.name;
  return own ? `${name} "${own}"` : name;
}

export function refusing(source: string, { line }: XmlElement, subject: string): Refuse {
  return (cause) => {
    throw new InputError(`${source}:${line}: ${subject} ${cause}`);
  };
}
