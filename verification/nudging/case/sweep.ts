import { InputError } from '../../core/errors.js';
import { parseSweep, type Setting } from '../../formats/document/settings.js';

const MAX_VALUES = 1000;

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
