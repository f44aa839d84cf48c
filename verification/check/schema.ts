// A check is data: what runs, and one key for each judge. `npx vitest run verify/suite.test -u` publishes this as JSON schema.
import { z } from 'zod';
import { oneOrMore } from '../core/options.js';
import { JUDGES } from './judges/index.js';
import { runSchema, type RunSpec } from './run-schema.js';

type SpecOf<Key extends keyof typeof JUDGES> = z.infer<(typeof JUDGES)[Key]['options']>;

export type CheckSpec = RunSpec & { [Key in keyof typeof JUDGES]?: SpecOf<Key> | SpecOf<Key>[] };

export const checkSchema = runSchema.extend(
  Object.fromEntries(
    Object.entries(JUDGES).map(([key, { options }]) => [
      key,
      oneOrMore(options.meta({ id: key, description: options.description })).optional(),
    ]),
  ),
) as z.ZodType as z.ZodType<CheckSpec>;
