import { InputError } from '../../core/errors.js';
import { parseSweep, type Setting } from '../../formats/document/settings.js';

const MAX_VALUES = 1000;
const MAX_RUNS = 10_000;

/** The settings of each run of `key.path=a,b,c` sweeps that advance together. With no sweep there is one run. */
export function sweepSteps(texts: string[]): Setting[][] {
  const sweeps = texts.map(parseSweep);
  const length = sweeps.at(0)?.length ?? 1;
  if (length > MAX_VALUES) throw new InputError(`--sweep: ${length} values are past the limit of ${MAX_VALUES}`);
  for (const sweep of sweeps) {
    const [{ key }] = sweep;
    if (sweeps.some((other) => other !== sweep && other[0].key === key))
      throw new InputError(`--sweep: ${key} is swept twice`);
    if (sweep.length === length) continue;
    throw new InputError(
      `--sweep: sweeps advance together, but ${sweeps[0][0].key} has ${length} values and ${key} has ${sweep.length}`,
    );
  }
  return Array.from({ length }, (_, step) => sweeps.map((sweep) => sweep[step]));
}

/** The settings of each run: the sweep's `steps` at every combination of the `key.path=a,b,c` lists of a grid. */
export function gridSteps(texts: string[], steps: Setting[][]): Setting[][] {
  const lists = texts.map(parseSweep);
  const keys = [...steps[0], ...lists.map(([first]) => first)].map(({ key }) => key);
  const repeated = keys.find((key, k) => keys.indexOf(key) < k);
  if (repeated) throw new InputError(`--grid: ${repeated} is swept twice`);
  const runs = lists.reduce((count, list) => count * list.length, steps.length);
  if (runs > MAX_RUNS) throw new InputError(`--grid: ${runs} runs are past the limit of ${MAX_RUNS}`);
  return lists.reduceRight((inner, list) => list.flatMap((setting) => inner.map((step) => [setting, ...step])), steps);
}
