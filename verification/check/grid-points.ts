// A study on a grid is judged at each point by itself.
import { rowCount } from '../core/dataset.js';
import type { Outcome } from '../core/results.js';
import { groupsOf, type Run } from './rows.js';
import type { RunSpec } from './run-schema.js';

/** Past so many points, only those that do not pass keep their tables and figures. */
const MOST_SHOWN = 12;

/** Without a sweep, a grid's own list is refined if the study names it, or if it is the only one. */
export function pointsOf({ grid = {}, sweep, files }: RunSpec, runs: Run[], against?: string): Map<string, Run[]> {
  const names = Object.keys(grid);
  const hasLevels = sweep ?? (Array.isArray(files) || runs.some(({ values }) => rowCount(values) > 1));
  return groupsOf(runs, hasLevels ? names : names.filter((name) => name !== against && names.length > 1));
}

/** Says in every name and sentence which point it is of. */
export function atPoint(outcome: Outcome, place: string, points: number): Outcome {
  if (!place) return outcome;
  const { summary, measures, values = {}, warnings = [] } = outcome;
  const { tables = [], plots = [] } = points <= MOST_SHOWN || outcome.verdict !== 'pass' ? outcome : {};
  const said = (sentence: string): string => `A${place.slice(2)}: ${sentence}`;
  return {
    ...outcome,
    summary:
      points > MOST_SHOWN && outcome.verdict === 'pass' ? `It holds at each of ${points} points.` : said(summary),
    measures: measures.map((measure) => ({ ...measure, name: measure.name + place })),
    values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name + place, value])),
    tables: tables.map((table) => ({ ...table, title: table.title + place })),
    plots: plots.map((plot) => ({ ...plot, title: plot.title + place })),
    warnings: warnings.map(said),
  };
}
