// A case of the benchmark. Only the errors decide whether a draw is kept: the diagnosis has no say.
import { type Bug, BUGS, type Cause, CAUSES } from './bugs.js';
import { type Drawn, drawProblem } from './draw.js';
import { Diverged } from './linear.js';
import { type Random, randomOf } from './random.js';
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

/** Every fifth solver is right, and the causes take turns among the others. */
export function plantedIn(seed: number, index: number): { cause: Cause; kind: string; random: Random } {
  const random = randomOf(Math.imul(seed, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b));
  const cause = index % 5 === 0 ? 'none' : CAUSES[1 + ((index - Math.ceil(index / 5)) % 9)];
  return { cause, kind: random.pick(...Object.keys(BUGS[cause])), random };
}

/** Of the slowest unknown, between level k and the one before it. */
function orderAt(k: number, levels: Solved[], ladder: number[]): number {
  const gains = levels[k].errors.map((error, unknown) => levels[k - 1].errors[unknown] / error);
  return Math.log(Math.min(...gains)) / Math.log(ladder[k] / ladder[k - 1]);
}

/** The levels of a solver that converges if it is right, or else fails to because of its bug alone. */
export function tryOut(drawn: Drawn, bug: Bug, isRight: boolean): Pick<Case, 'levels' | 'order'> | undefined {
  const { ladder } = drawn;
  try {
    // Without the bug, on the two coarse meshes: they are cheap, and it is there that a right scheme falls short.
    const sound = ladder.slice(0, 2).map((n) => solve(drawn, isRight ? bug : {}, n));
    if (!(orderAt(1, sound, ladder) > RIGHT_ORDER)) return undefined;
    const levels = isRight ? [...sound, solve(drawn, bug, ladder[2])] : ladder.map((n) => solve(drawn, bug, n));
    const order = orderAt(2, levels, ladder);
    const isKept = isRight ? order > RIGHT_ORDER : order < BROKEN_ORDER && order > LOWEST_ORDER;
    return isKept ? { levels, order } : undefined;
  } catch (error) {
    if (error instanceof Diverged) return undefined;
    throw error;
  }
}

/** The kind of bug is drawn first, so that those which are hard to plant are no rarer. */
export function drawCase(seed: number, index: number): Case {
  const { cause, kind, random } = plantedIn(seed, index);
  for (let redrawn = 0; redrawn < 100;) {
    const problem = drawProblem(random);
    const bug = (!problem.isPureNeumann || FOR_PURE_NEUMANN.includes(cause)) && BUGS[cause][kind](problem, random);
    if (!bug) continue;
    const drawn = { ...problem, ladder: bug.ladder ?? problem.ladder };
    const kept = tryOut(drawn, bug, cause === 'none');
    if (kept) return { cause, kind, drawn, bug, ...kept, redrawn };
    redrawn++;
  }
  throw new Error(`No problem shows "${kind}".`);
}
