// The XML of a VTK file, with its bulk kept apart as bytes: a parser is slow on it, and refuses raw data.
import { InputError } from '../../core/errors.js';
import { decodeText } from '../files/text.js';
import { descendants, parseXml, type XmlElement } from '../files/xml.js';

export interface VtkDocument {
  root: XmlElement;
  /** The content of the long arrays. The others have theirs as text. */
  contents: Map<XmlElement, Buffer>;
  appended?: Buffer;
}

const LONG = 4096;
const MARK = '#content ';

function linesIn(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++;
  return count;
}

/** A numbered mark takes the place of each long content, with as many lines, so that messages name the right one. */
function withoutBulk(xml: Buffer): { rest: Buffer; bulk: Buffer[] } {
  const kept: Buffer[] = [];
  const bulk: Buffer[] = [];
  let done = 0;
  for (let tag = xml.indexOf('<DataArray'); tag >= 0;) {
    const next = xml.indexOf('<', tag + 1);
    if (next < 0) break;
    const opening = /^(?:[^>"']|"[^"]*"|'[^']*')*>/.exec(xml.toString('latin1', tag, Math.min(next, tag + LONG)))?.[0];
    const content = xml.subarray(tag + (opening?.length ?? 0), next);
    if (opening && !opening.endsWith('/>') && content.length > LONG && !content.includes('&')) {
      kept.push(
        xml.subarray(done, tag + opening.length),
        Buffer.from(`${MARK}${bulk.length};${'\n'.repeat(linesIn(content))}`),
      );
      bulk.push(content);
      done = next;
    }
    tag = xml.indexOf('<DataArray', next);
  }
  return { rest: Buffer.concat([...kept, xml.subarray(done)]), bulk };
}

function parsed(xml: Buffer, source: string, closing = ''): VtkDocument {
  const { rest, bulk } = withoutBulk(xml);
  const root = parseXml(decodeText(rest, source) + closing, source, 'refuse');
  const contents = new Map<XmlElement, Buffer>();
  for (const element of descendants(root)) {
    const [mark, number] = /^#content (\d+);/.exec(element.text) ?? [];
    const content = bulk[Number(number)];
    if (!mark || !content) continue;
    // A comment may interrupt an array.
    const more = element.text.slice(mark.length).trim();
    contents.set(element, more ? Buffer.concat([content, Buffer.from(`\n${more}`)]) : content);
  }
  return { root, contents };
}

export function parseVtkXml(bytes: Buffer, source: string): VtkDocument {
  const tag = bytes.indexOf('<AppendedData');
  const underscore = tag < 0 ? -1 : bytes.indexOf('_', bytes.indexOf('>', tag));
  if (underscore < 0) return parsed(bytes, source);
  const end = bytes.lastIndexOf('</AppendedData>');
  if (end < underscore) throw new InputError(`${source}: is cut short inside its appended data`);
  const document = parsed(bytes.subarray(0, underscore), source, '</AppendedData></VTKFile>');
  return { ...document, appended: bytes.subarray(underscore + 1, end) };
}
