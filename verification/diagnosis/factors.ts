// Finds the factors that explain a residual, with their uncertainties.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { type Balance, combined, distance, type Vector } from './balance.js';
import type { Values } from './jets.js';
import { dot, norm } from '../core/sums.js';

/** One level, by the best fit and by a rougher one. */
export interface Reading {
  step: number;
  /** The derivatives of the error by the best fit. */
  errors: Values;
  best: Balance;
  rough: Balance;
}

/** The balance at the limit of refinement, and two others that show how well it is known. */
export interface Limit extends Balance {
  others: Balance[];
}

/** Richardson's extrapolation, which takes out the residual that a scheme of that order may have. */
function extrapolated(coarse: Balance, fine: Balance, ratio: number, order: number): Balance {
  const share = 1 / (ratio ** order - 1);
  const beyond = (a: Vector, b: Vector): Vector => b.map((x, k) => x + share * (x - a[k]));
  return {
    residual: beyond(coarse.residual, fine.residual),
    columns: fine.columns.map((column, k) => beyond(coarse.columns[k], column)),
  };
}

export const noiseOf = ({ best, rough }: Reading): number => distance(best.residual, rough.residual);
export const noiseIn = ({ residual, others }: Limit): number => distance(residual, others[0].residual);

export function limitOf(readings: Reading[], order: number): Limit {
  const [fine, coarse] = readings.toReversed();
  if (!coarse) return { ...fine.best, others: [fine.rough] };
  const ratio = coarse.step / fine.step;
  const limit = extrapolated(coarse.best, fine.best, ratio, order);
  return { ...limit, others: [extrapolated(coarse.rough, fine.rough, ratio, order), fine.best] };
}

export interface Fit {
  /** Of each chosen suspect: its factor less 1. */
  changes: number[];
  /** The residual that they leave, and its size. */
  rest: Vector;
  left: number;
  /** How much a residual of size 1 can move each change. It is infinite for one that cannot be told from the others. */
  leverage: number[];
}

/** By least squares. Of changes that explain it equally, the smallest. */
export function fit({ residual, columns }: Balance, chosen: number[]): Fit {
  const sizes = chosen.map((k) => norm(columns[k]));
  const scales = sizes.map((size) => (size > 1e-9 * Math.max(...sizes) ? 1 / size : 0));
  const matrix = new Matrix(residual.map((_, row) => chosen.map((k, place) => columns[k][row] * scales[place])));
  const {
    leftSingularVectors: left,
    diagonal,
    rightSingularVectors: right,
  } = new SingularValueDecomposition(matrix, { autoTranspose: true });
  const shares = diagonal.map((value, k) => (value > 1e-6 ? -dot(left.getColumn(k), residual) / value : 0));
  const changes = chosen.map((_, place) => scales[place] * dot(right.getRow(place), shares));
  const leverage = chosen.map((_, place) => {
    const reach = norm(right.getRow(place).map((x, k) => x / Math.max(diagonal[k], 1e-12)));
    return scales[place] > 0 && reach < 1e6 ? scales[place] * reach : Infinity;
  });
  const rest = chosen.reduce((sum, k, place) => combined(sum, columns[k], changes[place]), residual);
  return { changes, leverage, rest, left: norm(rest) };
}

/** From how the changes move with the fit and the level, and from what they leave unexplained. */
export function uncertainties(limit: Limit, chosen: number[]): number[] {
  const { changes, left, leverage } = fit(limit, chosen);
  const others = limit.others.map((other) => fit(other, chosen).changes);
  return changes.map((change, k) =>
    leverage[k] === Infinity
      ? Infinity
      : Math.max(...others.map((other) => Math.abs(other[k] - change))) + left * leverage[k],
  );
}
