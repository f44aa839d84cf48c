// Which χ and H the theory admits on one run.
import { brief } from '../../core/format-number.js';
import { cellsThatWouldDo, chiCeiling, diameterCeiling } from '../constants/admissible.js';
import { growthRate, maxOver, omittedRate } from '../theorems/error-bounds.js';
import { finiteOrNull } from '../theorems/twin-evidence.js';
import type { Twin } from '../theorems/twin.js';

/** `null` stands for a limit that does not exist, or that cannot be known without q₀. */
export interface AdmittedRange {
  /** Whether A4 admits any χ on these cells. */
  exists: boolean;
  /** A4 holds, for some α, when chiMin < χ < chiMax. */
  chiMin: number | null;
  chiMax: number | null;
  /** From here on (1.4) holds with the case's own α. */
  chiMinAtAlpha: number | null;
  /** Cells of the present shapes admit this run's χ when H < maxH, and some χ when H < maxHForAnyChi. */
  maxH: number | null;
  maxHForAnyChi: number | null;
  statement: string;
}

export function admittedRange(twin: Twin): AdmittedRange {
  const { problem, resolution, alpha, levels } = twin;
  const { viscosity } = problem;
  const chi = maxOver(levels, (level) => level.chi);
  const floor = omittedRate(twin) + maxOver(levels, (level) => growthRate(twin, level));
  const atAlpha = floor / (1 - alpha / 2);
  const ceiling = chiCeiling(viscosity, resolution);
  const [maxH, maxHForAnyChi] = [chi, floor].map((own) => diameterCeiling(viscosity, resolution, own));

  function statement(): string {
    const capped = ceiling < Infinity;
    if (Number.isNaN(floor))
      return `Without q₀ no χ is certified. (1.5) alone admits ${capped ? `χ < ${brief(ceiling)}` : 'every χ'}.`;
    if (!(floor < ceiling))
      return `A4 admits no χ on these cells: (1.4) needs χ > ${brief(floor)}, and (1.5) needs χ < ${brief(ceiling)}. ${cellsThatWouldDo(viscosity, resolution, floor)}`;
    const range = capped ? `${brief(floor)} < χ < ${brief(ceiling)}` : `every χ > ${brief(floor)}`;
    const ofAlpha =
      atAlpha < ceiling ? `from ${brief(atAlpha)} with α = ${alpha}` : `but only with an α under ${alpha}`;
    if (!capped) return `A4 admits ${range} (${ofAlpha}). Full observation has no H to limit.`;
    const limits = [
      ...(maxH < Infinity ? [`χ = ${brief(chi)} fits when H < ${brief(maxH)}`] : []),
      maxHForAnyChi < Infinity ? `some χ fits when H < ${brief(maxHForAnyChi)}` : 'some χ fits for every H',
    ];
    return `A4 admits ${range} (${ofAlpha}). H is ${brief(resolution.diameter)}: ${limits.join(', and ')}.`;
  }

  return {
    exists: floor < ceiling,
    chiMin: finiteOrNull(floor),
    chiMax: finiteOrNull(ceiling),
    chiMinAtAlpha: finiteOrNull(atAlpha),
    maxH: finiteOrNull(maxH),
    maxHForAnyChi: finiteOrNull(maxHForAnyChi),
    statement: statement(),
  };
}
