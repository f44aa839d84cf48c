import { MAX_RUNS, type Range, type Refuse, type RunSpec } from './run-schema.js';
import { admits, premisesOf, withDefinitions } from './statement/premises.js';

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

export function drawn(spec: RunSpec, ticks: number[]): Parameters {
  const values = Object.entries(spec.forall ?? {}).map(([name, range], k) => [name, valueAt(range, ticks[k])]);
  return withDefinitions(spec, { ...spec.set, ...Object.fromEntries(values) });
}

type Lists = Record<string, unknown[]>;

/** A list of files is a sweep of the parameter `file`. */
const sweepOf = ({ sweep, files }: RunSpec): Lists => ({ ...(Array.isArray(files) && { file: files }), ...sweep });

/** Each list of the grid, and then the lists of the sweep together. Every combination of them runs. */
export function axesOf(spec: RunSpec): Lists[] {
  const grid = Object.entries(spec.grid ?? {}).map(([name, values]) => ({ [name]: values }));
  return [...grid, sweepOf(spec)].filter((lists) => Object.keys(lists).length > 0);
}

const lengthOf = (lists: Lists): number => Object.values(lists)[0].length;

/** With those that the hypotheses exclude. */
export const countOfRuns = (spec: RunSpec): number => axesOf(spec).reduce((count, lists) => count * lengthOf(lists), 1);

export const variedOf = (spec: RunSpec): string[] =>
  spec.forall ? Object.keys(spec.forall) : axesOf(spec).flatMap(Object.keys);

function combinations(spec: RunSpec): Parameters[] {
  const positions = (lists: Lists): Parameters[] =>
    Array.from({ length: lengthOf(lists) }, (_, k) =>
      Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, values[k]])),
    );
  return axesOf(spec)
    .map(positions)
    .reduce((runs, axis) => runs.flatMap((run) => axis.map((values) => ({ ...run, ...values }))), [{ ...spec.set }])
    .map((parameters) => withDefinitions(spec, parameters));
}

/**
 * The parameters of each run that the hypotheses may admit. For `forall` they are the two ends of the ranges, which stand for
 * the rest in validation. There is always one, so that there is something to validate.
 */
export function plannedRuns(spec: RunSpec): Parameters[] {
  const ends = (names: string[]): Parameters[] =>
    [0, TICKS].map((tick) =>
      drawn(
        spec,
        names.map(() => tick),
      ),
    );
  const all = spec.forall ? ends(Object.keys(spec.forall)) : combinations(spec);
  const admitted = all.filter((parameters) => admits(spec, parameters));
  return admitted.length > 0 ? admitted : all.slice(0, 1);
}

export const asText = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** Such as "steps = 8, dt = 0.1". */
export function describeParameters(parameters: Parameters): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${asText(value)}`)
    .join(', ');
}

export function validateParameters(spec: RunSpec, refuse: Refuse): void {
  const { grid, sweep, forall, runs } = spec;
  if ((sweep ?? grid) && forall) refuse(['forall'], `cannot go with ${sweep ? 'sweep' : 'grid'}; use two checks`);
  if (runs && !forall) refuse(['runs'], 'counts random cases, so it needs forall');
  if ((spec.rows === 'history' || spec.rows === 'twin') && !spec.case)
    refuse(['rows'], `${spec.rows} goes with a case; all rows of any other result are judged`);
  if (spec.along === 'sweep' && Object.keys(sweepOf(spec)).length === 0) refuse(['along'], 'needs a sweep');
  const owners = new Map<string, string>();
  for (const key of ['set', 'grid', 'sweep', 'forall'] as const) {
    const names = Object.keys(spec[key] ?? {});
    if (key !== 'set' && spec[key] && names.length === 0) refuse([key], 'names no parameter');
    for (const name of names) {
      if (owners.has(name)) refuse([key, name], `is also under ${owners.get(name)}`);
      if (name === 'out') refuse([key, name], '{out} is the folder of a run; choose another name');
      owners.set(name, key);
    }
  }
  const taken = [spec.exists ?? []].flat().find((name) => owners.has(name) || Object.hasOwn(spec.let ?? {}, name));
  if (taken) refuse(['exists'], `${taken} is also under ${owners.get(taken) ?? 'let'}, so it is no unknown`);
  premisesOf(spec, refuse);

  const key = forall ? 'forall' : 'sweep';
  const lists = Object.entries(sweepOf(spec));
  for (const [name, { length }] of lists)
    if (length !== lists[0][1].length)
      refuse(
        [key, name],
        `has ${length} values, but ${lists[0][0]} has ${lists[0][1].length}; the lists advance together, so they need the same length`,
      );

  const count = countOfRuns(spec);
  if (count > MAX_RUNS) refuse(['grid'], `makes ${count} runs, which is past the limit of ${MAX_RUNS}`);

  for (const [name, { min, max, scale, integer }] of Object.entries(forall ?? {})) {
    if (min > max) refuse([key, name], `min (${min}) is greater than max (${max})`);
    if (scale === 'log' && min <= 0) refuse([key, name, 'min'], `must be positive on a log scale, but is ${min}`);
    if (integer && Math.ceil(min) > max) refuse([key, name], `no whole number lies between ${min} and ${max}`);
  }
}
