// The two approximate inverses that a linear system can iterate with: an LU, and a cycle of multigrid and GMRES.
import { SolveError } from '../errors.js';
import type { Iteration } from './iterative/iteration.js';
import type { Layout, Term } from './layout.js';
import { leastStorage, SparseLu } from './lu.js';
import type { CellOperator } from './operator.js';
import { balanced, equilibrate, type Scaling } from './scaling.js';
import { multiplyEach, norm } from './vector.js';
import type { Workspace } from './workspace.js';

export interface Inverse extends Scaling {
  /** What it cost to make, in iterations. It is a count, not a time, so that results repeat exactly. */
  cost: number;
  /** Makes it serve the operator's next sum of terms. */
  reuse(terms: readonly Term[], reaction: number): void;
  /** z ≈ A⁻¹ r for a scaled r, which need not be met better than to `target`. Returns the iterations that it took. */
  solve(r: Float64Array, z: Float64Array, target: number): number;
}

/** `primary` is 1 for each free unknown that is no multiplier. */
export interface Operands {
  workspace: Workspace;
  layout: Layout;
  operator: CellOperator;
  primary: Float64Array;
}

function finite(scaling: Scaling): Scaling {
  if (!Number.isFinite(norm(scaling.rows))) throw new SolveError('the linear system holds a NaN or an infinity');
  return scaling;
}

export function factorised({ workspace, layout, operator, primary }: Operands): Inverse {
  const { cells, pattern, plan } = layout;
  workspace.top = operator.end;
  const entries = cells * pattern.width ** 2;
  workspace.expect(entries + leastStorage(plan));
  const [matrices, right, left] = [entries, pattern.size, pattern.size].map((count) => workspace.allocate(count));
  operator.condense(matrices);
  const scaling = finite(equilibrate(workspace, pattern, matrices, primary));
  const describe = (unknown: number): string => `the ${layout.fieldAt(layout.freePlaces[unknown]).name}`;
  const lu = new SparseLu(workspace, pattern, plan, matrices, describe);
  return {
    ...scaling,
    // Weights from a profile: products run from registers, while an iteration streams the factors from memory.
    cost: (lu.operations / 4 + 12 * lu.entries + 30 * entries) / (lu.entries + 2 * entries + 1),
    // Old factors are approximate anyway, and if they stall, exact ones replace them.
    reuse: () => lu.narrow(),
    solve(r, z) {
      workspace.numbers(right, pattern.size).set(r);
      lu.solve(right, left);
      multiplyEach(workspace.numbers(left, pattern.size), scaling.columns, z);
      return 1;
    },
  };
}

/** New coarse levels and a new scaling cost about so many iterations, by a profile. */
const COST_OF_LEVELS = 80;

export function iterated(
  { operator, primary }: Operands,
  iteration: Iteration,
  terms: readonly Term[],
  reaction: number,
): Inverse {
  const scaling = finite(balanced((side, others) => operator.squares(side, others), primary));
  iteration.set(terms, operator, reaction, scaling);
  return {
    ...scaling,
    cost: COST_OF_LEVELS,
    reuse: (next, itsReaction) => iteration.set(next, operator, itsReaction),
    solve: (r, z, target) => iteration.solve(r, z, target),
  };
}
