// Compares two datasets: aligns their meshes, if they have any, and hands their columns to the judge.
import type { Column, Dataset } from '../core/dataset.js';
import type { Outcome } from '../core/results.js';
import { allowance, checkTolerances, toleranceOf, type Tolerances } from '../judge/compare-tolerance.js';
import { columnsOfBoth, compareColumns, type Comparison, type Matching } from '../judge/compare.js';
import { matchMeshes, positionOf } from './match.js';

/** The name by which the positions of a mesh's points get a tolerance of their own. */
const COORDINATES = 'coordinates';

export function alignMeshes(actual: Dataset, golden: Dataset, tolerances: Tolerances): Matching | string | undefined {
  if (!actual.grid && !golden.grid) return undefined;
  if (!actual.grid || !golden.grid)
    return `${(actual.grid ? actual : golden).source} has a mesh, and the other has none`;
  const { points, single } = golden.grid;
  // The relative tolerance is of the mesh's size, so that it does not depend on where the origin is.
  const extents = [0, 1, 2].map((axis) => {
    const along = points.filter((_, k) => k % 3 === axis);
    return along.reduce((a, b) => Math.max(a, b), -Infinity) - along.reduce((a, b) => Math.min(a, b), Infinity);
  });
  const tolerance = toleranceOf({ name: COORDINATES, values: points, single }, tolerances);
  const reach = allowance(Math.max(0, ...extents), tolerance);
  return matchMeshes({ ...actual, grid: actual.grid }, { ...golden, grid: golden.grid }, reach);
}

export function compareDatasets(actual: Dataset, golden: Dataset, tolerances: Tolerances = {}): Comparison {
  const coordinates = actual.grid || golden.grid ? [{ name: COORDINATES }] : [];
  checkTolerances(tolerances, [...columnsOfBoth(actual, golden), ...coordinates]);
  const aligned = alignMeshes(actual, golden, tolerances);
  const matching = typeof aligned === 'string' ? `the meshes differ: ${aligned}` : aligned;
  const placeOf = ({ on }: Column, row: number): string =>
    golden.grid && on ? positionOf(golden.grid, on, row) : `row ${row + 1}`;
  return compareColumns(actual, golden, tolerances, { matching, placeOf });
}

/** Columns are matched by name, rows by order, and the points and cells of a mesh by position. */
export function compareOutcome(actual: Dataset, golden: Dataset, tolerances?: Tolerances): Outcome {
  return compareDatasets(actual, golden, tolerances).outcome;
}
