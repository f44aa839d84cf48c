// The keys of a suite. schemas/suite.schema.json is generated from this: `npx vitest run suite/load.test -u`.
import { z } from 'zod';

export const DEFAULTS = { timeout: 600, setupTimeout: 3600, runs: 50 };
const MAX_RUNS = 10_000;

const name = z.string().min(1);
const nonNegative = z.number().nonnegative();
const seconds = z
  .number()
  .positive()
  .max(14 * 86_400);
const oneOrMore = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item).min(1)]);

const unquoted = 'a {parameter} needs quotes in YAML, as in "{steps}"';
const word = z.union([
  z.string({ error: ({ input }) => (input?.constructor === Object ? unquoted : undefined) }),
  z.number(),
  z.boolean(),
]);
const command = z
  .array(word, {
    error: ({ input }) =>
      typeof input === 'string' ? 'must be a list of words, such as [python3, solver.py]; no shell is used' : undefined,
  })
  .min(1);

const range = z.strictObject({
  min: z.number(),
  max: z.number(),
  scale: z.enum(['linear', 'log']).optional(),
  integer: z.boolean().optional(),
});

const stepColumn = {
  against: name.describe('The column of steps, or of counts such as N, steps or cells.'),
  againstIs: z.enum(['size', 'count']).optional().describe('Settles how that column is read.'),
  dimension: z.int().min(1).max(10).optional().describe('A count N stands for the step N^(-1/dimension).'),
};

const order = z.strictObject({
  of: name.describe('The column of errors.'),
  ...stepColumn,
  expect: z.number().optional().describe('Needed unless exponential is true.'),
  tolerance: nonNegative.optional().describe('In orders. The default is a tenth of expect.'),
  floor: nonNegative.optional().describe('Errors under it are round-off, and left out. The default is 1e-13.'),
  atLeast: z.boolean().optional().describe('A higher order passes too.'),
  differences: z.boolean().optional().describe('The column holds values, and their differences are judged.'),
  exponential: z.boolean().optional().describe('The errors fall geometrically in a degree. It takes no expect.'),
});

const gci = z.strictObject({
  of: name.describe('The column of values.'),
  ...stepColumn,
  atMost: nonNegative.optional().describe('The largest index, as a fraction of the finest value.'),
});

const tolerance = z.union([nonNegative, z.record(z.string(), nonNegative)]);
const golden = z.strictObject({
  file: name.describe('Relative to the suite.'),
  rtol: tolerance
    .optional()
    .describe('One number, or one for each column, with "*" for the rest. The default is 1e-8.'),
  atol: tolerance.optional(),
  kind: z
    .enum(['baseline', 'reference'])
    .optional()
    .describe('`golden update` rewrites a baseline, never a reference.'),
  ignore: z.array(name).optional().describe('Columns that are neither compared nor stored, such as run times.'),
  allowNan: z.array(name).optional().describe('Columns that may hold NaN or infinity where the file does.'),
  key: z
    .union([name, z.array(name).min(1)])
    .optional()
    .describe('Matches rows by these columns, in any order.'),
  interpolate: name.optional().describe('Interpolates the result linearly in this column, to the golden rows.'),
  fill: z.array(z.number()).optional().describe('Values that mark missing data, and take no part in upTo or norm.'),
  upTo: z
    .record(name, z.enum(['sign', 'constant']))
    .optional()
    .describe('By column, one sign or one constant that may differ.'),
  norm: z.enum(['max', 'l2']).optional().describe('Applies the tolerances to the norm of each column.'),
});

const field = z.strictObject({
  name: name.optional().describe('The field in the result. With pde, the default is its first unknown.'),
  exact: oneOrMore(z.union([name, z.number()]))
    .optional()
    .describe('A formula, or one for each component.'),
  pde: name
    .optional()
    .describe('With define, in place of exact: the left side of the equation. A failed order is then diagnosed.'),
  define: z
    .union([z.record(name, oneOrMore(z.union([name, z.number()]))), z.array(name).min(1)])
    .optional()
    .describe('The exact solution and the coefficients, by name, or as a list of name=formula.'),
  at: z.enum(['points', 'cells']).optional().describe('Where the values are, if the file has both or does not say.'),
  upTo: z.literal('constant').optional().describe('Takes the mean error out, as for a pressure.'),
  grid: name.optional().describe('The axes of an array in its order, such as "y=0:1,x=0:1".'),
  time: z.union([z.number(), name]).optional().describe('Which time of a series, or the time of a single field.'),
});

const check = z.strictObject({
  id: z
    .string()
    .max(200)
    .regex(/^[^\s,/\p{Cc}-]([^,/\p{Cc}]*[^\s,/\p{Cc}])?$/u, 'must not be empty, start with "-", or hold "/" or ","'),
  title: z.string().optional(),
  command: command.optional().describe('Run without a shell in the folder of the suite. {out} is a fresh folder.'),
  cwd: name.optional().describe('Where the command runs. The default is {suite}, the folder of the suite.'),
  env: z
    .record(z.string().regex(/^[^=]+$/), word)
    .optional()
    .describe('What the environment of the command gains.'),
  templates: z
    .record(name, name)
    .optional()
    .describe('TARGET: SOURCE. Copies a file or a folder before each run, and fills in {name} for each parameter.'),
  case: name.optional().describe('A case file for the built-in solver. The parameters are its key paths.'),
  result: name
    .optional()
    .describe(
      'The file that the command writes, in any format that is read. The default is standard output. With *, the one file that matches.',
    ),
  extract: z
    .record(
      name,
      z.string().refine((pattern) => pattern.split('{}').length === 2, 'must hold {} once, where the number stands'),
    )
    .optional()
    .describe('NAME: PATTERN. Takes a column from a log. The pattern is literal text, in which {} is the number.'),
  table: z.int().min(1).optional().describe('Which of several tables in the result, counted from 1.'),
  rows: z.enum(['all', 'last']).optional().describe('Which rows of each run are judged. The default is all.'),
  timeout: seconds.optional().describe(`Seconds for each run. The default is ${DEFAULTS.timeout}.`),
  set: z.record(name, z.unknown()).optional().describe('Parameters that are the same in every run.'),
  sweep: z.record(name, z.array(z.unknown()).min(1).max(MAX_RUNS)).optional().describe('Lists that advance together.'),
  forall: z.record(name, range).optional().describe('Ranges from which parameters are drawn at random.'),
  runs: z
    .int()
    .min(1)
    .max(MAX_RUNS)
    .optional()
    .describe(`The number of random cases. The default is ${DEFAULTS.runs}.`),
  field: field
    .optional()
    .describe('Measures a field against a formula, and gives errorL2, errorH1, errorNodal, errorMax, worstAt and h.'),
  order: oneOrMore(order).optional(),
  gci: oneOrMore(gci).optional(),
  bound: oneOrMore(name).optional().describe('An inequality between formulas, which must hold on every row.'),
  golden: golden.optional(),
  cost: nonNegative
    .optional()
    .describe('Rough seconds for the whole check, to balance shards. The default is one for each run.'),
});

export const suiteSchema = z
  .strictObject({
    $schema: z.string().optional(),
    setup: command.optional().describe('Runs once, before any check.'),
    setupTimeout: seconds.optional().describe(`Seconds. The default is ${DEFAULTS.setupTimeout}.`),
    checks: z.array(check).min(1).max(5000),
  })
  .meta({ title: 'nudgecheck suite' });

export type CheckSpec = z.infer<typeof check>;
export type OrderSpec = z.infer<typeof order>;
export type GciSpec = z.infer<typeof gci>;
export type Range = z.infer<typeof range>;

/** Refuses the suite, pointing at a key of the check being read. */
export type Refuse = (path: PropertyKey[], cause: string) => never;
