// A case's sensors: where they are, and what a file of measurements says of them.
import type { InTime } from '../../../solver/fem/formula-fields.js';
import { SCHEMES } from '../../../solver/flow/schemes.js';
import { locatorOf } from '../../../solver/mesh/locate.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import type { Case } from './case.js';
import { type Column, type Dataset, listNames, onlyTable, rowCount } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { brief } from '../../core/format-number.js';
import { readDataset } from '../../formats/read.js';
import type { Refuse } from './formulas.js';

export interface Network {
  points: number[][];
  heldOut: boolean[];
  /** Component after component, with NaN for a sensor that has no value then. */
  valuesAt?: InTime;
}

const MAX_SENSORS = 10_000;
/** In barycentric coordinates. It forgives the last printed digits of a point on the boundary. */
const OUTSIDE = 1e-6;
/** All components are spelt one way, so the speed U beside Ux and Uy is not taken for one. */
const VELOCITIES = ['u1 u2 u3', 'u_1 u_2 u_3', 'ux uy uz', 'u_x u_y u_z', 'vx vy vz', 'v_x v_y v_z', 'u v w'];
const GAP = /^(?:|-+|na|n\/a|null|none|missing|\?)$/i;

export function checkPoints(
  mesh: Mesh,
  points: number[][],
  noun: string,
  refuse: (index: number, cause: string) => never,
): void {
  points.forEach((point, k) => {
    if (point.length !== mesh.dim) refuse(k, `${noun} ${k + 1} needs ${mesh.dim} coordinates, but has ${point.length}`);
    if (Math.min(...locatorOf(mesh)(point).weights) < -OUTSIDE)
      refuse(k, `${noun} ${k + 1}, at (${point.join(', ')}), is outside the mesh`);
  });
}

const withoutUnit = ({ name }: Column): string => name.replace(/\s*[[(].*/, '').trim();

/** Letter case counts where it tells two columns apart. */
function columnOf({ source, columns }: Dataset, name: string): Column | undefined {
  const loose = columns.filter((column) => withoutUnit(column).toLowerCase() === name.toLowerCase());
  const exact = loose.filter((column) => withoutUnit(column) === name);
  const found = exact.length > 0 ? exact : loose;
  if (found.length > 1)
    throw new InputError(`${source}: each of ${listNames(found)} may be ${name}; rename the others`);
  return found[0];
}

function velocityNames(table: Dataset, dim: number): string[] {
  const spellings = VELOCITIES.map((names) => names.split(' ').slice(0, dim));
  const [own] = spellings;
  const isComplete = (names: string[]): boolean =>
    names.every((name) => table.columns.some((column) => withoutUnit(column).toLowerCase() === name));
  const complete = spellings.filter(isComplete);
  if (complete.length < 2 || complete[0] === own) return complete[0] ?? own;
  throw new InputError(
    `${table.source}: the velocity may be ${complete.map((names) => names.join(', ')).join(' or ')}; name it ${own.join(', ')}`,
  );
}

/** T may be a temperature. It is the time only where a time is needed and no other column gives one. */
function timeName(table: Dataset, isNeeded: boolean): string | undefined {
  if (table.columns.some((column) => withoutUnit(column) === 't')) return 't';
  if (columnOf(table, 'time')) return 'time';
  return isNeeded ? 't' : undefined;
}

/** By row. A gap is NaN, where gaps are allowed. */
function rowsOf(table: Dataset, names: string[], allowsGaps = false): number[][] {
  const { source } = table;
  const lines = table.kind === 'table' ? table.lines : undefined;
  const columns = names.map((name) => columnOf(table, name));
  if (columns.includes(undefined))
    throw new InputError(
      `${source}: needs the column ${names[columns.indexOf(undefined)]}, but has ${listNames(table.columns)}`,
    );
  return Array.from({ length: rowCount(table) }, (_, row) =>
    (columns as Column[]).map(({ name, values, texts }) => {
      const isGap = Number.isNaN(values[row]) && GAP.test(texts?.[row] ?? '');
      if (Number.isFinite(values[row]) || (isGap && allowsGaps)) return values[row];
      throw new InputError(
        `${source}${lines ? `:${lines[row]}` : `, row ${row + 1}`}: "${name}" is ${texts?.[row] || (isGap ? 'empty' : values[row])}, but must be a number`,
      );
    }),
  );
}

/** Linear between its rows, and NaN beside a gap or outside them. */
function valueAt(times: number[], values: Map<number, number[]>, t: number, axis: number): number {
  const slack = 1e-9 * Math.max(Math.abs(t), times[times.length - 1] - times[0]);
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= t) low = middle;
    else high = middle;
  }
  const [before, after] = [low, high].map((k) => values.get(times[k])?.[axis] ?? NaN);
  if (Math.abs(t - times[low]) <= slack) return before;
  if (Math.abs(t - times[high]) <= slack) return after;
  const share = (t - times[low]) / (times[high] - times[low]);
  return share > 0 && share < 1 ? before + share * (after - before) : NaN;
}

function readData(path: string, dim: number, { scheme, time }: Case): Pick<Network, 'points' | 'valuesAt'> {
  const table = onlyTable(readDataset(path));
  const places = rowsOf(table, [...'xyz'.slice(0, dim)]);
  const velocities = rowsOf(table, velocityNames(table, dim), true);
  const clockName = timeName(table, scheme !== 'steady');
  const times = clockName ? rowsOf(table, [clockName]).flat() : places.map(() => 0);
  if (velocities.every((velocity) => velocity.some(Number.isNaN)))
    throw new InputError(`${path}: has no row with every component of the velocity`);
  const sensors = new Map<string, { point: number[]; values: Map<number, number[]> }>();
  places.forEach((point, row) => {
    const sensor = sensors.get(point.join()) ?? { point, values: new Map() };
    if (sensor.values.has(times[row]))
      throw new InputError(
        `${path}:${(table.kind === 'table' && table.lines?.[row]) || row + 1}: the sensor at (${point.join(', ')}) has a second row for one time`,
      );
    // A sensor counts with all its components or with none.
    sensor.values.set(times[row], velocities[row].some(Number.isNaN) ? [] : velocities[row]);
    sensors.set(point.join(), sensor);
  });
  const ascending = (some: Iterable<number>): number[] => [...new Set(some)].sort((a, b) => a - b);
  const clock = ascending(times);
  const [first, last] = [clock[0], clock[clock.length - 1]];
  if (scheme === 'steady' && clock.length > 1)
    throw new InputError(`${path}: has ${clock.length} times, but the scheme is steady`);
  if (scheme !== 'steady' && time) {
    const needed = (SCHEMES[scheme].first.theta * time.end) / time.steps;
    if (!(first <= needed * (1 + 1e-9) && last >= time.end * (1 - 1e-9)))
      throw new InputError(
        `${path}: covers t from ${brief(first, 6)} to ${brief(last, 6)}, but the run needs ${brief(needed, 6)} to ${brief(time.end, 6)}`,
      );
  }
  // An absent row is a gap, unless the sensor has so few of the file's times that it must keep a clock of its own.
  const each = [...sensors.values()].map(({ values }) => ({
    values,
    own: 2 * (values.size - 1) > clock.length - 1 ? clock : ascending(values.keys()),
  }));
  const valuesAt: InTime = (t) =>
    new Float64Array(dim * each.length).map((_, k) =>
      valueAt(
        each[k % each.length].own,
        each[k % each.length].values,
        scheme === 'steady' ? first : t,
        Math.floor(k / each.length),
      ),
    );
  return { points: [...sensors.values()].map(({ point }) => point), valuesAt };
}

export function networkOf(flowCase: Case, mesh: Mesh, refuse: Refuse): Network | undefined {
  const { sensors, data, holdOut = [] } = flowCase.nudging;
  if (!sensors && !data) return undefined;
  const path = ['nudging', data ? 'data' : 'sensors'];
  let network: Pick<Network, 'points' | 'valuesAt'>;
  try {
    if (data) network = readData(data, mesh.dim, flowCase);
    else
      network = {
        points:
          typeof sensors === 'string'
            ? rowsOf(onlyTable(readDataset(sensors)), [...'xyz'.slice(0, mesh.dim)])
            : (sensors ?? []),
      };
  } catch (error) {
    if (error instanceof InputError) refuse(path, error.message);
    throw error;
  }
  const { points } = network;
  if (points.length === 0 || points.length > MAX_SENSORS)
    refuse(path, `has ${points.length} sensors, but may have from 1 to ${MAX_SENSORS}`);
  checkPoints(mesh, points, 'sensor', (k, cause) => refuse(Array.isArray(sensors) ? [...path, k] : path, cause));
  holdOut.forEach(
    (number, k) =>
      number > points.length &&
      refuse(['nudging', 'holdOut', k], `is ${number}, but there are ${points.length} sensors`),
  );
  const heldOut = points.map((_, k) => holdOut.includes(k + 1));
  if (heldOut.every(Boolean))
    refuse(['nudging', 'holdOut'], 'leaves no sensor to assimilate; set nudging.chi to 0 instead');
  return { ...network, heldOut };
}
