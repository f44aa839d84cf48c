// The `golden` key of a check: which files it names, and what of the runs is held against each.
import { relative, resolve, sep } from 'node:path';
import { type Column, type Dataset, findColumn, footerOf, listNames } from '../../core/dataset.js';
import { keepsOwnFiles } from '../../golden/own-files.js';
import type { Candidate } from '../../golden/part.js';
import { goldenFile, readGolden, type GoldenFile } from '../../golden/store.js';
import { ignoring } from '../../compare/columns.js';
import { readAlike } from '../../compare/reading.js';
import { RunError } from '../../core/failure.js';
import { plannedRuns } from '../parameters.js';
import { gather, type Run } from '../rows.js';
import type { CheckSpec, Refuse } from '../schema.js';
import { fillIn, refuseUnknownNames } from '../template.js';

/** The file of each run. They are all one unless its name holds a parameter. */
export function goldenFilesOf(spec: CheckSpec, folder: string, refuse: Refuse): GoldenFile[] {
  if (!spec.golden) return [];
  if (spec.forall) refuse(['golden'], 'cannot go with forall, whose runs change with the seed');
  const { file, kind, rtol, atol, allowNan, key, interpolate, upTo, norm, fill } = spec.golden;
  if (key && interpolate) refuse(['golden', 'interpolate'], 'cannot go with key');
  const options = { rtol, atol, allowNan, key, interpolate, upTo, norm, fill };
  const runs = plannedRuns(spec);
  refuseUnknownNames(file, Object.keys(runs[0]), (cause) => refuse(['golden', 'file'], cause));
  const files = new Map<string, GoldenFile>();
  const ofRuns = runs.map((parameters) => {
    const path = resolve(folder, fillIn(file, parameters));
    const name = relative(folder, path).replaceAll(sep, '/');
    const golden = files.get(path) ?? goldenFile(path, name, options, kind);
    golden.reading = { extract: spec.extract, table: spec.table };
    files.set(path, golden);
    return golden;
  });
  if (/\.(?:p?vt[ukimprs]|pvd|xdmf|np[yz]|h5|nc|exo)$/i.test(file) && files.size < runs.length)
    refuse(['golden', 'file'], 'holds one mesh, so in a sweep its name needs a parameter, as in "u-{cells}.vtu"');
  return ofRuns;
}

/** Tells the footer values of a sweep's runs apart, in a way that reads back as part of a name. */
const labelOf = (run: Run, runs: Run[]): string => (runs.length > 1 ? ` (run${runs.indexOf(run) + 1})` : '');

/** Parameters are columns too where the file has them. A new file gets those that tell its runs apart. */
function heldAgainst(file: GoldenFile, runs: Run[], stored?: Dataset): Dataset {
  const [{ values, mesh, parameters, varied }] = runs;
  if (mesh && /\.vtu$/i.test(file.path)) return mesh;
  if (keepsOwnFiles(file.path, mesh ?? values)) {
    if (runs.length > 1) throw new RunError(`${file.name} holds one result, so in a sweep its name needs a parameter.`);
    return mesh ?? values;
  }
  if (mesh && values.columns.length === 0)
    throw new RunError(`${mesh.source} is a mesh, so its golden file must be a .vtu, or end as the result does.`);
  const wanted = (name: string): boolean =>
    stored ? findColumn(stored.columns, name) !== undefined : runs.length > 1 && varied.includes(name);
  const added = Object.keys(parameters).filter((name) => wanted(name) && !findColumn(values.columns, name));
  if (runs.length === 1 && added.length === 0) return values;
  const reported = new Set(runs.flatMap((run) => run.values.columns.map(({ name }) => name)));
  if (reported.size === 0) throw new RunError(`${values.source} holds no values.`);
  const footer = runs.flatMap((run) =>
    footerOf(run.values).map((column) => ({ ...column, name: column.name + labelOf(run, runs) })),
  );
  const { columns } = gather(runs, [...added, ...reported]);
  const tables = runs.map((run) => run.values).filter((each) => each.kind === 'table');
  const unread = tables.flatMap((table) => table.unread ?? []);
  const furtherTables = tables.flatMap((table) => table.furtherTables ?? []);
  return { kind: 'table', source: values.source, notes: values.notes, footer, columns, unread, furtherTables };
}

/**
 * A later version may measure more on a case, so there the file says what is compared. A new file leaves out a
 * divergence that is round-off.
 */
function chosenOfCase(actual: Dataset, stored?: Dataset): Dataset {
  const chosen = ({ name, values }: Column): boolean =>
    stored
      ? findColumn(stored.columns, name) !== undefined
      : name !== 'divergenceL2' || values.every((value) => value > 1e-8);
  return { ...actual, columns: actual.columns.filter(chosen) };
}

/** A file need not have every error. A new one leaves out the worst place, which round-off decides where errors tie. */
function chosenOfField(actual: Dataset, stored?: Dataset): Dataset {
  const chosen = ({ name }: Column): boolean =>
    stored
      ? !/^(?:errorNodal|errorH1|worstAt)/.test(name) || findColumn(stored.columns, name) !== undefined
      : !name.startsWith('worstAt');
  return { ...actual, columns: actual.columns.filter(chosen) };
}

export function candidatesOf(spec: CheckSpec, files: GoldenFile[], runs: Run[]): Candidate[] {
  const ignore = spec.golden?.ignore ?? [];
  // The file does not hold these, and a run may print one only at times, so a name that is no column is no error.
  const names = [...ignore, ...ignore.flatMap((name) => runs.map((run) => name + labelOf(run, runs)))];
  const kept = (dataset: Dataset): Dataset => ignoring(dataset, names);
  return [...new Set(files)].map((file) => {
    const found = readGolden(file);
    const ofFile = runs.filter((_, index) => files[index] === file);
    const results = ofFile.map(({ values }) => values);
    const alike = 'data' in found ? readAlike(results, found.data, names) : undefined;
    const data = alike && kept(alike.golden);
    // Ignored columns go first, since runs are joined only if their units agree.
    const own = ofFile.map((run, k) => ({ ...run, values: kept((alike?.results ?? results)[k]) }));
    const whole = heldAgainst(file, own, data);
    const all = kept(whole);
    const isErrorRow = spec.field && whole !== own[0].mesh;
    const actual = spec.case ? chosenOfCase(all, data) : isErrorRow ? chosenOfField(all, data) : all;
    const unstored = all.columns.filter(
      (column) => !actual.columns.includes(column) && !column.name.startsWith('worstAt'),
    );
    const leftOut = ignore.map((name) => `"${name}" (ignored)`);
    if (unstored.length > 0) leftOut.push(`${listNames(unstored)} (not in the golden file)`);
    return { file, stored: data ? { data } : found, actual, leftOut };
  });
}
