import type { Pattern } from './symbolic.js';
import type { Workspace } from './workspace.js';

/** Factors that give the rows and the columns of a matrix unit length. */
export interface Scaling {
  rows: Float64Array;
  columns: Float64Array;
}

/** 1/√square, unless a factor is `known` already. An empty row or column gets the `fallback`. */
function inverseRoots(squares: Float64Array, known?: Float64Array, fallback = 0): Float64Array {
  const factors = new Float64Array(squares.length);
  for (let i = 0; i < factors.length; i++)
    factors[i] = known?.[i] || (squares[i] === 0 ? fallback : 1 / Math.sqrt(squares[i]));
  return factors;
}

/**
 * Rows are measured on the `primary` columns (1, else 0), without the multipliers,
 * whose columns then adapt to them: that keeps a saddle point balanced whatever ν, χ, Δt and h are. A row that holds
 * only multipliers is measured last.
 */
export function balanced(
  squares: (side: keyof Scaling, weights: Float64Array) => Float64Array,
  primary: Float64Array,
): Scaling {
  const mostRows = inverseRoots(squares('rows', primary));
  const columns = inverseRoots(squares('columns', mostRows), undefined, 1);
  return { rows: inverseRoots(squares('rows', columns), mostRows), columns };
}

/** Scales the cell matrices in place. */
export function equilibrate(
  workspace: Workspace,
  { size, width, unknowns }: Pattern,
  matrices: number,
  primary: Float64Array,
): Scaling {
  const mark = workspace.top;
  const cells = unknowns.length / width;
  const index = workspace.store(unknowns);
  const local = workspace.allocate(2 * width);
  const sums = workspace.allocate(size);
  function squares(side: keyof Scaling, weights: Float64Array): Float64Array {
    workspace.kernel.clear(size, sums);
    workspace.kernel.addSquares(
      cells,
      width,
      index,
      matrices,
      Number(side === 'columns'),
      workspace.store(weights),
      sums,
      local,
    );
    return workspace.numbers(sums, size);
  }
  const { rows, columns } = balanced(squares, primary);
  workspace.kernel.scaleCells(cells, width, index, matrices, workspace.store(rows), workspace.store(columns), local);
  workspace.top = mark;
  return { rows, columns };
}
