// Whether a twin's truth is the flow of the case's formulas. The bounds speak of the twin alone.
import { normH1, normL2, rootOfSquares, velocityErrors } from '../../../solver/fem/norms.js';
import type { Snapshot } from '../../../solver/flow/problem.js';
import { compileBatch, COORDINATES, differentiate } from '../../../solver/formula/index.js';
import type { CaseProblem } from '../case/problem.js';
import { brief } from '../../core/format-number.js';

/** The largest over the levels that were looked at. */
export interface TruthError {
  errorL2: number;
  /** ‖u − uʰ‖ and ‖∇(u − uʰ)‖ as shares of the largest ‖uʰ‖ and ‖∇uʰ‖. */
  relativeL2: number;
  relativeH1: number;
  /** By what share ‖∇u‖ changes under a much finer quadrature. */
  gradientDoubt: number;
  resolved: boolean;
  statement: string;
}

const LEVELS = 16;
/** Past these, N of the twin says little about N of the flow. */
const LIMITS = { relativeL2: 0.1, relativeH1: 0.3, gradientDoubt: 0.05 };

export function truthWatcher({ problem, formulas }: CaseProblem): {
  watch(snapshot: Snapshot): void;
  result(): TruthError;
} {
  const { space, time } = problem;
  const gradient = compileBatch(
    formulas.velocity.flatMap((u) => COORDINATES.slice(0, space.dim).map((axis) => differentiate(u, axis))),
    {},
  );
  const most = { errorL2: 0, errorH1: 0, size: 0, steepness: 0, change: 0 };
  const stride = Math.ceil((time?.steps ?? 1) / LEVELS);
  return {
    watch({ step, time: t, truth }) {
      if (!truth || (step % stride !== 0 && step !== time?.steps)) return;
      const components = space.components(truth);
      const [rough, fine] = [5, 15].map((degree) =>
        rootOfSquares(space, degree, (points) => gradient({ ...points.coordinates(), t })),
      );
      const now = {
        ...velocityErrors(space, truth, formulas.velocity, t),
        size: normL2(space, components),
        steepness: normH1(space, components),
        change: Math.abs(fine - rough),
      };
      for (const key of Object.keys(most) as (keyof typeof most)[]) most[key] = Math.max(most[key], now[key]);
    },
    result() {
      // A truth at rest has no scale, and is resolved by any mesh.
      const share = (part: number, whole: number): number =>
        formulas.velocity.every(({ value }) => value === 0) || part === 0 ? 0 : part / whole;
      const steepness = Math.max(most.steepness, (1e-6 * most.size) / space.geometry.volume ** (1 / space.dim));
      const found = {
        relativeL2: share(most.errorL2, most.size),
        relativeH1: share(most.errorH1, steepness),
        gradientDoubt: share(most.change, steepness),
      };
      const resolved = (Object.keys(LIMITS) as (keyof typeof LIMITS)[]).every((key) => found[key] <= LIMITS[key]);
      const sizes = `‖u − uʰ‖ is ${brief(most.errorL2, 3)}, or ${brief(100 * found.relativeL2, 2)}% of the flow, and its gradient is off by ${brief(100 * found.relativeH1, 2)}%`;
      const doubt = found.gradientDoubt > LIMITS.gradientDoubt ? ' ‖∇u‖ itself changes with the quadrature.' : '';
      const statement = `The bounds concern the twin, whose truth uʰ is computed on this mesh: ${sizes}.${doubt} A run that is no twin has an error of that size too, which no bound here covers.`;
      return { errorL2: most.errorL2, ...found, resolved, statement };
    },
  };
}
