import { existsSync, rmSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { cellAt, type Column, type Dataset, footerOf, hasMesh, type Table, tablesOf } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { isMishap } from '../formats/table/lines.js';
import { writeAtomically } from '../formats/files/atomic.js';
import { withoutGhosts } from '../fields/ghosts.js';
import { readText } from '../formats/files/text.js';
import { isWithin, toleranceOf } from '../compare/tolerance.js';
import type { Tolerances } from '../compare/options.js';
import { isRateName } from '../core/column-names.js';
import { alignMeshes, compareOutcome } from '../compare/compare.js';
import { reordered } from '../core/columns.js';
import { arrangeRows } from '../compare/rows.js';
import { pairColumns } from '../compare/columns.js';
import { formatGolden, type Stamp, stampComments, stampFileOf } from './format.js';
import { refuseUnwritten } from './gaps.js';
import { copyOwnFiles, held, keepsOwnFiles, shelved } from './own-files.js';
import type { Candidate } from './part.js';
import { goldenDataOf } from './store.js';

/** What a golden file is to become. */
export interface Revision {
  read(): Dataset;
  write(path: string): void;
}

/** The actual data in the golden order of columns, rows, points and cells, with every golden value that is still good kept. */
function keepWhatHolds(result: Dataset, golden: Dataset, tolerances: Tolerances): Dataset {
  const arranged = arrangeRows(result, golden, { key: tolerances.key });
  const actual = typeof arranged === 'string' ? result : arranged.data;
  const matching = alignMeshes(actual, golden, tolerances);
  if (typeof matching === 'string' || matching?.goldenPoints) return actual;
  const pairs = new Map([...pairColumns(actual, golden)].map(([theirs, mine]) => [mine, theirs]));
  // New columns go last.
  const rank = (column: Column): number => {
    const place = golden.columns.indexOf(pairs.get(column) ?? column);
    return place < 0 ? golden.columns.length : place;
  };
  const columns = actual.columns
    .toSorted((a, b) => rank(a) - rank(b))
    .map((mine) => {
      const theirs = pairs.get(mine);
      const tolerance = theirs && toleranceOf(theirs, tolerances, golden.columns);
      const aligned = reordered(mine, mine.on && matching?.[mine.on]);
      const revised = { ...aligned, values: new Float64Array(aligned.values.length), texts: [] as string[] };
      for (let index = 0; index < aligned.values.length; index++) {
        let cell = cellAt(aligned, index);
        if (theirs && tolerance && isWithin(cell, cellAt(theirs, index), tolerance, index))
          cell = cellAt(theirs, index);
        if (typeof cell === 'number') revised.values[index] = cell;
        else {
          revised.values[index] = NaN;
          revised.texts[index] = cell ?? '';
        }
      }
      return revised;
    });
  if (hasMesh(golden)) return { ...golden, columns };
  const table = golden.kind === 'table' ? golden : undefined;
  const outside = (data: Dataset): Table => ({ kind: 'table', source: data.source, columns: footerOf(data) });
  const footer = footerOf(actual).length > 0 ? keepWhatHolds(outside(actual), outside(golden), tolerances).columns : [];
  const furtherTables = (actual.kind === 'table' ? actual.furtherTables : undefined)?.map((further, k) => {
    const earlier = table?.furtherTables?.[k];
    const kept = earlier ? keepWhatHolds(further, earlier, tolerances) : further;
    return kept.kind === 'table' ? kept : further;
  });
  return { kind: 'table', source: golden.source, lines: table?.lines, columns, footer, furtherTables };
}

function refuseNonFinite({ file, actual }: Candidate): void {
  for (const column of actual.columns) {
    const index = column.values.findIndex(
      (value, row) => !Number.isFinite(value) && column.texts?.[row] === undefined && !column.missing?.[row],
    );
    if (index >= 0 && !toleranceOf(column, file.tolerances, actual.columns).allowNan)
      throw new InputError(`${column.name} is ${column.values[index]} in row ${index + 1} of ${actual.source}.`);
  }
}

/**
 * JSON.stringify writes NaN as null, pandas as an empty cell, and a solver may print "diverged" in its place. Such a gap
 * is accepted only where the file has it already, in a rate, or among text.
 */
function refuseNewGaps({ file, stored, actual }: Candidate): void {
  const before = new Map('data' in stored ? [...pairColumns(actual, stored.data)].map(([old, now]) => [now, old]) : []);
  for (const column of actual.columns) {
    const { name, values, texts } = column;
    if (!texts || isRateName(name) || toleranceOf(column, file.tolerances, actual.columns).allowNan) continue;
    const old = before.get(column);
    const numeric = values.some(Number.isFinite) || old?.values.some(Number.isFinite) || !texts.some(Boolean);
    const isNewGap = (text: string | undefined, row: number): boolean =>
      text !== undefined && (text === '' || isMishap(text)) && old?.texts?.[row] !== text;
    const row = numeric ? texts.findIndex(isNewGap) : -1;
    if (row >= 0)
      throw new InputError(
        `${name} is ${texts[row] ? `"${texts[row]}"` : 'empty'} in row ${row + 1} of ${actual.source}, which may stand for NaN. ` +
          'If it is meant, name the column under allowNan.',
      );
  }
}

function ownFiles({ file, actual }: Candidate, stamp: Stamp): Revision {
  if (actual.path === undefined || extname(actual.path).toLowerCase() !== extname(file.path).toLowerCase())
    throw new InputError(
      `It would be a copy of ${actual.source}, so it must be a file whose name ends as ${file.name} does.`,
    );
  // To hold a copy proves that one can be read.
  const copy = held(actual);
  const { verdict, summary } = compareOutcome(actual, { ...actual, source: file.name }, file.tolerances);
  if (verdict !== 'pass') throw new InputError(`The new file would not pass: ${summary}`);
  function write(path: string): void {
    copyOwnFiles(copy, path);
    // Only the reason is read from it, so without one there is no further file.
    if (stamp.reason) writeAtomically(stampFileOf(path), `${stampComments(stamp).join('\n')}\n`);
    else rmSync(stampFileOf(path), { force: true });
  }
  return { read: () => actual, write };
}

/** The next content of a golden file, proved to pass. An InputError says why there is none. */
export function revised(candidate: Candidate, stamp: Stamp): Revision {
  const { file, stored } = candidate;
  refuseUnwritten(candidate);
  if (keepsOwnFiles(file.path, candidate.actual)) return ownFiles(candidate, stamp);
  const actual = withoutGhosts(candidate.actual);
  if (actual.kind === 'series' && actual.snapshots.length > 1)
    throw new InputError(
      `${actual.source} has ${actual.snapshots.length} times, and ${file.name} can hold one. Give it the ending of the result.`,
    );
  if (hasMesh(actual) && !/\.vtu$/i.test(file.path))
    throw new InputError(`${actual.source} is a mesh, so its golden file must be a .vtu, or end as the result does.`);
  refuseNonFinite({ ...candidate, actual });
  refuseNewGaps(candidate);
  if (/\.vtu$/i.test(file.path) && !hasMesh(actual))
    throw new InputError(`${actual.source} is not a mesh, so it cannot be stored as VTU.`);
  // The default tolerance follows a column's largest value, so when that shrinks a kept value may have to go after all.
  const drafts =
    'data' in stored ? [keepWhatHolds(actual, withoutGhosts(stored.data), file.tolerances), actual] : [actual];
  const earlierText = 'data' in stored && !hasMesh(stored.data) && existsSync(file.path) ? readText(file.path) : '';
  let objection = '';
  for (const draft of drafts) {
    const content = formatGolden(file.path, draft, stamp, earlierText);
    // It is read from a file, as `verify` will read it, so that the same limits hold.
    const trial = shelved(basename(file.path));
    writeAtomically(trial, content);
    const read = (): Dataset => {
      try {
        return goldenDataOf(trial, file.name, file.reading);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`The new file could not be read back: ${error.message.replace(trial, file.name)}`);
      }
    };
    const { verdict, summary } = compareOutcome(actual, read(), file.tolerances);
    if (verdict === 'pass') return { read, write: (path) => writeAtomically(path, content) };
    objection = summary;
  }
  const isTable = !/\.(json|vtu)$/i.test(file.path);
  const advice =
    tablesOf(actual).length > 1
      ? ' Choose one of the tables with "table", or use a .csv file.'
      : isTable
        ? ' A .json file can hold what a table cannot.'
        : '';
  throw new InputError(`The new file would not pass: ${objection}${advice}`);
}
