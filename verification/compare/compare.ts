// Compares two datasets: pairs their tables, aligns their meshes, if they have any, and hands their columns to the judge.
import { type Column, type Dataset, hasMesh, tablesOf } from '../core/dataset.js';
import type { Outcome } from '../core/results.js';
import { alignArrays, entryOf, withoutRestarts } from './axes.js';
import { hintFor } from './hints.js';
import { type Comparison, comparisonOf } from './outcome.js';
import { pairTables } from './tables.js';
import { readAlike } from './reading.js';
import { rounding } from '../core/round-off.js';
import { checkTolerances, toleranceOf } from './tolerance.js';
import type { Tolerances } from './options.js';
import {
  columnsOfBoth,
  compareColumns,
  type Findings,
  ignoring,
  type Matching,
  noFindings,
  placedName,
} from './columns.js';
import { withoutGhosts } from '../fields/ghosts.js';
import { matchMeshes, positionOf } from './match.js';
import { boxOf, sizeOfBox } from '../fields/sites.js';
import { acrossTimes, timesOf } from './times.js';

/** The name by which the positions of a mesh's points get a tolerance of their own. */
const COORDINATES = 'coordinates';

export function alignMeshes(actual: Dataset, golden: Dataset, tolerances: Tolerances): Matching | string | undefined {
  if (!hasMesh(actual) && !hasMesh(golden)) return undefined;
  if (!hasMesh(actual) || !hasMesh(golden))
    return `${(hasMesh(actual) ? actual : golden).source} has a mesh, and the other has none`;
  const { points, single } = golden.grid;
  // The relative tolerance is of the mesh's size, so that it does not depend on where the origin is.
  const coordinates = { name: COORDINATES, values: points, single };
  const { rtol, atol = 4 * rounding(coordinates) } = toleranceOf(coordinates, tolerances);
  const reach = atol + rtol * sizeOfBox(boxOf(points));
  return matchMeshes(actual, golden, reach);
}

function compareTables(actual: Dataset, golden: Dataset, options: Tolerances, matching?: Matching | string): Findings {
  const [mine, theirs] = pairTables(actual, golden).map((tables) =>
    tables.map((t) => ignoring(t, options.ignore, tables)),
  );
  const all = noFindings();
  if (mine.length !== theirs.length)
    all.mismatches.push(`${actual.source} has ${mine.length} tables, but ${golden.source} has ${theirs.length}`);
  const goldenPoints = typeof matching === 'object' ? matching.goldenPoints : undefined;
  const placeOf = ({ on, axes = [] }: Column, row: number): string => {
    if (hasMesh(golden) && on) return positionOf(golden.grid, on, on === 'points' ? (goldenPoints?.[row] ?? row) : row);
    return entryOf(golden, axes, row);
  };
  const each = theirs.slice(0, mine.length).map((table, k) => {
    const suffix = k > 0 ? ` (table ${k + 1})` : '';
    return compareColumns(mine[k], table, options, { matching, placeOf, suffix });
  });
  for (const part of Object.keys(all) as (keyof Findings)[])
    Object.assign(all, { [part]: [all, ...each].flatMap((found): unknown[] => found[part]) });
  return all;
}

/** The comparison of one time. */
export interface Stage {
  findings: Findings;
  actual: Dataset;
  golden: Dataset;
  matching?: Matching | string;
}

/** The user says how the rows match. */
const isArranged = ({ key, interpolate }: Tolerances): boolean => key !== undefined || interpolate !== undefined;

function compareOnce(result: Dataset, stored: Dataset, options: Tolerances): Stage {
  const { results, golden } = readAlike([withoutGhosts(result)], withoutGhosts(stored), options.ignore);
  const actual = isArranged(options) ? results[0] : alignArrays(results[0], golden);
  const aligned = alignMeshes(actual, golden, options);
  const matching = typeof aligned === 'string' ? `the meshes differ: ${aligned}` : aligned;
  return { findings: compareTables(actual, golden, options, matching), actual, golden, matching };
}

function checkNames(result: Dataset, stored: Dataset, options: Tolerances): void {
  const { results, golden } = readAlike([result], stored, options.ignore);
  const [mine, theirs] = [tablesOf(results[0]), tablesOf(golden)];
  const columns = (mine.length > theirs.length ? mine : theirs).flatMap((table, k) =>
    columnsOfBoth(mine[k] ?? table, theirs[k] ?? table),
  );
  const named = result.kind === 'series' || stored.kind === 'series' ? [...columns, timesOf(stored)] : columns;
  const { rtol, atol, ignore, ...ofColumns } = options;
  checkTolerances(
    {
      ...ofColumns,
      ignore: ignore?.filter((name) => !columns.some((column) => column.on && placedName(column) === name)),
    },
    named,
  );
  checkTolerances({ rtol, atol }, hasMesh(result) || hasMesh(stored) ? [...named, { name: COORDINATES }] : named);
}

/** `leftOut` tells of what the caller took from the data, to be listed as not judged. */
export function compareDatasets(
  given: Dataset,
  kept: Dataset,
  options: Tolerances = {},
  leftOut: readonly string[] = [],
): Comparison & { shown: Stage } {
  const restarts = isArranged(options) ? undefined : withoutRestarts(given, kept);
  const [result, stored] = restarts?.sides ?? [given, kept];
  checkNames(result, stored, options);
  const { findings, telling, times } = acrossTimes(result, stored, options, (mine, theirs) =>
    compareOnce(mine, theirs, options),
  );
  const { actual, golden, matching } = telling;
  findings.notJudged.unshift(
    ...(options.ignore ?? []).map((name) => `"${name}" (ignored)`),
    ...leftOut,
    ...(restarts?.leftOut ?? []),
  );
  const warnings = (stored.warnings ?? []).map((warning) => `${stored.source} ${warning}.`);

  const compared = findings.results.reduce((sum, each) => sum + each.compared, 0);
  const meshesMatch = typeof matching === 'object' && hasMesh(golden) && golden.grid.points.length > 0;
  // Two bare meshes are a comparison; fields that hold nothing to compare are not.
  if (findings.mismatches.length === 0 && compared === 0 && (!meshesMatch || findings.results.length > 0))
    findings.mismatches.push('there are no values to compare, and comparing nothing never passes');
  const extent = (options.norm ? ` in the ${options.norm} norm` : '') + (times > 1 ? `, at ${times} times` : '');
  const comparison = comparisonOf(
    findings,
    `${meshesMatch ? 'The mesh and all' : 'All'} ${compared} values match ${golden.source}${extent}.`,
  );
  if (comparison.outcome.verdict === 'fail') {
    const retry = (other: Tolerances): Findings =>
      times > 1
        ? acrossTimes(result, stored, other, (mine, theirs) => compareOnce(mine, theirs, other)).findings
        : compareTables(actual, golden, other, matching);
    comparison.outcome.hint = hintFor(findings, golden, options, retry);
  }
  return {
    ...comparison,
    outcome: { ...comparison.outcome, warnings: [...warnings, ...(comparison.outcome.warnings ?? [])] },
    shown: telling,
  };
}

/** Columns are matched by name, rows by order, and the points and cells of a mesh by position. */
export function compareOutcome(actual: Dataset, golden: Dataset, tolerances?: Tolerances): Outcome {
  return compareDatasets(actual, golden, tolerances).outcome;
}
