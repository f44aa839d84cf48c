// Compares two datasets: pairs their tables, aligns their meshes, if they have any, and hands their columns to the judge.
import type { Column, Dataset } from '../core/dataset.js';
import type { Outcome } from '../core/results.js';
import { hintFor } from '../judge/compare-hints.js';
import { type Comparison, comparisonOf } from '../judge/compare-outcome.js';
import { pairTables, tablesOf } from '../judge/compare-tables.js';
import { readAlike } from '../judge/compare-reading.js';
import { checkTolerances, rounding, toleranceOf, type Tolerances } from '../judge/compare-tolerance.js';
import { columnsOfBoth, compareColumns, type Findings, ignoring, type Matching, noFindings } from '../judge/compare.js';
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
  const coordinates = { name: COORDINATES, values: points, single };
  const { rtol, atol = 4 * rounding(coordinates) } = toleranceOf(coordinates, tolerances);
  const reach = atol + rtol * Math.max(0, ...extents);
  return matchMeshes({ ...actual, grid: actual.grid }, { ...golden, grid: golden.grid }, reach);
}

function compareTables(actual: Dataset, golden: Dataset, options: Tolerances, matching?: Matching | string): Findings {
  const [mine, theirs] = pairTables(actual, golden).map((tables) => tables.map((t) => ignoring(t, options.ignore)));
  const all = noFindings();
  if (mine.length !== theirs.length)
    all.mismatches.push(`${actual.source} has ${mine.length} tables, but ${golden.source} has ${theirs.length}`);
  const placeOf = ({ on }: Column, row: number): string =>
    golden.grid && on ? positionOf(golden.grid, on, row) : `row ${row + 1}`;
  const each = theirs.slice(0, mine.length).map((table, k) => {
    const suffix = k > 0 ? ` (table ${k + 1})` : '';
    return compareColumns(mine[k], table, options, { matching, placeOf, suffix });
  });
  for (const part of Object.keys(all) as (keyof Findings)[])
    Object.assign(all, { [part]: [all, ...each].flatMap((found): unknown[] => found[part]) });
  return all;
}

/** `leftOut` tells of what the caller took from the data, to be listed as not judged. */
export function compareDatasets(
  result: Dataset,
  stored: Dataset,
  options: Tolerances = {},
  leftOut: readonly string[] = [],
): Comparison {
  const { results, golden } = readAlike([result], stored, options.ignore);
  const [actual] = results;
  const [mine, theirs] = [tablesOf(actual), tablesOf(golden)];
  const columns = (mine.length > theirs.length ? mine : theirs).flatMap((table, k) =>
    columnsOfBoth(mine[k] ?? table, theirs[k] ?? table),
  );
  const { rtol, atol, ...ofColumns } = options;
  checkTolerances(ofColumns, columns);
  checkTolerances({ rtol, atol }, actual.grid || golden.grid ? [...columns, { name: COORDINATES }] : columns);
  const aligned = alignMeshes(actual, golden, options);
  const matching = typeof aligned === 'string' ? `the meshes differ: ${aligned}` : aligned;
  const findings = compareTables(actual, golden, options, matching);
  findings.notJudged.unshift(...(options.ignore ?? []).map((name) => `"${name}" (ignored)`), ...leftOut);

  const compared = findings.results.reduce((sum, result) => sum + result.compared, 0);
  const points = typeof matching === 'object' ? matching.points.length : 0;
  // Two bare meshes are a comparison; fields that hold nothing to compare are not.
  if (findings.mismatches.length === 0 && compared === 0 && (points === 0 || findings.results.length > 0))
    findings.mismatches.push('there are no values to compare, and comparing nothing never passes');
  const inNorm = options.norm ? ` in the ${options.norm} norm` : '';
  const agreed = `${points > 0 ? 'The mesh and all' : 'All'} ${compared} values match ${golden.source}${inNorm}.`;
  const comparison = comparisonOf(findings, agreed);
  if (comparison.outcome.verdict === 'fail') {
    const retry = (other: Tolerances): Findings => compareTables(actual, golden, other, matching);
    comparison.outcome.hint = hintFor(findings, golden, options, retry);
  }
  return comparison;
}

/** Columns are matched by name, rows by order, and the points and cells of a mesh by position. */
export function compareOutcome(actual: Dataset, golden: Dataset, tolerances?: Tolerances): Outcome {
  return compareDatasets(actual, golden, tolerances).outcome;
}
