// The keys of a check that say what runs, how often, and how its result is read.
import { z } from 'zod';
import { admitsLess } from '../core/chains.js';
import { HARMLESS, type Laxity, name, nonNegative, oneOrMore, option, withTraits } from '../core/options.js';
import { measureOptions } from '../fields/options.js';

export const DEFAULTS = { timeout: 600, setupTimeout: 3600, runs: 50 };
export const MAX_RUNS = 10_000;

export const seconds = z
  .number()
  .positive()
  .max(14 * 86_400);

const unquoted = 'a {parameter} needs quotes in YAML, as in "{steps}"';
const word = z.union([
  z.string({ error: ({ input }) => (input?.constructor === Object ? unquoted : undefined) }),
  z.number(),
  z.boolean(),
]);
export const command = z
  .array(word, {
    error: ({ input }) =>
      typeof input === 'string' ? 'must be a list of words, such as [python3, solver.py]; no shell is used' : undefined,
  })
  .min(1);

const range = z.strictObject({
  min: withTraits(z.number(), { weaker: 'larger' }),
  max: withTraits(z.number(), { weaker: 'smaller' }),
  scale: withTraits(z.enum(['linear', 'log']).optional(), { otherwise: 'linear' }),
  integer: z.boolean().optional(),
});

/** What a user states about a result, where we cannot guess. */
export const readOptions = z.strictObject({
  extract: option(
    z.record(
      name,
      z.string().refine((pattern) => pattern.split('{}').length === 2, 'must hold {} once, where the number stands'),
    ),
    'Takes a column from a log. The pattern is literal text, in which {} is the number.',
    { value: 'name=pattern' },
  ),
  table: option(z.int().min(1), 'Which of several tables in the result, counted from 1.', { value: 'n' }),
  rows: option(z.enum(['all', 'last']), 'Which rows of each result are judged. The default is all.'),
});

const formulas = oneOrMore(z.union([name, z.number()]));

export const fieldOptions = z.strictObject({
  name: option(name, 'The field in the result. With an equation, the default is its first unknown.'),
  exact: option(formulas, "A formula in x, y, z and t, or one for each component, as in '[f1, f2]'.", {
    value: 'formula',
  }),
  pde: option(oneOrMore(name), "In place of exact: the left side of an equation, such as '-div(k*grad(u))'.", {
    value: 'formula',
  }),
  define: option(
    z.union([z.record(name, formulas), z.array(name).min(1)]),
    'The exact solution and the coefficients.',
    { value: 'name=formula' },
  ),
  axisymmetric: option(z.boolean(), 'In the equation, x is the radius and y runs along the axis.'),
  differences: option(z.boolean(), 'In place of exact: each level is measured against the next finer one.'),
  reference: option(name, 'In place of exact: a finer run, or a table.', { value: 'file' }),
  ...measureOptions.shape,
  // In a suite it may hold a {parameter}.
  time: option(z.union([z.number(), name]), measureOptions.shape.time.description ?? '', { value: 't' }),
});

const hypothesis = z.union([name, z.strictObject({ holds: name, name: name.optional() })]);
export const assumption = oneOrMore(hypothesis).meta({ id: 'assumption' });
const lists = z.record(name, z.array(z.unknown()).min(1).max(MAX_RUNS));

type Named<T> = Record<string, T>;

/** The lists advance together, so a level is one value of each. */
function dropsLevel(before: Named<unknown[]> = {}, after: Named<unknown[]> = {}): Laxity {
  const levels = (sweep: Named<unknown[]>): string[] => {
    const names = Object.keys(sweep).sort();
    return (sweep[names[0]] ?? []).map((_, k) => JSON.stringify(names.map((each) => [each, sweep[each][k]])));
  };
  const [old, now] = [levels(before), new Set(levels(after))];
  if (old.length > 0 && old.every((level) => now.has(level))) return undefined;
  return now.size < new Set(old).size ? 'weaker' : 'changed';
}

/** A new name is harmless, unless it takes over a word that the check used before, or serves no formula of it. */
function redefines(before: Named<unknown> = {}, after: Named<unknown> = {}, old: object, now: object): Laxity {
  const wordsOf = (keys: object): Set<string> => new Set(JSON.stringify(keys).match(/[\p{L}\d_]+/gu));
  const [known, used] = [wordsOf(old), wordsOf({ ...now, let: Object.values(after) })];
  const matters = (key: string): boolean => known.has(key) || !used.has(key);
  const differs = (key: string): boolean => `${before[key]}`.replace(/\s/g, '') !== `${after[key]}`.replace(/\s/g, '');
  return Object.keys({ ...before, ...after }).some((key) => matters(key) && differs(key)) ? 'changed' : undefined;
}

export const runSchema = z.strictObject({
  id: z
    .string()
    .max(200)
    .regex(/^[^\s,/\p{Cc}-]([^,/\p{Cc}]*[^\s,/\p{Cc}])?$/u, 'must not be empty, start with "-", or hold "/" or ","'),
  title: withTraits(z.string().optional(), HARMLESS),
  command: command.optional().describe('Run without a shell in the folder of the suite. {out} is a fresh folder.'),
  cwd: option(name, 'Where the command runs. The default is {suite}, the folder of the suite.', {
    otherwise: '{suite}',
  }),
  env: z
    .record(z.string().regex(/^[^=]+$/), word)
    .optional()
    .describe('What the environment of the command gains.'),
  templates: z
    .record(name, name)
    .optional()
    .describe('TARGET: SOURCE. Copies a file or a folder before each run, and fills in {name} for each parameter.'),
  case: name.optional().describe('A case file for the built-in solver. The parameters are its key paths.'),
  files: option(
    oneOrMore(name),
    'Results that exist already: a list with one for each run, or one name with a {parameter}.',
    { weaker: 'fewer' },
  ),
  result: name
    .optional()
    .describe(
      'The file that the command writes, in any format that is read. The default is standard output. With *, the one file that matches.',
    ),
  ...readOptions.shape,
  rows: option(
    z.enum(['all', 'last', 'history', 'twin']),
    'Which rows of each run are judged. For a case, history gives one for each time level, and twin the terms of Theorem 3.2.',
    {
      otherwise: 'all',
      weaker: (before, after) =>
        after === 'last' ? 'weaker' : before === 'last' && after === 'all' ? undefined : 'changed',
    },
  ),
  timeout: option(seconds, `Seconds for each run. The default is ${DEFAULTS.timeout}.`, {
    weaker: 'larger',
    otherwise: DEFAULTS.timeout,
  }),
  set: z.record(name, z.unknown()).optional().describe('Parameters that are the same in every run.'),
  grid: option(lists, 'Lists of which every combination runs.', { weaker: 'fewer' }),
  sweep: option(lists, 'Lists that advance together, at each point of any grid.', { weaker: dropsLevel }),
  forall: z.record(name, range).optional().describe('Ranges from which parameters are drawn at random.'),
  runs: option(z.int().min(1).max(MAX_RUNS), `The number of random cases. The default is ${DEFAULTS.runs}.`, {
    weaker: 'smaller',
    otherwise: DEFAULTS.runs,
  }),
  let: option(z.record(name, z.union([name, z.number()])), 'Named formulas, each of which may use the earlier ones.', {
    weaker: redefines,
  }),
  assume: option(assumption, 'Hypotheses. What does not meet them is not judged.', { weaker: admitsLess }),
  exists: option(oneOrMore(name), 'Unknown constants, each of which multiplies one side of a bound.', {
    weaker: 'more',
  }),
  refute: option(z.boolean(), 'The statement is expected to be false.'),
  along: option(z.enum(['run', 'sweep']), 'The rows along which first, last, prev and sum reach. The default is run.', {
    otherwise: 'run',
  }),
  show: option(
    z.array(name),
    'The columns of the table of runs, which diff and history follow. The default is all.',
    HARMLESS,
  ),
  field: fieldOptions
    .optional()
    .describe(
      'Measures a field against a formula, and gives errorL2, errorH1, errorL1, errorNodal, errorMax, worstAt and h.',
    ),
  cost: option(
    nonNegative,
    'Rough seconds for the whole check, to balance shards. The default is one for each run.',
    HARMLESS,
  ),
});

export type RunSpec = z.infer<typeof runSchema>;
export type FieldSpec = z.infer<typeof fieldOptions>;
export type HypothesisSpec = z.infer<typeof assumption>;
export type Range = z.infer<typeof range>;

/** Refuses a check, pointing at one of its keys. */
export type Refuse = (path: PropertyKey[], cause: string) => never;
