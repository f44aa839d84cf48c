// The `golden` key of a check: which files it names, and what of the runs is held against each.
import { relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { type Column, type Dataset, findColumn, footerOf, hasMesh, listNames } from '../../core/dataset.js';
import { keepsOwnFiles } from '../../golden/own-files.js';
import { type Candidate, judgeCandidate } from '../../golden/part.js';
import { goldenFile, readGolden, type GoldenFile } from '../../golden/store.js';
import { ignoring } from '../../compare/columns.js';
import { readAlike } from '../../compare/reading.js';
import { compareOptions } from '../../compare/options.js';
import { name, option, type OptionsOf } from '../../core/options.js';
import type { Outcome } from '../../core/results.js';
import { RunError } from '../../core/failure.js';
import { plannedRuns } from '../parameters.js';
import { gather, type Run } from '../rows.js';
import type { RunSpec } from '../run-schema.js';
import type { Judge, Judgement, Setting } from './judge.js';
import { fillIn, refuseUnknownNames } from '../template.js';

const options = z.strictObject({
  file: name.describe('Relative to the suite.'),
  kind: option(z.enum(['baseline', 'reference']), '`golden update` rewrites a baseline, never a reference.', {
    otherwise: 'baseline',
    weaker: (_, after) => (after === 'baseline' ? 'weaker' : undefined),
  }),
  ...compareOptions.shape,
});

type GoldenSpec = OptionsOf<typeof options>;

/** There is one file, unless its name holds a parameter. */
function goldenFilesOf(
  { file, kind, ...tolerances }: GoldenSpec,
  { check: spec, folder, refuse }: Setting,
): GoldenFile[] {
  if (spec.forall) refuse([], 'cannot go with forall, whose runs change with the seed');
  const runs = plannedRuns(spec);
  refuseUnknownNames(file, Object.keys(runs[0]), (cause) => refuse(['file'], cause));
  const files = new Map<string, GoldenFile>();
  for (const parameters of runs) {
    const path = resolve(folder, fillIn(file, parameters));
    const name = relative(folder, path).replaceAll(sep, '/');
    const golden = files.get(path) ?? goldenFile(path, name, { ...tolerances, ignore: undefined }, kind);
    golden.reading = { extract: spec.extract, table: spec.table };
    files.set(path, golden);
  }
  if (/\.(?:p?vt[ukimprs]|pvd|xdmf|np[yz]|h5|nc|exo)$/i.test(file) && files.size < runs.length)
    refuse(['file'], 'holds one mesh, so in a sweep its name needs a parameter, as in "u-{cells}.vtu"');
  return [...files.values()];
}

/** Tells the footer values of a sweep's runs apart, in a way that reads back as part of a name. */
const labelOf = (run: Run, runs: Run[]): string => (runs.length > 1 ? ` (run${runs.indexOf(run) + 1})` : '');

/** Parameters are columns too where the file has them. A new file gets those that tell its runs apart. */
function heldAgainst(file: GoldenFile, runs: Run[], stored?: Dataset): Dataset {
  const [{ values, mesh, parameters, varied }] = runs;
  const isCompared = runs.length === 1 && values.columns.length === 0 && stored !== undefined && hasMesh(stored);
  if (mesh && (isCompared || /\.vtu$/i.test(file.path))) return mesh;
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
  const skipped = [...new Set(runs.flatMap((run) => run.values.skipped ?? []))];
  const { source, notes } = values;
  return { kind: 'table', source, notes, skipped, footer, columns, unread, furtherTables };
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
      ? /^(?:errorL2|errorMax|h)$/.test(name) ||
        !/^(?:.+\.)?(?:error|worstAt|h$)/.test(name) ||
        findColumn(stored.columns, name) !== undefined
      : !name.includes('worstAt');
  return { ...actual, columns: actual.columns.filter(chosen) };
}

function candidateOf(spec: RunSpec, ignore: readonly string[], file: GoldenFile, runs: Run[]): Candidate {
  // The file does not hold these, and a run may print one only at times, so a name that is no column is no error.
  const names = [...ignore, ...ignore.flatMap((name) => runs.map((run) => name + labelOf(run, runs)))];
  const kept = (dataset: Dataset): Dataset => ignoring(dataset, names);
  const found = readGolden(file);
  const results = runs.map(({ values }) => values);
  const alike = 'data' in found ? readAlike(results, found.data, names) : undefined;
  const data = alike && kept(alike.golden);
  // Ignored columns go first, since runs are joined only if their units agree.
  const own = runs.map((run, k) => ({ ...run, values: kept((alike?.results ?? results)[k]) }));
  const whole = heldAgainst(file, own, data);
  const all = kept(whole);
  const isErrorRow = spec.field && whole !== own[0].mesh;
  const actual = spec.case ? chosenOfCase(all, data) : isErrorRow ? chosenOfField(all, data) : all;
  const unstored = all.columns.filter((column) => !actual.columns.includes(column) && !column.name.includes('worstAt'));
  const leftOut = ignore.map((name) => `"${name}" (ignored)`);
  if (unstored.length > 0) leftOut.push(`${listNames(unstored)} (not in the golden file)`);
  return { file, stored: data ? { data } : found, actual, leftOut };
}

const UNMET: Outcome = { verdict: 'not-applicable', summary: '', measures: [] };

export const golden: Judge<GoldenSpec> = {
  options,
  prepare(spec, setting): Judgement | Judgement[] {
    if (spec.key?.length && spec.interpolate) setting.refuse(['interpolate'], 'cannot go with key');
    const claim = `The result matches ${spec.file}.`;
    const { golden: data } = setting;
    if (data) {
      const file: GoldenFile = { path: '', name: data.source, kind: 'reference', tolerances: spec };
      const candidate = ([{ mesh, values }]: Run[]): Candidate => ({ file, stored: { data }, actual: mesh ?? values });
      return { claim, stored: { file, candidate }, judge: (runs) => judgeCandidate(candidate(runs)) };
    }
    if (setting.check.refute)
      setting.refuse([], 'cannot go with refute, since an update would make the statement true');
    return goldenFilesOf(spec, setting).map((file) => {
      const isOwn = ({ parameters }: Run): boolean =>
        resolve(setting.folder, fillIn(spec.file, parameters)) === file.path;
      // The file is read once for the judgement and for its digest.
      const known = new WeakMap<Run[], Candidate>();
      const candidate = (runs: Run[]): Candidate => {
        const found = known.get(runs) ?? candidateOf(setting.check, spec.ignore ?? [], file, runs.filter(isOwn));
        known.set(runs, found);
        return found;
      };
      return {
        claim,
        stored: { file, candidate: (runs) => (runs.some(isOwn) ? candidate(runs) : undefined) },
        judge: (runs) => (runs.some(isOwn) ? judgeCandidate(candidate(runs)) : { outcome: UNMET }),
      };
    });
  },
};
