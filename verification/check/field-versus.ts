// `field` without an exact solution: each run against a reference, or against the next finer run.
import { resolve } from 'node:path';
import { type Dataset, hasMesh } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Measured } from '../fields/errors.js';
import type { Sampled } from '../fields/interpolate.js';
import type { MeasureOptions } from '../fields/options.js';
import { measureVersus, referenceIn, sampledIn } from '../fields/versus.js';
import { readDataset } from '../formats/read.js';
import { errorRow, type FieldRun, optionsOf } from './field.js';
import { pointsOf } from './grid-points.js';
import type { Parameters } from './parameters.js';
import type { Run } from './rows.js';
import type { Refuse } from './run-schema.js';
import type { CheckSpec } from './schema.js';
import { fillIn } from './template.js';

const runOf = (data: Dataset, measured: Measured): FieldRun => ({
  values: errorRow(measured),
  measured,
  fields: { data, measured: [measured] },
});

/** A table states its coordinates, which --grid gives to an array. */
const optionsFor = (data: Dataset, options: MeasureOptions): MeasureOptions =>
  data.kind === 'table' || hasMesh(data) ? { ...options, grid: undefined } : options;

/** In an order, a bound or any other key. */
const namesGradient = (check: CheckSpec): boolean => JSON.stringify(check).includes('errorH1');

/** What one run gives by itself. Under `differences` that is nothing yet. */
export function versusOf(
  check: CheckSpec,
  folder: string,
  refuse: Refuse,
): (result: Dataset, parameters: Parameters) => FieldRun {
  const { field: spec = {}, forall } = check;
  const { name, reference } = spec;
  const key = reference ? 'reference' : 'differences';
  const other = (['exact', 'pde', 'define', 'differences'] as const).find((each) => each !== key && spec[each]);
  if (other) refuse(['field', key], `cannot go with "${other}"`);
  if (!name) return refuse(['field', key], 'needs the "name" of the field');
  if (!reference && forall) refuse(['field', key], 'needs a sweep of levels, and cannot go with "forall"');
  if (!reference) return ({ source }) => ({ values: { kind: 'table', source, columns: [] } });
  const withGradient = namesGradient(check);
  return (result, parameters) => {
    const options = optionsOf(spec, parameters);
    const own = sampledIn(result, name, options);
    const file = fillIn(reference, parameters);
    const data = readDataset(resolve(folder, file), file);
    const finest = referenceIn(data, name, optionsFor(data, options), own.field.time);
    const measured = measureVersus(own, finest, { ...options, isTable: data.kind === 'table', withGradient });
    measured.field.warnings.push(...finest.field.warnings.map((text) => `is held against ${file}, which ${text}`));
    return runOf(result, measured);
  };
}

type Level = Sampled & { run: Run };

/** By the size of the cells. On one mesh the step decides, which rises or falls as it does from the first run to the last. */
function coarseToFine(levels: Level[], against = 'h'): Level[] {
  const stepOf = ({ run }: Level): number => Number(run.parameters[against]);
  const direction = Math.sign(stepOf(levels[levels.length - 1]) - stepOf(levels[0]));
  return levels.toSorted((a, b) =>
    Math.abs(a.samples.h / b.samples.h - 1) > 1e-6
      ? b.samples.h - a.samples.h
      : direction * (stepOf(a) - stepOf(b)) || 0,
  );
}

/** Under `differences`, each run but the finest gets its errors against the next, and the finest has no row. */
export function withDifferences(check: CheckSpec, runs: Run[]): Run[] {
  const { field: spec, order = [] } = check;
  if (!spec?.differences || runs.length === 0) return runs;
  const withGradient = namesGradient(check);
  const against = [order].flat()[0]?.against;
  return [...pointsOf(check, runs, against).values()].flatMap((ladder) => {
    if (ladder.length < 2)
      throw new InputError(`${ladder[0].values.source}: is the only level. A difference needs two, and an order four`);
    const sampled = ladder.map((run) => ({
      run,
      ...sampledIn(run.mesh as Dataset, spec.name as string, optionsOf(spec, run.parameters)),
    }));
    const levels = coarseToFine(sampled, against);
    return levels.slice(1).map((finer, k): Run => {
      const { run } = levels[k];
      const measured = measureVersus(levels[k], finer, { ...optionsOf(spec, run.parameters), withGradient });
      const { source, warnings } = finer.field;
      if (k === levels.length - 2)
        measured.field.warnings.push(...warnings.map((text) => `is held against ${source}, which ${text}`));
      measured.field.notes.push('each error is the difference from the next finer level');
      const columns = [{ name: 'h', values: Float64Array.of(finer.samples.h) }];
      const next: Run = { ...finer.run, values: { kind: 'table', source, columns } };
      return { ...run, ...runOf(run.mesh as Dataset, measured), finer: next };
    });
  });
}
