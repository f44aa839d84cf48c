// Changes to a document by key path, as `--set` and `--sweep` make them.
import { InputError } from '../../core/errors.js';
import { parseData } from './syntax.js';
import type { Document } from './read.js';

export interface Setting {
  key: string;
  /** `null` and `undefined` remove the key. */
  value: unknown;
}

type Container = Record<string, unknown>;

/** Setting one of these keys removes the others that say the same thing in another way. */
const RIVALS = new Map([
  ['square', ['cube', 'gmsh']],
  ['cube', ['square', 'gmsh']],
  ['gmsh', ['square', 'cube', 'grading']],
  ['data', ['sensors']],
  ['sensors', ['data']],
  ['steps', ['dt']],
  ['dt', ['steps']],
]);

const isContainer = (value: unknown): value is Container => typeof value === 'object' && value !== null;
const keysOf = (key: string): string[] => key.replace(/\[(\d+)\]/g, '.$1').split('.');

function splitAssignment(text: string): [key: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`"${text}": expected key.path=value`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** A number, true, false, null, or a list or set of keys in JSON or YAML. Anything else is text. */
function parseValue(key: string, written: string): unknown {
  const text = written.trim();
  if (text === '') throw new InputError(`${key}: a value is missing after "=" or between commas`);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  return /^([[{"']|(true|false|null)$)/.test(text) ? parseData(text, `the value of ${key}`) : text;
}

/** `key.path=value` */
export function parseSetting(text: string): Setting {
  const [key, value] = splitAssignment(text);
  return { key, value: parseValue(key, value) };
}

/** `key.path=a,b,c`. A comma inside brackets belongs to its value. */
export function parseSweep(text: string): Setting[] {
  const [key, list] = splitAssignment(text);
  const values = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character === ',' && depth === 0) values.push('');
    else values[values.length - 1] += character;
  }
  return values.map((value) => ({ key, value: parseValue(key, value) }));
}

/** A copy of `parent` with one value changed. Missing levels are made, and so is one where "full" stood. */
function changed(parent: unknown, [key, ...deeper]: string[], setting: Setting): unknown {
  if (key === undefined) return setting.value;
  if (Array.isArray(parent)) {
    if (!/^\d+$/.test(key) || Number(key) >= parent.length) {
      throw new InputError(`${setting.key}: "${key}" is no index of that list, which has 0 to ${parent.length - 1}`);
    }
    return parent.with(Number(key), changed(parent[Number(key)], deeper, setting));
  }
  const removes = setting.value === null || setting.value === undefined;
  const entries = new Map(isContainer(parent) ? Object.entries(parent) : []);
  if (removes && !entries.has(key)) return parent;
  if (removes && deeper.length === 0) entries.delete(key);
  else entries.set(key, changed(entries.get(key), deeper, setting));
  if (!removes) for (const rival of RIVALS.get(key) ?? []) entries.delete(rival);
  return Object.fromEntries(entries);
}

/** The document with the settings made in order. A fault in a changed key is then blamed on the setting. */
export function applySettings(document: Document, settings: readonly Setting[]): Document {
  let { data } = document;
  for (const setting of settings) {
    const keys = keysOf(setting.key);
    if (keys.length > 8 || !keys.every((key) => /^[\p{L}\d$][^\s]*$/u.test(key))) {
      throw new InputError(`"${setting.key}" is not a key path such as nudging.chi`);
    }
    if (isContainer(data) && !Array.isArray(data)) data = changed(data, keys, setting);
  }
  const locate: Document['locate'] = (path) => {
    const touches = ({ key }: Setting): boolean =>
      keysOf(key).every((k, i) => i >= path.length || k === String(path[i]));
    const setting = path.length > 0 ? settings.findLast(touches) : undefined;
    return setting ? `${document.locate([])} (with ${setting.key} changed)` : document.locate(path);
  };
  return { data, locate };
}
