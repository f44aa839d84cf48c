// The `templates` key: files and folders that are copied before a run, with its parameters filled in.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RunError } from '../../core/failure.js';
import { asText, type Parameters } from '../parameters.js';

export interface Copy {
  source: string;
  target: string;
}

/** The copy itself and, for a folder, all under it. Links are followed, so that no run writes through one. */
export function expand({ source, target }: Copy): Copy[] {
  const names = statSync(source).isDirectory() ? readdirSync(source).sort() : [];
  const inner = names.flatMap((name) => expand({ source: join(source, name), target: join(target, name) }));
  return [{ source, target }, ...inner];
}

const isControl = (byte: number): boolean => byte < 7 || (byte > 13 && byte < 26);

/**
 * Only `{name}` of a known parameter changes, and `{{name}}` gives that text. `${name}` is the file's own variable.
 * Every other byte stays, whatever the encoding, and so does all of a binary file.
 */
export function filledIn(content: Buffer, parameters: Parameters): Buffer {
  const wide = content[0] === 0xff && content[1] === 0xfe && content.length % 2 === 0;
  if (!wide && (!content.includes('{') || content.some(isControl))) return content;
  const encoding = wide ? 'utf16le' : 'latin1';
  const spelt = (text: string): string => (wide ? text : Buffer.from(text).toString(encoding));
  const values = new Map(Object.entries(parameters).map(([name, value]) => [spelt(name), spelt(asText(value))]));
  const text = content
    .toString(encoding)
    .replace(/\{\{([^{}\n]+)\}\}|(?<!\$)\{([^{}\n]+)\}/g, (whole, escaped, name) => {
      if (escaped) return values.has(escaped) ? `{${escaped}}` : whole;
      return values.get(name) ?? whole;
    });
  return Buffer.from(text, encoding);
}

/** Whether a file or folder has a place for one of these parameters. */
export function takesAny(source: string, parameters: Parameters): boolean {
  const blank = Object.fromEntries(Object.keys(parameters).map((name) => [name, '']));
  return expand({ source, target: '' })
    .filter((copy) => statSync(copy.source).isFile())
    .map((copy) => readFileSync(copy.source))
    .some((content) => !filledIn(content, blank).equals(content));
}

function copyOne({ source, target }: Copy, parameters: Parameters): void {
  const status = statSync(source);
  if (status.isDirectory()) return void mkdirSync(target, { recursive: true, mode: status.mode | 0o700 });
  if (!status.isFile()) throw new Error(`${source} is neither a file nor a folder`);
  const content = filledIn(readFileSync(source), parameters);
  mkdirSync(dirname(target), { recursive: true });
  // What stands there may be read-only, or a link to a file that is not ours to change.
  rmSync(target, { force: true });
  writeFileSync(target, content, { mode: status.mode });
  chmodSync(target, status.mode);
}

/** Writes nothing if one of the targets `isProtected`. */
export function copyTemplates(templates: Copy[], parameters: Parameters, isProtected: (path: string) => boolean): void {
  try {
    const copies = templates.flatMap(expand);
    const clash = copies.find(({ target }) => isProtected(target));
    if (clash) throw new Error(`${clash.target} is an input of the suite, which a run must not overwrite`);
    for (const copy of copies) copyOne(copy, parameters);
  } catch (error) {
    throw new RunError(`A template could not be copied: ${(error as Error).message}.`);
  }
}
