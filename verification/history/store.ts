// The store is a folder with one file for each run, named after its content and never changed. So there is no index
// to lock, writers cannot collide, and two branches that both add runs merge without a conflict.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { writeAtomically } from '../formats/files/atomic.js';
import { demandsShape, refuseNewerFormat } from '../formats/results/file.js';
import { readText } from '../formats/files/text.js';
import { VERDICTS } from '../core/results.js';
import type { Quantity } from './quantities.js';
import { HISTORY_FORMAT_VERSION, type RunRecord } from './record.js';

const RUN_FILE = /^run-.*\.json$/;
const text = z.string();
// As in results.json, NaN and the infinities are stored as text.
const NON_FINITE: unknown[] = ['NaN', 'Infinity', '-Infinity'];
const spellNonFinite = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !isFinite(value) ? String(value) : value;

/** Decoding names such as ‖e‖ as UTF-8 would take longer than parsing the store. */
const inAscii = (json: string): string =>
  json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Every run repeats the same names. Keeping one copy of each spares the garbage collector most of its work. */
const NAMES = new Map<string, string>();

/** Checks quantities where they lie. A store holds a million of them, which zod would take seconds to copy. */
function reviveQuantities(quantities: unknown): boolean {
  if (!Array.isArray(quantities)) return false;
  return quantities.every((quantity) => {
    if (typeof quantity?.name !== 'string') return false;
    const name = NAMES.get(quantity.name);
    if (name === undefined) NAMES.set(quantity.name, quantity.name);
    else quantity.name = name;
    if (NON_FINITE.includes(quantity.value)) quantity.value = Number(quantity.value);
    if (NON_FINITE.includes(quantity.margin)) quantity.margin = Number(quantity.margin);
    if (typeof quantity.limit === 'string') quantity.limit = Number(quantity.limit);
    if (typeof quantity.target === 'string') quantity.target = Number(quantity.target);
    return typeof quantity.value === 'number' && typeof (quantity.margin ?? 0) === 'number';
  });
}

const schema: z.ZodType<RunRecord> = z.object({
  formatVersion: z.literal(HISTORY_FORMAT_VERSION),
  commit: z
    .object({ hash: text, subject: text.optional(), date: text.optional(), depth: z.int().optional() })
    .optional(),
  dirty: z.boolean().optional(),
  suite: text.optional(),
  full: z.boolean(),
  only: z.array(text).optional(),
  seed: z.number(),
  startedAt: text,
  skipped: z.object({ reason: text, details: text.optional() }).optional(),
  parts: z.array(
    z.object({
      id: text,
      verdict: z.enum(VERDICTS),
      seconds: z.number(),
      summary: text.optional(),
      readings: z.custom<Quantity[]>(reviveQuantities, 'each reading needs a name and a number'),
      ...demandsShape,
    }),
  ),
});

/** Adds a run, unless the store has this very run already. */
export function addRecord(store: string, { parts, ...head }: RunRecord): { path: string; added: boolean } {
  const lines = parts.map((part) => `\n    ${inAscii(JSON.stringify(part, spellNonFinite))}`);
  const content = JSON.stringify(head, null, 2).replace(/\n}$/, () => `,\n  "parts": [${lines.join(',')}\n  ]\n}\n`);
  const digest = createHash('sha256').update(content).digest('hex').slice(0, 12);
  const commit = head.commit?.hash.replace(/\W/g, '').slice(0, 10);
  const path = join(store, `run-${commit ? `${commit}-` : ''}${digest}.json`);
  const added = !existsSync(path);
  if (added) writeAtomically(path, content);
  return { path, added };
}

function readRecord(path: string): RunRecord {
  const refusal = (cause: string): InputError =>
    new InputError(`${path}: is not a recorded run (${cause}); restore the file, or delete it`);
  let data;
  try {
    data = JSON.parse(readText(path));
  } catch (error) {
    throw error instanceof SyntaxError ? refusal(error.message) : error;
  }
  refuseNewerFormat(data?.formatVersion, HISTORY_FORMAT_VERSION, path);
  const { data: record, error } = schema.safeParse(data);
  if (error) throw refusal(`${error.issues[0].path.join('.') || 'top level'}: ${error.issues[0].message}`);
  return record;
}

/** A store that does not exist yet is empty. Other files in it, such as a README, are left alone. */
export function readStore(store: string): RunRecord[] {
  let names: string[];
  try {
    names = existsSync(store) ? readdirSync(store) : [];
  } catch (error) {
    throw new InputError(`${store}: cannot be read as a history store (${(error as Error).message})`);
  }
  return names
    .filter((name) => RUN_FILE.test(name))
    .sort()
    .map((name) => readRecord(join(store, name)));
}
