// A case of the benchmark. Only the errors decide whether a draw is kept: the diagnosis has no say.
import { type Bug, BUGS, type Cause, CAUSES } from './bugs.js';
import { type Drawn, drawProblem } from './draw.js';
import { Diverged } from './linear.js';
import { randomOf } from './random.js';
import { solve, type Solved } from './solve.js';

export interface Case {
  cause: Cause;
  kind: string;
  drawn: Drawn;
  bug: Bug;
  levels: Solved[];
  /** Of the slowest unknown, between the two finest meshes. */
  order: number;
  /** How many solved problems were put aside before this one. */
  redrawn: number;
}

/** A right solver reaches the first between each two meshes, and a bug keeps the finest two under the second. */
const [RIGHT_ORDER, BROKEN_ORDER] = [1.85, 1.5];
/** A field that has blown up needs no diagnosis. This is the most that its error may grow on one refinement. */
const LOWEST_ORDER = -8;
/** A pure Neumann problem has no solution once a bug unbalances its data, and no offset to get wrong. */
const FOR_PURE_NEUMANN: Cause[] = ['none', 'solver'];

/** Every fifth solver is right, and the bugs take turns among the others. */
export const causeOf = (index: number): Cause =>
  index % 5 === 0 ? 'none' : CAUSES[1 + ((index - Math.ceil(index / 5)) % 9)];

function ladderOf(drawn: Drawn, bug: Bug): { levels: Solved[]; orders: number[] } {
  const { ladder } = drawn;
  try {
    const levels = ladder.map((n) => solve(drawn, bug, n));
    const orders = [1, 2].map((k) =>
      Math.min(
        ...levels[k].errors.map(
          (error, unknown) => Math.log(levels[k - 1].errors[unknown] / error) / Math.log(ladder[k] / ladder[k - 1]),
        ),
      ),
    );
    return { levels, orders };
  } catch (error) {
    if (error instanceof Diverged) return { levels: [], orders: [NaN, NaN] };
    throw error;
  }
}

/** The kind of bug is drawn first, so that those which are hard to plant are no rarer. */
export function drawCase(seed: number, index: number): Case {
  const random = randomOf(Math.imul(seed, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b));
  const cause = causeOf(index);
  const kind = random.pick(...Object.keys(BUGS[cause]));
  const converges = (orders: number[]): boolean => orders.every((order) => order > RIGHT_ORDER);
  for (let redrawn = 0; redrawn < 100;) {
    const problem = drawProblem(random);
    const bug = (!problem.isPureNeumann || FOR_PURE_NEUMANN.includes(cause)) && BUGS[cause][kind](problem, random);
    if (!bug) continue;
    const drawn = { ...problem, ladder: bug.ladder ?? problem.ladder };
    const { levels, orders } = ladderOf(drawn, bug);
    const order = orders[1];
    const isKept =
      cause === 'none'
        ? converges(orders)
        : order < BROKEN_ORDER && order > LOWEST_ORDER && converges(ladderOf(drawn, {}).orders);
    if (isKept) return { cause, kind, drawn, bug, levels, order, redrawn };
    redrawn++;
  }
  throw new Error(`No problem shows "${kind}".`);
}
