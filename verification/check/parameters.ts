import type { RunSpec, Range, Refuse } from './run-schema.js';

export type Parameters = Record<string, unknown>;

/** A random value is drawn as a whole number of ticks along its range, which shrinks well and covers it evenly. */
export const TICKS = 100_000;

export function valueAt({ min, max, scale, integer }: Range, tick: number): number {
  const [least, most] = integer ? [Math.ceil(min), Math.floor(max)] : [min, max];
  if (tick === 0) return least;
  if (tick === TICKS) return most;
  const [top, share] = [integer ? most + 1 : most, tick / TICKS];
  const value = scale === 'log' ? least ** (1 - share) * top ** share : least * (1 - share) + top * share;
  // Few digits make a counterexample easy to read; a narrow range needs more of them.
  const digits = Math.min(17, 6 + Math.max(0, Math.floor(Math.log10(Math.abs(value) / (most - least || 1)))));
  return Math.min(most, Math.max(least, integer ? Math.floor(value) : Number(value.toPrecision(digits))));
}

export function drawn({ set, forall = {} }: RunSpec, ticks: number[]): Parameters {
  return {
    ...set,
    ...Object.fromEntries(Object.entries(forall).map(([name, range], k) => [name, valueAt(range, ticks[k])])),
  };
}

/** A list of files is a sweep of the parameter `file`. */
export const sweepOf = ({ sweep, files }: RunSpec): Record<string, unknown[]> => ({
  ...(Array.isArray(files) && { file: files }),
  ...sweep,
});

/** The parameters of each run. For `forall` they are the two ends of the ranges, which stand for the rest in validation. */
export function plannedRuns(spec: RunSpec): Parameters[] {
  const { set, forall } = spec;
  if (forall)
    return [0, TICKS].map((tick) =>
      drawn(
        spec,
        Object.keys(forall).map(() => tick),
      ),
    );
  const lists = Object.entries(sweepOf(spec));
  return Array.from({ length: lists[0]?.[1].length ?? 1 }, (_, run) => ({
    ...set,
    ...Object.fromEntries(lists.map(([name, values]) => [name, values[run]])),
  }));
}

export const asText = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** Such as "steps = 8, dt = 0.1". */
export function describeParameters(parameters: Parameters): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${asText(value)}`)
    .join(', ');
}

export function validateParameters(spec: RunSpec, refuse: Refuse): void {
  const { set = {}, sweep, forall, runs } = spec;
  if (sweep && forall) refuse(['forall'], 'cannot go with sweep; use two checks');
  if (runs && !forall) refuse(['runs'], 'counts random cases, so it needs forall');
  const [key, varied] = sweep ? ['sweep', Object.keys(sweep)] : ['forall', Object.keys(forall ?? {})];
  if ((sweep ?? forall) && varied.length === 0) refuse([key], 'names no parameter');
  for (const name of varied) if (Object.hasOwn(set, name)) refuse([key, name], 'is also under set');
  if ([...varied, ...Object.keys(set)].includes('out'))
    refuse([varied.includes('out') ? key : 'set', 'out'], '{out} is the folder of a run; choose another name');

  const lists = Object.entries(sweepOf(spec));
  for (const [name, { length }] of lists)
    if (length !== lists[0][1].length)
      refuse(
        [key, name],
        `has ${length} values, but ${lists[0][0]} has ${lists[0][1].length}; the lists advance together, so they need the same length`,
      );

  for (const [name, { min, max, scale, integer }] of Object.entries(forall ?? {})) {
    if (min > max) refuse([key, name], `min (${min}) is greater than max (${max})`);
    if (scale === 'log' && min <= 0) refuse([key, name, 'min'], `must be positive on a log scale, but is ${min}`);
    if (integer && Math.ceil(min) > max) refuse([key, name], `no whole number lies between ${min} and ${max}`);
  }
}
