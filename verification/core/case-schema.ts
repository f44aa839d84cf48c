// The keys of a case file. schemas/case.schema.json is generated from this: `npx vitest run case.test -u`.
import { createRequire } from 'node:module';
import type * as Zod from 'zod';
import { SCHEME_NAMES } from '../../solver/flow/schemes.js';

export const MAX_STEPS = 1_000_000;

/** Loads zod, so it is called only when needed. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- CaseFile is inferred from it
export function caseSchema() {
  const z: typeof Zod = createRequire(import.meta.url)('zod');
  const positive = z.number().positive();
  const nonNegative = z.number().nonnegative();
  const count = (limit: number): Zod.ZodInt => z.int().min(1).max(limit);
  const formula = z.union([z.string(), z.number()]);
  const field = z.array(formula);

  const mesh = z.strictObject({
    square: count(256).optional().describe('The unit square, with this many squares along a side.'),
    cube: count(16).optional().describe('The unit cube, with this many cubes along a side.'),
    gmsh: z.string().min(1).optional().describe('A Gmsh file, relative to the case file.'),
    grading: nonNegative.lt(1).optional().describe('Crowds a square or a cube towards its walls.'),
  });

  return z
    .strictObject({
      $schema: z.string().optional(),
      mesh: mesh.describe('One of square, cube and gmsh.'),
      element: z.enum(['scott-vogelius', 'taylor-hood']).optional(),
      scheme: z.enum(SCHEME_NAMES),
      viscosity: positive.optional(),
      time: z
        .strictObject({
          end: positive,
          steps: count(MAX_STEPS).optional(),
          dt: positive.optional().describe('In place of steps. It must divide end.'),
          steadyTolerance: nonNegative.optional().describe('A cavity stops at this relative change per unit time.'),
        })
        .optional(),
      truth: z
        .strictObject({ velocity: field, pressure: formula.optional() })
        .optional()
        .describe('The exact solution, as formulas in x, y, z and t. The velocity must be divergence-free.'),
      cavity: z.strictObject({ rayleigh: nonNegative, prandtl: positive }).optional(),
      initial: field.optional().describe('The starting velocity of the model. The default is the truth.'),
      omitted: z
        .strictObject({ omega: z.number(), term: field, lipschitz: nonNegative.optional() })
        .optional()
        .describe('The term omega*R(u) that the truth has and the model lacks, in x, y, z, t, u1, u2 and u3.'),
      nudging: z
        .strictObject({
          chi: z.union([nonNegative, z.literal('adaptive')]).optional(),
          cells: z.union([mesh, z.literal('full')]).optional(),
          sample: z.enum(['midpoint', 'average']).optional(),
          alpha: positive.lt(1).optional(),
          interval: count(MAX_STEPS).optional().describe('Steps in each interval of an adaptive chi.'),
        })
        .optional(),
      twin: z.boolean().optional().describe('Observe, and measure against, the discrete truth on the same mesh.'),
      pressurePenalty: nonNegative.optional(),
    })
    .meta({ title: 'nudgecheck case' });
}

export type CaseFile = Zod.infer<ReturnType<typeof caseSchema>>;
