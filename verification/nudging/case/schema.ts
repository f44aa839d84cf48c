// The keys of a case file, and their defaults. schemas/case.schema.json is generated from this:
// `npx vitest run case/load.test -u`.
// The build bundles this file with the parts of zod that it uses. `import { z }` would pull in all the rest.
import * as z from 'zod';
import { SCHEME_NAMES } from '../../../solver/flow/schemes.js';

export const MAX_STEPS = 1_000_000;

const positive = z.number().positive();
const nonNegative = z.number().nonnegative();
const count = (limit: number): z.ZodInt => z.int().min(1).max(limit);
const formula = z.union([z.string(), z.number()]).transform(String);
const field = z.array(formula);

const points = z.array(z.array(z.number()));
const condition = z.union([z.enum(['no-slip', 'outflow']), z.strictObject({ velocity: field })]);

const mesh = z.strictObject({
  square: count(256).optional().describe('The unit square, with this many squares along a side.'),
  cube: count(32).optional().describe('The unit cube, with this many cubes along a side.'),
  gmsh: z.string().min(1).optional().describe('A Gmsh file, relative to the case file.'),
  grading: nonNegative.lt(1).optional().describe('Crowds a square or a cube towards its walls.'),
});

export const caseSchema = z
  .strictObject({
    $schema: z.string().optional(),
    mesh: mesh.describe('One of square, cube and gmsh.'),
    element: z.enum(['scott-vogelius', 'taylor-hood']).optional(),
    scheme: z.enum(SCHEME_NAMES),
    /** Absent for a cavity, whose viscosity is the Prandtl number. */
    viscosity: positive.optional(),
    time: z
      .strictObject({
        end: positive,
        steps: count(MAX_STEPS).optional(),
        dt: positive.optional().describe('In place of steps. It must divide end.'),
        spinUp: nonNegative.optional().describe("A twin's truth starts from rest this long before t = 0."),
        steadyTolerance: nonNegative.optional().describe('A cavity stops at this relative change per unit time.'),
      })
      .optional(),
    truth: z
      .strictObject({ velocity: field, pressure: formula.prefault(0) })
      .optional()
      .describe('The exact solution, as formulas in x, y, z and t. The velocity must be divergence-free.'),
    boundary: z
      .record(z.string(), condition)
      .optional()
      .describe('A condition for each part of the boundary, or for "rest".'),
    forcing: field.optional().describe('f, where there is no truth. The default is 0.'),
    measure: z
      .strictObject({
        forces: z
          .array(z.union([z.string(), z.int()]).transform(String))
          .optional()
          .describe('Parts of the boundary.'),
        probes: points.max(1000).optional(),
        snapshots: count(MAX_STEPS).optional().describe('With run --out, write the fields after every so many steps.'),
      })
      .optional(),
    cavity: z.strictObject({ rayleigh: nonNegative, prandtl: positive }).optional(),
    initial: field.optional().describe('The starting velocity of the model. The default is the truth.'),
    omitted: z
      .strictObject({
        omega: z.number().optional(),
        term: field.optional(),
        lipschitz: nonNegative.optional(),
        viscosity: z.number().optional().describe("What the truth's viscosity has more than the model's."),
      })
      .optional()
      .describe('The term omega*R(u) that the truth has and the model lacks, in x, y, z, t, u1, u2 and u3.'),
    nudging: z
      .strictObject({
        chi: z.union([nonNegative, z.literal('adaptive')]).default(0),
        cells: z.union([mesh, z.literal('full')]).default('full'),
        sensors: z
          .union([points.min(1), z.string().min(1)])
          .optional()
          .describe('Points, or a table of x, y and z.'),
        data: z.string().min(1).optional().describe('A table of t, x, y, z, u1, u2 and u3, in place of a truth.'),
        holdOut: z.array(z.int().min(1)).optional().describe('Sensors, counted from 1, that are only measured.'),
        noise: z.strictObject({ sigma: nonNegative, seed: z.int().default(0) }).optional(),
        sample: z.enum(['midpoint', 'average']).default('midpoint'),
        alpha: positive.lt(1).default(0.5),
        interval: count(MAX_STEPS).default(1).describe('Steps in each interval of an adaptive chi.'),
      })
      .prefault({}),
    twin: z.boolean().optional().describe('Observe, and measure against, the discrete truth on the same mesh.'),
    pressurePenalty: nonNegative.default(0),
    linearSolver: z
      .enum(['direct', 'iterative'])
      .optional()
      .describe('By default, Taylor–Hood in 3D iterates from 8,000 unknowns on, and takes the LU if that stalls.'),
  })
  .meta({ title: 'nudgecheck case' });

/** A case file that fits the schema, with its fixed defaults filled in and its formulas as text. */
export type CaseFile = z.output<typeof caseSchema>;
