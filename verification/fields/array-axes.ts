// What the axes of an array stand for: by --grid, by their names, or else in the order t, z, y, x.
import { type Column, type Dataset, listNames } from '../core/dataset.js';
import { InputError } from '../core/errors.js';

/** A coordinate, the time, or the components of a vector. */
export type Role = 'x' | 'y' | 'z' | 't' | 'c';

export interface AxisReading {
  /** Absent for an axis of size 1 that stands for nothing. */
  role?: Role;
  range?: [first: number, last: number];
  coordinates?: Column;
}

const ROLE_NAMES: [Role, RegExp][] = [
  ['t', /^(?:t|ts|times?|time_\w+)$/i],
  ['x', /^(?:nav_)?lon(?:gitude)?s?$/i],
  ['y', /^(?:nav_)?lat(?:itude)?s?$/i],
  ...[...'xyz'].map((axis, k): [Role, RegExp] => [
    axis as Role,
    new RegExp(
      `^(?:n?${axis}|${axis}[${axis}csfnp]|${axis}_\\w+|(?:coord|pos|points?|grid)\\w*?[_: ]?(?:${axis}|${k}))$`,
      'i',
    ),
  ]),
];

/** By the last part of a path, without a unit in brackets. */
export const roleOf = (name = ''): Role | undefined =>
  ROLE_NAMES.find(([, pattern]) => pattern.test(name.replace(/\s*[[(].*/, '').replace(/.*[/@]/, '')))?.[0];

/** Such as "y=0:1,x=0:1". An axis without a range takes its coordinates from the file. */
export function parseGrid(text: string): AxisReading[] {
  const axes = text.split(',').map((part): AxisReading => {
    const [, role, first, last] = /^\s*([xyztc])\s*(?:=([^:]+):([^:]+))?$/.exec(part) ?? [];
    const range = first === undefined ? undefined : ([Number(first), Number(last)] as [number, number]);
    if (!role || (range && !(range.every(Number.isFinite) && range[0] !== range[1])))
      throw new InputError(
        `The grid has "${part}", but needs the axes in the array's order, as in y=0:1,x=0:2. They are x, y, z, t, and c for components.`,
      );
    return { role: role as Role, range };
  });
  if (new Set(axes.map(({ role }) => role)).size < axes.length)
    throw new InputError(`The grid ${text} has an axis twice.`);
  return axes;
}

/** The array of the file that holds a coordinate. Of several, the one with the plainest name. */
export function coordinateNamed({ columns }: Dataset, role: Role, field?: Column): Column | undefined {
  const named = columns.filter(
    (column) =>
      column !== field && roleOf(column.name) === role && !/^n[xyz]$/i.test(column.name.replace(/.*[/@]/, '')),
  );
  const spelt = (plain: RegExp): Column | undefined =>
    named.find(({ name }) => plain.test(name.replace(/\s*[[(].*/, '').replace(/.*\//, '')));
  const plainest = spelt(new RegExp(`^${role}$`)) ?? spelt(/^times?$/i) ?? spelt(/^[txyz]$/i);
  const lengths = named.filter(({ name }) => !/(?:lon|lat)(?:g?itude)?s?(?:\s*[[(].*)?$/i.test(name));
  // A projected grid may have longitudes beside its own coordinates.
  const found = plainest ?? [named, lengths].find(({ length }) => length === 1)?.[0];
  // A T with several axes is a field of temperatures.
  return found?.name === 'T' && (found.axes?.length ?? 0) > 1 ? undefined : found;
}

/** Says which of these columns were given their part by a name that may mean something else. */
export function guessedRoles(columns: (Column | undefined)[]): string[] {
  return columns.flatMap((column) => {
    if (!column || /(?:^|\/)(?:[txyzXYZ]|[tT]imes?|TIME)(?:\s*[[(].*)?$/.test(column.name)) return [];
    const role = roleOf(column.name);
    return `"${column.name}" is taken for ${role === 't' ? 'the time' : role}; a column named ${role} would settle that`;
  });
}

function* orders<T>(items: T[]): Generator<T[]> {
  if (items.length < 2) yield items;
  else for (const [k, item] of items.entries()) for (const rest of orders(items.toSpliced(k, 1))) yield [item, ...rest];
}

/** The one axis along which an array of the field's own shape changes, as those of meshgrid do. */
function changingAxes({ values, axes = [] }: Column): number[] {
  return [...axes.keys()].filter((axis) => {
    const stride = axes.slice(axis + 1).reduce((product, { size }) => product * size, 1);
    return axes[axis].size > 1 && values[stride] !== values[0];
  });
}

/** Every reading that the sizes allow, with the usual one first. */
function unnamedReadings(data: Dataset, field: Column, sizes: number[], components: number): Role[][] {
  const present = (['t', 'z', 'y', 'x'] as const).filter(
    (role) => (coordinateNamed(data, role, field)?.values.length ?? 0) > 1,
  );
  const roles: Role[] = present.length < sizes.length && components > 1 ? [...present, 'c'] : present;
  const fits = (role: Role, axis: number): boolean => {
    if (role === 'c') return sizes[axis] === components || (components === 2 && sizes[axis] === 3);
    const coordinates = coordinateNamed(data, role, field) as Column;
    const changing = changingAxes(coordinates);
    if ((coordinates.axes?.length ?? 0) > 1)
      return changing.length !== 1 || coordinates.axes?.length !== sizes.length || changing[0] === axis;
    return coordinates.values.length === sizes[axis] || (role !== 't' && coordinates.values.length === sizes[axis] + 1);
  };
  return roles.length === sizes.length ? [...orders(roles)].filter((order) => order.every(fits)) : [];
}

/** `others` are the readings that fit as well, where this one is only the usual one. */
export function readAxes(
  data: Dataset,
  field: Column,
  components: number,
  grid?: string,
): { axes: AxisReading[]; others: string[] } {
  const all = field.axes ?? [];
  const refuse = (cause: string): never => {
    const shape = all.map(({ name, size }) => (name ? `${name}: ${size}` : size)).join(', ');
    throw new InputError(
      `${data.source}: "${field.name}" has the shape (${shape}), ${cause}. Give its axes in order with --grid ("grid" in a suite), as in y=0:1,x=0:1`,
    );
  };
  const own = (name?: string): Column | undefined =>
    data.columns.find((column) => column !== field && column.name === name && column.axes?.length === 1);
  const byName = all.map(
    ({ name, size }) => roleOf(name) ?? (name && components > 1 && size <= 3 && size > 1 ? 'c' : undefined),
  );
  const isNamed = all.some(({ name }) => name) && byName.every((role, k) => role || all[k].size === 1);
  const long = all.filter(({ size }) => size > 1);
  const guesses =
    grid === undefined && !isNamed
      ? unnamedReadings(
          data,
          field,
          long.map(({ size }) => size),
          components,
        )
      : [];
  const given: AxisReading[] =
    grid === undefined
      ? (isNamed
          ? byName
          : (guesses[0] ?? refuse(`which the coordinates among ${listNames(data.columns)} do not fit`))
        ).map((role) => ({ role }))
      : parseGrid(grid);
  if (given.length !== all.length && given.length !== long.length) refuse(`but the grid has ${given.length} axes`);
  const axes = all.map((axis, k): AxisReading => {
    const { role, range } = given[given.length === all.length ? k : long.indexOf(axis)] ?? {};
    if (!role || range || role === 'c') return { role, range };
    const coordinates = own(axis.name) ?? coordinateNamed(data, role, field);
    return coordinates
      ? { role, coordinates }
      : axis.size === 1
        ? {}
        : refuse(`but the file has no coordinates for ${role}`);
  });
  const curved = axes.some(({ coordinates }) => (coordinates?.axes?.length ?? 0) > 1);
  return { axes, others: curved ? [] : guesses.slice(1).map((order) => order.join()) };
}
