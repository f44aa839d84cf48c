// A suite as written: checks with their claims, their parts and their forms under --full, and the plain checks that these come to.
import { z } from 'zod';
import { name } from '../core/options.js';
import { command, DEFAULTS, seconds } from './run-schema.js';
import { type CheckSpec, checkSchema } from './schema.js';

type Override = Partial<Omit<CheckSpec, 'id'>>;
type PartSpec = Override & { full?: Override };

export interface WrittenCheck extends CheckSpec {
  claim?: string;
  hint?: string;
  formula?: string;
  statements?: string[];
  full?: Override;
  parts?: Record<string, PartSpec>;
}

const keys = checkSchema as unknown as z.ZodObject;
const override = keys.omit({ id: true }).meta({ id: 'override' });
const full = override.optional().describe('Keys that change under --full.');

const writtenCheckSchema = keys.extend({
  claim: name.optional().describe('What the check shows, in words. The default is made from its judges.'),
  hint: name.optional().describe('What a failure usually means, where the judge has no hint of its own.'),
  formula: name.optional().describe('The claim in LaTeX, for the report.'),
  statements: z.array(name).optional().describe('What it tests, such as "Theorem 3.2".'),
  full,
  parts: z
    .record(z.string().regex(/^\w[\w.=+-]*$/), keys.omit({ id: true }).extend({ full }))
    .refine((parts) => Object.keys(parts).length > 0, 'names no part')
    .optional()
    .describe('Each part is judged by itself, as check/part, with the keys of the check and then its own.'),
}) as z.ZodType as z.ZodType<WrittenCheck>;

export const suiteSchema = z
  .strictObject({
    $schema: z.string().optional(),
    setup: command.optional().describe('Runs once, before any check.'),
    setupTimeout: seconds.optional().describe(`Seconds. The default is ${DEFAULTS.setupTimeout}.`),
    checks: z.array(writtenCheckSchema).min(1).max(5000),
  })
  .meta({ title: 'nudgecheck suite' });

/** One part, with or without --full. */
export interface Form {
  /** The index of its check. */
  check: number;
  name: string;
  /** Absent if it is the same either way. */
  full?: boolean;
  spec: CheckSpec;
  /** Where in the check a key of `spec` was written. */
  locate(path: PropertyKey[]): PropertyKey[];
}

type Keys = Record<string, unknown>;
type Layer = [place: PropertyKey[], keys: Keys | undefined];

const PARAMETERS = ['set', 'sweep', 'grid', 'forall', 'let'];
const NOT_INHERITED = ['claim', 'hint', 'formula', 'statements', 'full', 'parts'];

/** Parameters and `env` change name by name, and a parameter leaves the key that had it. Any other key is replaced. */
function overlaid(base: Keys, layer: Keys): Keys {
  const merged = Object.entries({ ...base, ...layer }).filter(([key]) => !NOT_INHERITED.includes(key));
  const movedFrom = (key: string, name: string): boolean =>
    key !== 'env' && PARAMETERS.some((other) => other !== key && Object.hasOwn(layer[other] ?? {}, name));
  return Object.fromEntries(
    merged.flatMap(([key, value]) => {
      if (!base[key] || ![...PARAMETERS, 'env'].includes(key)) return [[key, value]];
      const kept = Object.entries(base[key]).filter(([name]) => !movedFrom(key, name));
      const names = { ...Object.fromEntries(kept), ...(layer[key] as Keys) };
      const isEmptied = Object.keys(names).length === 0 && Object.keys(base[key]).length > 0;
      return isEmptied ? [] : [[key, names]];
    }),
  );
}

function formOf(layers: Layer[], partPlace: PropertyKey[]): Pick<Form, 'spec' | 'locate'> {
  const locate: Form['locate'] = (path) => {
    const [key, inner] = path as string[];
    const having = layers.filter(([, own]) => own?.[key] !== undefined);
    const exact = PARAMETERS.includes(key) && having.findLast(([, own]) => Object.hasOwn(own?.[key] ?? {}, inner));
    return [...((exact || having.at(-1))?.[0] ?? partPlace), ...path];
  };
  return { spec: layers.reduce<Keys>((spec, [, own]) => overlaid(spec, own ?? {}), {}) as CheckSpec, locate };
}

/** The keys apply in this order: the check's, its `full`, the part's, and the part's `full`. */
export function formsOf(written: WrittenCheck, check: number): Form[] {
  return Object.entries<PartSpec>(written.parts ?? { '': {} }).flatMap(([name, part]) => {
    const place = name ? ['parts', name] : [];
    const own: Layer = [place, name ? { title: name, ...part } : {}];
    const quick = { check, name, ...formOf([[[], { ...written }], own], place) };
    if (!written.full && !part.full) return [quick];
    const layers: Layer[] = [[[], { ...written }], [['full'], written.full], own, [[...place, 'full'], part.full]];
    return [
      { ...quick, full: false },
      { check, name, full: true, ...formOf(layers, place) },
    ];
  });
}
