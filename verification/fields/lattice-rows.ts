// Formulas on a lattice of points, one row at a time. The rows share what depends on the first axis alone.
import { compileBatch, COORDINATES, type Expr, separate } from '../../solver/formula/index.js';
import type { Workspace } from '../../solver/linalg/workspace.js';
import { largestFinite } from '../core/round-off.js';
import { roomIn } from './kernel-sums.js';
import type { Line } from './lattice.js';

/** By formula, its values on row j of plane k. The next call overwrites them. */
export type Rows = (j: number, k: number) => Float64Array[];

/** Terms that cancel lose digits. Past this share of the largest value, the formula is evaluated as it stands. */
const MOST_LOST = 2e-14;

export function plainRows(formulas: readonly Expr[], lines: Line[]): Rows {
  const [first, second, third] = lines.map(({ along }) => COORDINATES[along]);
  const evaluate = compileBatch([...formulas], { [first]: lines[0].at });
  const across: Record<string, number> = {};
  return (j, k) => {
    across[second] = lines[1].at[j];
    across[third] = lines[2].at[k];
    return evaluate(across);
  };
}

/** Each formula as Σ factor(x)·shape(y, z) + rest, so that only the rest costs a function call at every point. */
function separatedRows(formulas: readonly Expr[], lines: Line[], space: Workspace): Rows {
  const [first, second, third] = lines.map(({ along }) => COORDINATES[along]);
  const sums = formulas.map((formula) => separate(formula, first));
  const terms = sums.flatMap((sum) => sum.terms);
  const factors = compileBatch(
    terms.map(({ factor }) => factor),
    { [first]: lines[0].at },
  )().map((factor) => space.store(factor));
  const shapesOn = compileBatch(
    terms.map(({ shape }) => shape),
    { [second]: lines[1].at },
  );
  const restsOn = plainRows(
    sums.map(({ rest }) => rest),
    lines,
  );
  const { length } = lines[0].at;
  const outs = formulas.map(() => roomIn(space, length));
  const zeros = roomIn(space, length).byteOffset;
  const addresses = outs.map(({ byteOffset }) => byteOffset);
  const bases = sums.map(({ rest }, f) => (rest.value === 0 ? zeros : addresses[f]));
  const hasRests = bases.some((base) => base !== zeros);
  const { addTwo } = space.kernel;
  let [plane, shapes] = [-1, [] as Float64Array[]];
  return (j, k) => {
    if (k !== plane) [plane, shapes] = [k, shapesOn({ [third]: lines[2].at[k] })];
    const rests = hasRests ? restsOn(j, k) : undefined;
    for (let f = 0, start = 0; f < sums.length; start += sums[f++].terms.length) {
      const end = start + sums[f].terms.length;
      const out = addresses[f];
      if (rests && bases[f] === out) outs[f].set(rests[f]);
      for (let m = start, base = bases[f]; m < end; m += 2, base = out)
        if (m + 1 < end) addTwo(length, out, base, shapes[m][j], factors[m], shapes[m + 1][j], factors[m + 1]);
        else addTwo(length, out, base, shapes[m][j], factors[m], 0, zeros);
    }
    return outs;
  };
}

/** Rows of an even length, at fixed places in the kernel's memory. They are separated, if that matches on the outer and middle rows. */
export function quickRows(formulas: readonly Expr[], lines: Line[], space: Workspace): Rows {
  const plain = plainRows(formulas, lines);
  const copies = formulas.map(() => roomIn(space, lines[0].at.length));
  const copied: Rows = (j, k) => {
    plain(j, k).forEach((row, f) => copies[f].set(row));
    return copies;
  };
  if (lines[1].at.length === 1) return copied;
  const separated = separatedRows(formulas, lines, space);
  const probes = ({ at: { length } }: Line): number[] => [...new Set([0, length >> 1, length - 1])];
  const [sizes, gaps] = [formulas.map(() => 0), formulas.map(() => 0)];
  for (const k of probes(lines[2]))
    for (const j of probes(lines[1])) {
      const others = separated(j, k);
      plain(j, k).forEach((row, f) => {
        sizes[f] = Math.max(sizes[f], largestFinite(row));
        gaps[f] = row.reduce((most, value, q) => Math.max(most, Math.abs(value - others[f][q])), gaps[f]);
      });
    }
  return gaps.every((gap, f) => gap <= MOST_LOST * sizes[f]) ? separated : copied;
}
