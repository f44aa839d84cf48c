// Pictures of a failed comparison: a map of the difference of two fields, or two columns in one plot.
import { type Column, hasMesh, type Mesh, type Series } from '../../verification/core/dataset.js';
import { borrowed, lengthOf } from '../../verification/core/deferred.js';
import { InputError } from '../../verification/core/errors.js';
import type { LinePlot, Plot } from '../../verification/core/results.js';
import { productOf } from '../../verification/formats/files/binary.js';
import { evenlySpaced, latticeGrid } from '../../verification/formats/files/grids.js';
import { reordered } from '../../verification/core/columns.js';
import { arrangeRows } from '../../verification/compare/rows.js';
import type { Tolerances } from '../../verification/compare/options.js';
import { pairColumns } from '../../verification/compare/columns.js';
import type { Stage } from '../../verification/compare/compare.js';
import { errorPicture, errorVtu } from './error-map.js';
import { lengthsOf, type Measured } from '../../verification/fields/errors.js';
import { fieldOf } from '../../verification/fields/field.js';
import type { Illustration } from './illustration.js';
import { thinned } from './pictures.js';
import { samplesOf } from '../../verification/fields/samples.js';

const MOST_PICTURES = 2;
/** A map lists all points and cells, which takes gigabytes past this size. */
const MOST_VALUES = 10_000_000;

/** Against the first column if that only rises, as a coordinate or a time does. */
function bothColumns(mine: Column, theirs: Column, first?: Column): LinePlot {
  const rises =
    first !== undefined &&
    lengthOf(first) === theirs.values.length &&
    first.values.every((x, k) => k === 0 || x > first.values[k - 1]);
  const series = Object.entries({ golden: theirs, actual: mine }).map(([label, { values }]) => ({
    label,
    points: thinned(Math.min(values.length, theirs.values.length), (k) => [rises ? first.values[k] : k + 1, values[k]]),
    style: label === 'actual' && values.length <= 60 ? ('measured' as const) : ('curve' as const),
  }));
  return {
    kind: 'lines',
    title: `${theirs.name}, actual and golden`,
    x: { label: rises ? first.name : 'row', scale: 'linear' },
    y: { label: theirs.name, scale: 'linear' },
    series,
  };
}

/** An array lies on the lattice of its last two or three indices, and the first that differs most of any others. */
function onLattice(mine: Column, theirs: Column, source: string): [Column, Mesh] {
  const sizes = (theirs.axes ?? [])
    .map(({ size }) => size)
    .filter((size) => size > 1)
    .slice(-3)
    .reverse();
  const count = productOf(sizes);
  const gaps = theirs.values.map((value, k) => Math.abs(mine.values[k] - value) || 0);
  const start = count * Math.floor(gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b))) / count);
  const slab = ({ name, values }: Column): Column => ({
    name,
    on: 'points',
    values: values.subarray(start, start + count),
  });
  return [
    slab(mine),
    {
      kind: 'mesh',
      source: `${source}, by its indices`,
      grid: latticeGrid(
        sizes.map((size) => evenlySpaced(0, 1, size, source)),
        source,
      ),
      columns: [slab(theirs)],
    },
  ];
}

function differenceOf(mine: Column, theirs: Column, golden: Mesh | Series): Measured {
  const { components = 1 } = theirs;
  const field = fieldOf({ ...golden, kind: 'mesh', columns: [theirs] }, theirs.name, components);
  const samples = samplesOf(field);
  const differences = reordered(mine, samples.items).values.map((value, k) => value - samples.values[k]);
  const sizes = lengthsOf(differences, components);
  const errorMax = sizes.reduce((most, size) => Math.max(most, size), 0);
  const worst = sizes.findIndex((size) => Object.is(size, errorMax));
  const errors = {
    errorL2: NaN,
    errorL1: NaN,
    errorNodal: NaN,
    errorMax,
    h: samples.h,
    worstAt: [...samples.positions.subarray(3 * worst, 3 * worst + 3)],
  };
  return { field, exact: [], samples, differences, sizes, errors, floor: 0 };
}

export function illustrate(
  { actual, golden, findings: { results }, matching }: Stage,
  options: Tolerances,
): Illustration {
  if (typeof matching === 'string') return { plots: [] };
  const arranged = hasMesh(golden) ? actual : arrangeRows(actual, golden, options);
  const rows = typeof arranged === 'string' ? actual : 'data' in arranged ? arranged.data : arranged;
  const differs = ({ name, on }: Column): boolean =>
    results.some(({ column, differing }) => differing > 0 && column === (on === 'cells' ? `${name} (cells)` : name));
  const pairs = [...pairColumns(rows, golden)].filter(
    ([theirs]) => differs(theirs) && lengthOf(theirs) > 1 && lengthOf(theirs) <= MOST_VALUES,
  );
  const found: Illustration & { plots: Plot[] } = { plots: [] };
  let drawn = 0;
  for (const pair of pairs) {
    if (drawn === MOST_PICTURES) break;
    const [theirs, given] = pair.map(borrowed);
    if (!theirs.values.some(Number.isFinite)) continue;
    drawn++;
    const isArray = (theirs.axes ?? []).filter(({ size }) => size > 1).length > 1;
    if (!theirs.on && !isArray) {
      found.plots.push(bothColumns(given, theirs, pair[0] === golden.columns[0] ? undefined : golden.columns[0]));
      continue;
    }
    const [mine, mesh] =
      theirs.on && hasMesh(golden)
        ? [reordered(given, matching?.[theirs.on]), golden]
        : onLattice(given, theirs, golden.source);
    try {
      const difference = differenceOf(mine, theirs.on ? theirs : mesh.columns[0], mesh);
      found.plots.push(errorPicture(difference, 'difference'));
      found.files ??= { 'difference.vtu': () => errorVtu(difference, 'difference') };
    } catch (error) {
      // A comparison takes cells of any type, and a picture does not.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return found;
}
