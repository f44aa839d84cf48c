// A3: ‖R(u) − R(v)‖ ≤ q₀‖u − v‖. R acts point by point, so q₀ is the supremum of ‖∂R/∂u‖.
import { VELOCITY_NAMES, type OmittedTerm } from '../../../solver/flow/omitted.js';
import type { Problem } from '../../../solver/flow/problem.js';
import { compileBatch, constant, COORDINATES } from '../../../solver/formula/index.js';
import { range } from '../../../solver/linalg/vector.js';
import { brief } from '../../core/format-number.js';
import { spectralNorm } from './spectral-norm.js';
import { supremumOfNorm } from './supremum.js';

export interface Lipschitz {
  /** Absent when A3 is not certified. */
  q0?: number;
  evidence: string;
}

type Flow = Pick<Problem, 'space' | 'omitted' | 'boundary' | 'initial' | 'time' | 'scheme'>;

const SAMPLES = 1024;
const INSTANTS = 8;
/** A stated q₀ may fall short of a sample by this share, as a rounded figure does. */
export const STATED_ROUNDING = 1e-6;

/** The largest ‖∂R/∂u‖ or difference quotient of R at nodes of the mesh, up to the flow's largest speed. */
function steepestSample({ space, boundary, initial }: Flow, term: OmittedTerm, end: number): number {
  const { dim, nodes } = space;
  const times = range(INSTANTS + 1).map((k) => (end * k) / INSTANTS);
  let speed = 0;
  for (const field of [...times.map((t) => boundary(t)), ...(initial ? [initial] : [])]) {
    const components = space.components(field);
    for (let i = 0; i < nodes.count; i++) speed = Math.max(speed, Math.hypot(...components.map((own) => own[i])) || 0);
  }
  // Multiples of irrational numbers fill a box evenly. Cubing the radius brings samples close to u = 0 as well.
  const spread = (k: number, prime: number): number => ((k + 1) * Math.sqrt(prime)) % 1;
  const velocities = range(SAMPLES).map((k) => {
    const direction = [2, 3, 5].slice(0, dim).map((prime) => spread(k, prime) - 0.5);
    return direction.map((share) => (share * speed * spread(k, 7) ** 3) / Math.hypot(...direction));
  });
  const over = (value: (k: number) => number): Float64Array => Float64Array.from(range(SAMPLES), value);
  const node = (k: number): number => Math.floor(spread(k, 11) * nodes.count);
  const places = Object.fromEntries(space.coordinates.map((x, axis) => [COORDINATES[axis], over((k) => x[node(k)])]));
  const evaluate = compileBatch([...term.formulas, ...term.jacobian.map(({ formula }) => formula)], places);
  const valuesAt = (t: number, sign: number): Float64Array[] => {
    const named = range(dim).map((axis) => [VELOCITY_NAMES[axis], over((k) => sign * velocities[k][axis])]);
    return evaluate({ ...Object.fromEntries(named), t }).map((values) => values.slice());
  };

  let steepest = 0;
  for (const t of new Set(times)) {
    const [here, opposite] = [valuesAt(t, 1), valuesAt(t, -1)];
    for (let k = 0; k < SAMPLES; k++) {
      const jacobian = new Array<number>(dim * dim).fill(0);
      term.jacobian.forEach(({ row, column }, entry) => (jacobian[row * dim + column] = here[dim + entry][k]));
      // A chord sees a jump, as that of sign(u), which no derivative shows. Its rounding is taken off.
      const rises = range(dim).map(
        (axis) => Math.abs(here[axis][k] - opposite[axis][k]) - 1e-14 * Math.abs(here[axis][k]),
      );
      const chord = Math.hypot(...rises.map((rise) => Math.max(0, rise))) / (2 * Math.hypot(...velocities[k]));
      steepest = Math.max(steepest, spectralNorm(jacobian) || 0, chord || 0);
    }
  }
  return steepest;
}

/** Derives q₀ when R is linear in u. Otherwise it takes the stated one, unless a sample contradicts it. */
export function lipschitzOf(flow: Flow, stated?: number): Lipschitz {
  if (!flow.omitted) return { q0: 0, evidence: 'The model omits nothing.' };
  const { term } = flow.omitted;
  const { dim, mesh } = flow.space;
  const end = flow.scheme === 'steady' ? 0 : (flow.time?.end ?? 0);
  const matrix = range(dim * dim).map(() => constant(0));
  for (const { row, column, formula } of term.jacobian) matrix[row * dim + column] = formula;
  const { lower, upper } = term.isAffine
    ? supremumOfNorm(matrix, mesh, end)
    : { lower: stated === undefined ? 0 : steepestSample(flow, term, end), upper: Infinity };

  if (stated !== undefined && lower > (1 + STATED_ROUNDING) * stated)
    return { evidence: `omitted.lipschitz is ${stated}, but R has the slope ${brief(lower, 7)} at a sampled point.` };
  if (upper < Infinity) {
    const q0 = Math.max(upper, stated ?? 0);
    const evidence = `q₀ = ${brief(q0)}: R is linear in u, and interval arithmetic gives ‖∂R/∂u‖ ≤ ${brief(upper)} everywhere.`;
    return { q0, evidence };
  }
  if (stated !== undefined) {
    const evidence = `q₀ = ${brief(stated)} is stated, not derived. The steepest sample, at the speeds of this flow, is ${brief(lower)}.`;
    return { q0: stated, evidence };
  }
  const cause = term.isAffine ? 'No finite bound of ∂R/∂u was found' : 'R is not linear in u';
  return { evidence: `${cause}, so q₀ cannot be derived. State it as omitted.lipschitz.` };
}
