// results.json on disk. JSON has no NaN or infinity, so they are stored as the strings that JavaScript prints for them.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { RESULTS_FORMAT_VERSION, VERDICTS, type Results } from '../../core/results.js';
import { writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';

export const RESULTS_FILE = 'results.json';

// Objects are loose, so that a key added within a format version survives a read by older code.
const { looseObject: object, array } = z;
const text = z.string();
const number = z.union([z.number(), z.enum(['NaN', 'Infinity', '-Infinity']).transform(Number)]);
const verdict = z.enum(VERDICTS);
const axis = object({ label: text, scale: z.enum(['log', 'linear']) });

const plot = z.discriminatedUnion('kind', [
  object({
    kind: z.literal('lines'),
    title: text,
    x: axis,
    y: axis,
    y2: axis.optional(),
    series: array(object({ label: text, points: array(z.tuple([number, number])) })),
    bands: array(object({ label: text, from: number, to: number })).optional(),
  }),
  object({
    kind: z.literal('contours'),
    title: text,
    quantity: text,
    levels: array(number),
    panels: array(object({ label: text, lines: array(array(array(number))) })),
  }),
  object({
    kind: z.literal('map'),
    title: text,
    quantity: text,
    panels: array(
      object({
        label: text,
        axes: array(text),
        box: array(number),
        width: z.int(),
        height: z.int(),
        range: array(number),
        pixels: text,
        marks: array(z.tuple([number, number])),
        region: array(number).optional(),
      }),
    ),
  }),
]);

const measure = object({
  name: text,
  value: number,
  relation: z.enum(['<=', '>=', 'within']),
  limit: number,
  target: number.optional(),
  margin: number,
  holds: z.boolean(),
});

export const demandsShape = {
  settings: z.record(text, z.unknown()).optional(),
  golden: array(
    object({
      file: text,
      digest: text,
      updated: text.optional(),
      reason: text.optional(),
      values: z.record(text, number),
    }),
  ).optional(),
};

const part = object({
  id: text,
  title: text,
  verdict,
  summary: text,
  measures: array(measure),
  hypotheses: array(object({ name: text, holds: z.boolean(), evidence: text })).optional(),
  tables: array(
    object({ title: text, columns: array(text), rows: array(array(z.union([number, text, z.null()]))) }),
  ).optional(),
  plots: array(plot).optional(),
  values: z.record(text, number).optional(),
  details: text.optional(),
  warnings: array(text).optional(),
  hint: text.optional(),
  ...demandsShape,
  command: text,
  seconds: number,
});

const schema: z.ZodType<Results> = object({
  formatVersion: z.literal(RESULTS_FORMAT_VERSION),
  provenance: object({
    version: text,
    commit: text.optional(),
    dirty: z.boolean().optional(),
    suite: object({ path: text, digest: text }).optional(),
    set: array(text).optional(),
    seed: z.number(),
    full: z.boolean(),
    only: array(text).optional(),
    shard: object({ index: z.int().min(1), count: z.int().min(1).max(10_000), plan: array(text) }).optional(),
    startedAt: text,
    seconds: number,
    node: text,
    platform: text,
  }),
  verdict,
  incomplete: array(text).optional(),
  checks: array(object({ id: text, title: text, claim: text, verdict, command: text, parts: array(part) })),
});

/** Indented, but with each list of plain values on one line. */
export function formatJson(data: unknown): string {
  const json = JSON.stringify(
    data,
    (_, value) => (typeof value === 'number' && !isFinite(value) ? String(value) : value),
    2,
  );
  return `${json.replace(/\[\n[^[\]{}]*\n *\]/g, (list) => list.replace(/(,?)\n */g, (_, comma) => comma && ', '))}\n`;
}

export function writeResults(results: Results, folder: string): void {
  writeAtomically(join(folder, RESULTS_FILE), formatJson(results));
}

export function refuseNewerFormat(version: unknown, known: number, source: string): void {
  if (typeof version === 'number' && version > known)
    throw new InputError(
      `${source}: has format version ${version}, but this nudgecheck reads up to version ${known}; upgrade nudgecheck`,
    );
}

/** Reads a results file, or the one in a folder. */
export function readResults(fileOrFolder: string): Results {
  const isFolder = statSync(fileOrFolder, { throwIfNoEntry: false })?.isDirectory();
  const path = isFolder ? join(fileOrFolder, RESULTS_FILE) : fileOrFolder;
  const json = readText(path);
  let data;
  try {
    data = JSON.parse(json);
  } catch (error) {
    throw new InputError(`${path}: is not valid JSON (${(error as Error).message})`);
  }
  refuseNewerFormat(data?.formatVersion, RESULTS_FORMAT_VERSION, path);
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const [{ path: keys, message }] = parsed.error.issues;
  throw new InputError(`${path}: is not a results file of nudgecheck (${keys.join('.') || 'top level'}: ${message})`);
}
