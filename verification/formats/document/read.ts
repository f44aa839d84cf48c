// Reads JSON or YAML, and validates it against a zod schema with messages that name the file, the line and the key.
import type { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { lineOf, parseData, type KeyPath } from './syntax.js';
import { nearest } from '../../core/nearest.js';
import { readText } from '../files/text.js';

export type { KeyPath };
type Issue = z.core.$ZodIssue;

const MAX_BYTES = 2 ** 20;
const MAX_PROBLEMS = 3;

/** Data that knows where it came from. */
export interface Document {
  data: unknown;
  /** Where a key was given, such as `case.json:7`. */
  locate(path: KeyPath): string;
}

export function readDocument(path: string, maxBytes = MAX_BYTES): Document {
  const text = readText(path, { maxBytes });
  return { data: parseData(text, path), locate: (keys) => [path, lineOf(text, keys)].filter(Boolean).join(':') };
}

/** For faults that a schema cannot see: `file:line: key.path: cause`. */
export function documentError(document: Document, path: KeyPath, cause: string): InputError {
  const keys = path.map((key, k) => (typeof key === 'number' ? `[${key}]` : `${k > 0 ? '.' : ''}${String(key)}`));
  return new InputError([document.locate(path), keys.join(''), cause].filter(Boolean).join(': '));
}

/** `refuse` words the first problem in place of the document. */
export function validate<T>(
  document: Document,
  schema: z.ZodType<T>,
  refuse?: (path: PropertyKey[], cause: string) => never,
): T {
  const result = schema.safeParse(document.data, { error: wording, jitless: true });
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(likeliestReading);
  // A misspelt key also shows as a missing one, which would only distract.
  const unknown = issues.filter((issue) => issue.code === 'unrecognized_keys');
  const messages = (unknown.length > 0 ? unknown : issues).slice(0, MAX_PROBLEMS).map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    return refuse?.(path, issue.message) ?? documentError(document, path, issue.message).message;
  });
  throw new InputError(messages.join('\n'));
}

const KINDS: Record<string, string | undefined> = {
  object: 'a set of keys',
  record: 'a set of keys',
  array: 'a list',
  tuple: 'a list',
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
};

function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a set of keys';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** Plain words for zod's issues. A message set in the schema comes first, and zod's own comes last. */
function wording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  const actual = `, but is ${shown(issue.input)}`;
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = Object.keys((issue.inst as z.ZodObject).shape).filter((key) => key !== '$schema');
      const meant = nearest(issue.keys[0].slice(0, 60), known);
      const advice = meant ? `did you mean "${meant}"?` : `the keys here are ${known.join(', ')}`;
      return `unknown key ${shown(issue.keys[0])}; ${advice}`;
    }
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}${actual}`;
    case 'invalid_value':
      return `must be ${issue.values.map(shown).join(' or ')}${actual}`;
    case 'too_small':
      if (typeof issue.input !== 'number') return issue.minimum === 1 ? 'must not be empty' : undefined;
      return `must be ${issue.inclusive ? 'at least' : 'greater than'} ${issue.minimum}${actual}`;
    case 'too_big':
      if (typeof issue.input !== 'number') return undefined;
      return `must be ${issue.inclusive ? 'within the limit of' : 'less than'} ${issue.maximum}${actual}`;
    default:
      return undefined;
  }
}

/** Of the forms that a union allows, reports on the one that the user most likely meant. */
function likeliestReading(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [issue];
  const isOtherKind = ([first]: Issue[]): boolean =>
    first.path.length === 0 && (first.code === 'invalid_type' || first.code === 'invalid_value');
  const [best] = issue.errors.filter((form) => !isOtherKind(form)).sort((a, b) => a.length - b.length);
  if (best) return best.flatMap((inner) => likeliestReading({ ...inner, path: [...issue.path, ...inner.path] }));
  const parts = issue.errors.map(([first]) => /^must be (.*?)(, but is .*)$/.exec(first.message));
  if (parts.includes(null)) return [{ ...issue, message: issue.errors[0][0].message }];
  return [{ ...issue, message: `must be ${parts.map((part) => part?.[1]).join(' or ')}${parts[0]?.[2]}` }];
}
