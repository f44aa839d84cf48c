// Puts an array on the lattice of its coordinates.
import type { MeasureOptions } from './options.js';
import type { Column, Dataset, Grid, Mesh, Series } from '../core/dataset.js';
import { borrowed, boxOfFile, deferred, isDeferred, type Values } from '../core/deferred.js';
import { InputError } from '../core/errors.js';
import { picked, productOf } from '../formats/files/binary.js';
import { evenlySpaced, interleaved, isMonotonic, latticeCells, latticeGrid } from '../formats/files/grids.js';
import { seriesOf } from '../formats/files/series.js';
import { planeOf } from '../formats/files/slabs.js';
import { laidOutAs, statedFaces } from './array-coordinates.js';
import { type AxisReading, coordinateNamed, guessedRoles, readAxes } from './array-axes.js';

type PlacedAxis = AxisReading & { name?: string; bounds?: Column; size: number; ghosts: number };

/** The faces that have these centres midway between them. */
export function facesAround(centres: Float64Array): Float64Array {
  const faces = new Float64Array(centres.length + 1);
  faces[0] = centres[0] - (centres[1] - centres[0]) / 2;
  centres.forEach((centre, k) => (faces[k + 1] = 2 * centre - faces[k]));
  if (isMonotonic(faces)) return faces;
  // On a stretched grid the first width is not the first spacing. The smoothest widths have no alternating part.
  const width = (k: number): number => faces[k + 1] - faces[k];
  const zigzag = centres.length > 2 ? (width(0) - 2 * width(1) + width(2)) / 8 : 0;
  return faces.map((face, k) => face + (k % 2 ? -zigzag : zigzag));
}

const centresOf = (faces: Float64Array): Float64Array => faces.slice(1).map((face, k) => (faces[k] + face) / 2);

/** The coordinates of the points along an axis. A range leaves out the ghosts, and for cell data is that of the outer faces. */
function lineOf(
  { role, range, coordinates, bounds, size, ghosts }: PlacedAxis,
  onCells: boolean,
  source: string,
): Float64Array {
  const count = size + Number(onCells);
  if (range) {
    const step = (range[1] - range[0]) / Math.max(count - 1 - 2 * ghosts, 1);
    return evenlySpaced(range[0] - ghosts * step, step, count, source);
  }
  const { values } = coordinates as Column;
  const isStaggered = !onCells && role !== 't' && values.length === size + 1;
  const faces = (): Float64Array => (bounds ? statedFaces(bounds, values, source) : facesAround(values));
  const line = onCells && values.length === size && size > 1 ? faces() : isStaggered ? centresOf(values) : values;
  if (line.length !== count && size > 1)
    throw new InputError(`${source}: ${role} has ${values.length} coordinates for ${size} values`);
  if (role !== 't' && !isMonotonic(line))
    throw new InputError(`${source}: the coordinates of ${role} must rise or fall throughout`);
  return line;
}

/** `space` has the fastest axis first. */
function gridOf(space: PlacedAxis[], onCells: boolean, source: string): Grid {
  const single = space.some(({ coordinates }) => coordinates?.single);
  const along = space.map(({ role = 'x' }) => 'xyz'.indexOf(role));
  if (space.every(({ coordinates }) => (coordinates?.axes?.length ?? 1) <= 1))
    return latticeGrid(
      space.map((axis) => lineOf(axis, onCells, source)),
      source,
      { along, single },
    );
  const sizes = space.map(({ size }) => size + Number(onCells));
  const count = productOf(sizes);
  if (space.some(({ coordinates }) => coordinates?.values.length !== count))
    throw new InputError(`${source}: needs ${count} values in each array of coordinates, one for each point`);
  const slowestFirst = space.map(({ name }, k) => ({ name, size: sizes[k] })).reverse();
  const axes = [0, 1, 2].map((axis) => {
    const coordinates = space[along.indexOf(axis)]?.coordinates;
    return coordinates ? laidOutAs(slowestFirst, coordinates, source) : new Float64Array(count);
  });
  return { ...latticeCells(sizes, source), points: interleaved(axes), single };
}

/** `parts` is one array, or one for each of the `components` that are expected. */
export function arrayMesh(
  data: Dataset,
  name: string,
  parts: Column[],
  components: number,
  options: MeasureOptions,
): (Mesh | Series) & { otherGrids: string[] } {
  const { source } = data;
  const [field] = parts;
  const sizes = (field.axes ?? []).map(({ size }) => size);
  // A symmetric matrix may be stored as six components.
  const stored = components === 9 && !sizes.includes(9) && sizes.includes(6) ? 6 : components;
  const reading = readAxes(data, field, parts.length > 1 ? 1 : stored, options.grid);
  const axes = reading.axes.map((axis, k) => ({
    ...axis,
    name: field.axes?.[k].name,
    bounds: data.columns.find((column) => column.name === axis.coordinates?.bounds),
    size: sizes[k],
    ghosts: axis.role !== 't' && sizes[k] > 2 ? (options.ghosts ?? 0) : 0,
  }));
  const space = axes.filter(({ role = 'c' }) => 'xyz'.includes(role)).reverse();
  if (space.length === 0) throw new InputError(`${source}: "${name}" has no axis in space`);
  const [time, vector] = ['t', 'c'].map((role) => axes.find((axis) => axis.role === role));
  const lengthOf = ({ coordinates }: PlacedAxis): number | undefined => coordinates?.values.length;
  const corners = productOf(space.map(({ size }) => size + 1));
  const onCells =
    options.at === 'cells' ||
    (!options.at && space.every((axis) => lengthOf(axis) === axis.size + 1 || lengthOf(axis) === corners));
  const grid = gridOf(space, onCells, source);
  const width = vector?.size ?? 1;
  const count = width * productOf(space.map(({ size }) => size));
  const roles = axes.flatMap(({ role }) => role ?? []).join(', ');
  const midway = onCells ? [] : space.filter((axis) => lengthOf(axis) === axis.size + 1).map(({ role }) => role);
  const staggered = midway.length > 0 ? ` midway between the coordinates of ${midway.join(' and ')}` : '';
  const notes = [
    `"${name}" is read as ${name}[${roles}], with its values at ${onCells ? 'the centres of cells' : 'points'}${staggered}`,
  ];
  const timeAxis = time ? axes.indexOf(time) : -1;
  /** `shape` is that of what is `held`: the whole array, or one time of it. */
  const arranged = (held: Values, shape: readonly number[], step: number): Values => {
    const strideOf = (axis?: (typeof axes)[number]): number =>
      axis ? productOf(shape.slice(axes.indexOf(axis) + 1)) : 0;
    const order = [...(vector ? [vector] : []), ...space].map((axis) => ({ size: axis.size, stride: strideOf(axis) }));
    const { values, integers, missing } = held;
    const start = step * strideOf(time);
    // Values that are in the order of the lattice already are shared, and not copied.
    if (!integers && order.every(({ stride }, k) => stride === productOf(order.slice(0, k).map(({ size }) => size))))
      return { values: values.subarray(start, start + count), missing: missing?.subarray(start, start + count) };
    const indexOf = (place: number): number => {
      let index = start;
      for (const { size, stride } of order) {
        index += (place % size) * stride;
        place = Math.floor(place / size);
      }
      return index;
    };
    return {
      ...picked(held, count, indexOf),
      missing: missing && new Uint8Array(count).map((_, place) => missing[indexOf(place)]),
    };
  };
  const valuesAt = (part: Column, step: number): Values => {
    const box = time && planeOf(sizes, step, timeAxis);
    const own = box && boxOfFile(part, box);
    return own ? arranged(own, box.count, 0) : arranged(borrowed(part), sizes, step);
  };
  const at = (step: number): Mesh => {
    const on: Column['on'] = onCells ? 'cells' : 'points';
    const columns = parts.map((part): Column => {
      const head = { name: part.name, on, components: width, fillsWithNan: part.fillsWithNan, single: part.single };
      return isDeferred(part)
        ? deferred(head, count, () => valuesAt(part, step))
        : { ...valuesAt(part, step), ...head };
    });
    return { kind: 'mesh', source, grid, columns, notes };
  };
  const clock = coordinateNamed(data, 't', field);
  const stated = clock?.values;
  if (stated?.length === 1) notes.push(...guessedRoles([clock]));
  const mesh = time
    ? seriesOf(
        source,
        Array.from(lineOf(time, false, source), (t, step) => ({ time: t, read: () => at(step) })),
      )
    : { ...at(0), time: stated?.length === 1 ? stated[0] : undefined };
  return { ...mesh, otherGrids: reading.others };
}
