import type { News } from '../../solver/flow/news.js';
import { LEAST_ITERATED } from '../../solver/flow/saddle-point.js';
import type { Measurements } from '../../verification/core/check.js';
import type { Case } from '../../verification/nudging/case/case.js';
import { readGmsh } from '../../verification/formats/gmsh/read.js';
import { seamsOf } from '../../verification/formats/gmsh/seams.js';
import { brief } from '../../verification/core/format-number.js';

/** An adaptive χ that breaks (1.5) still gives a solution, but one of which Theorem 3.2 says nothing. */
export function warnOfCoarseCells(label: string, { largestChi, chiLimit, H, neededH }: Measurements): void {
  if (neededH === undefined) return;
  console.error(
    `${label}: the adaptive χ reached ${brief(largestChi)}, but condition (1.5) admits only χ < ${brief(chiLimit)} on these ` +
      `observation cells, so Theorem 3.2 does not cover this run. Cells of diameter H < ${brief(neededH)} would do; ` +
      `H is now ${brief(H)}. Refine nudging.cells, and the mesh with it, or set nudging.cells=full.`,
  );
}

/** Marching may stop at `time.end` before it is steady, and that state must not be taken for a steady one. */
export function warnIfUnsteady(label: string, { time }: Case, { steadyChange }: Measurements): void {
  if (!time?.steadyTolerance || steadyChange < time.steadyTolerance) return;
  console.error(
    `${label}: the flow is not steady at time.end = ${time.end}: it still changes by a relative ${brief(steadyChange, 2)} per unit time. ` +
      'Raise time.end, or use scheme steady.',
  );
}

/** Said at once, since the run may be long, or may fail for this cause. */
export function warnOfInstability(
  label: string,
  { element, scheme, mesh, time: span, twin, cavity }: Case,
  { flow, step, time, ripple }: Extract<News, { kind: 'unstable' }>,
): void {
  const spinUp = Math.round(((span?.spinUp ?? 0) * (span?.steps ?? 0)) / (span?.end ?? 1));
  const where = step > 0 ? `step ${step}` : `step ${step + spinUp} of the spin-up`;
  const ways = [
    'a shorter time step',
    ...(scheme === 'cnle' ? ['the scheme bdf2, which damps such oscillations'] : []),
    ...(element === 'taylor-hood' && !('cube' in mesh) ? ['in 2D the element scott-vogelius'] : []),
  ];
  console.error(
    `${label}: the ${twin || cavity ? flow : 'run'} is unstable at ${where}, t = ${brief(time)}. The velocity oscillates from step to step ` +
      `by ${brief(100 * ripple, 2)}% of its size, and the extrapolated convection feeds that, not the data. The results cannot be trusted. ` +
      `Try ${ways.join(', or ')}.`,
  );
}

/** A slit may be meant, so it is not refused. A seam whose nodes were never merged looks just the same. */
export function warnOfSlits(cases: Case[]): void {
  for (const path of new Set(cases.flatMap(({ mesh }) => ('gmsh' in mesh ? mesh.gmsh : [])))) {
    const { doubled } = seamsOf(readGmsh(path));
    if (doubled)
      console.error(
        `${path}: its nodes are doubled near ${doubled}, so the flow has a wall there. ` +
          'If no slit is meant, merge the nodes (Coherence Mesh).',
      );
  }
}

/** The pressure balances χ I_H(v − u), whose rounding is about ε·χ·‖v‖. An LU leaves one rounding in v, and the iteration some fifty. */
export function warnOfRounding(
  label: string,
  { nudging, linearSolver, element, mesh }: Case,
  { chi, energy, dofs }: Measurements,
): void {
  const used = nudging.chi === 'adaptive' ? chi : nudging.chi;
  const mayIterate = linearSolver
    ? linearSolver === 'iterative'
    : element === 'taylor-hood' && !('square' in mesh) && dofs >= LEAST_ITERATED;
  const rounding = (mayIterate ? 50 : 1) * Number.EPSILON * used * Math.sqrt(2 * energy);
  if (used < 1e6 || rounding < 1e-6 * Math.sqrt(energy)) return;
  console.error(
    `${label}: at χ = ${brief(used, 2)}, rounding may have spoilt the pressure, by about ${brief(rounding, 1)}. Give a smaller χ.`,
  );
}
