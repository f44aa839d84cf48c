// The two halves of A4: (1.4) bounds χ from below, and (1.5) from above.
import { brief } from '../../core/format-number.js';
import type { Resolution } from './resolution.js';

/** N in |(e·∇v, e)| ≤ (ν/2)‖∇e‖² + N‖e‖², from Lemma 2.1 and Young's inequality. */
export const convectionRate = (dim: 2 | 3, viscosity: number, gradient: number): number =>
  dim === 2 ? gradient ** 2 / viscosity : ((2048 / 19683) * gradient ** 4) / viscosity ** 3;

/** (1.5) holds for χ under this. It is infinite for full observation. */
export const chiCeiling = (viscosity: number, { c1h }: Resolution): number => viscosity / (2 * c1h ** 2);

/** (1.5) holds at this χ for cells of the present shapes whose diameter is under this. */
export const diameterCeiling = (viscosity: number, { c1 }: Resolution, chi: number): number =>
  Math.sqrt(viscosity / (2 * chi)) / c1;

/** The least n for which (1.5) holds at this χ on `{"square": n}` or `{"cube": n}`, where C₁H = 1/(nπ). */
export const leastDivisions = (viscosity: number, chi: number): number =>
  Math.floor(Math.sqrt((2 * chi) / viscosity) / Math.PI) + 1;

export function cellsThatWouldDo(viscosity: number, resolution: Resolution, chi: number): string {
  return (
    `χ = ${brief(chi)} fits when H < ${brief(diameterCeiling(viscosity, resolution, chi))} on cells of these shapes, where H is now ` +
    `${brief(resolution.diameter)}. On the unit square or cube, n = ${leastDivisions(viscosity, chi)} for both mesh and cells would do; ` +
    'so would "full" observation.'
  );
}
