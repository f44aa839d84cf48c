// Pictures of a scalar on a mesh. Their size does not depend on the mesh.
import { deflateSync } from 'node:zlib';
import { brief } from '../../verification/core/format-number.js';
import type { LinePlot, MapPanel, MapPlot, Plot } from '../../verification/core/results.js';
import { largestFinite } from '../../verification/core/round-off.js';
import { paint, type Painted, type View } from './raster.js';
import { type Box, boxOf, sizeOfBox } from '../../verification/fields/sites.js';

const PIXELS = 30_000;
const MOST_POINTS = 400;

export function viewOf({ low, high }: Box, axes: [number, number], level = 0): View {
  const [across, up] = axes;
  const aspect = Math.min(8, Math.max(1 / 3, (high[across] - low[across]) / (high[up] - low[up])));
  const box: View['box'] = [low[across], high[across], low[up], high[up]];
  return {
    axes,
    box,
    level,
    width: Math.round(Math.sqrt(PIXELS * aspect)),
    height: Math.round(Math.sqrt(PIXELS / aspect)),
  };
}

/** The range holds zero, and is even about it where the values have both signs. */
export function rangeOf(values: Float64Array): [number, number] {
  const size = largestFinite(values) || 1;
  return values.some((value) => value < 0) ? [-size, size] : [0, size];
}

export function panelOf(
  label: string,
  field: Painted,
  view: View,
  range: [number, number],
  marks: number[][] = [],
): MapPanel {
  const { axes, box, width, height } = view;
  const pixels = paint(field, view);
  // PNG's rows, each after a zero that says it is not filtered.
  const rows = new Uint8Array((width + 1) * height);
  pixels.forEach((value, k) => {
    const shade = 2 + Math.round(252 * Math.min(1, Math.max(0, (value - range[0]) / (range[1] - range[0]))));
    rows[k + 1 + Math.floor(k / width)] = value === -Infinity ? 0 : Number.isFinite(value) ? shade : 1;
  });
  const places = marks.map((mark): [number, number] => [mark[axes[0]], mark[axes[1]]]);
  return {
    label,
    axes: axes.map((axis) => 'xyz'[axis]),
    box,
    width,
    height,
    range,
    pixels: deflateSync(rows).toString('base64'),
    marks: places,
  };
}

/** Of each stretch of a long line, its lowest and its highest point, so that no spike is lost. */
export function thinned(count: number, pointAt: (index: number) => [number, number]): [number, number][] {
  const stretch = Math.ceil(count / (MOST_POINTS / 2));
  const kept: number[] = [];
  for (let start = 0; start < count; start += stretch) {
    let [low, high] = [start, start];
    for (let k = start; k < Math.min(count, start + stretch); k++) {
      if (pointAt(k)[1] < pointAt(low)[1]) low = k;
      if (pointAt(k)[1] > pointAt(high)[1]) high = k;
    }
    kept.push(...new Set([Math.min(low, high), Math.max(low, high)]));
  }
  return kept.map(pointAt).filter((point) => point.every(Number.isFinite));
}

export interface Picture {
  title: string;
  quantity: string;
  field: Painted;
  /** Where the values are stored, and their places in `field.values`. */
  positions: Float64Array;
  items: Int32Array;
  /** Directions in which the mesh is one cell thick. */
  thin: number[][];
  worstAt: number[];
  /** Where the equation fails. */
  region?: Box;
}

function linePicture({ title, quantity, field, positions, items, worstAt, region }: Picture, axis: number): LinePlot {
  const order = items.map((_, k) => k).sort((i, j) => positions[3 * i + axis] - positions[3 * j + axis]);
  const points = thinned(order.length, (k) => [positions[3 * order[k] + axis], field.values[items[order[k]]]]);
  const worst = points.filter(([x]) => x === worstAt[axis]).slice(0, 1);
  const series: LinePlot['series'] = [
    { label: quantity, points, style: 'curve' },
    { label: 'worst', points: worst },
  ];
  return {
    kind: 'lines',
    title,
    x: { label: 'xyz'[axis], scale: 'linear' },
    y: { label: quantity, scale: 'linear' },
    series,
    ...(region && {
      bands: [{ label: 'the equation fails', from: region.low[axis], to: region.high[axis], tone: 'fail' }],
    }),
  };
}

/** A curve in 1D, a map in 2D, and in 3D the three slices through the worst place. */
export function pictureOf(picture: Picture, dim: number): Plot {
  const { title, quantity, field, thin, worstAt, region } = picture;
  const box = boxOf(field.grid.points);
  const extent = (axis: number): number =>
    thin.some((direction) => Math.abs(direction[axis]) > 0.999) ? 0 : box.high[axis] - box.low[axis];
  const axes = [0, 1, 2].filter((axis) => extent(axis) > 1e-9 * sizeOfBox(box)).sort((a, b) => extent(b) - extent(a));
  if (axes.length < 2 || dim - thin.length === 1) return linePicture(picture, axes[0] ?? 0);
  const isSolid = dim - thin.length === 3;
  const pairs = isSolid
    ? [
        [0, 1],
        [0, 2],
        [1, 2],
      ]
    : [axes.slice(0, 2).sort()];
  const panels = pairs.map(([across, up]) => {
    const through = 3 - across - up;
    const [low, high] = [box.low[through], box.high[through]];
    // A slice on the boundary itself might cut no cell.
    const level = isSolid
      ? Math.min(high - 1e-6 * (high - low), Math.max(low + 1e-6 * (high - low), worstAt[through]))
      : (low + high) / 2;
    const label = isSolid ? `${'xyz'[through]} = ${brief(worstAt[through], 3)}` : '';
    const panel = panelOf(label, field, viewOf(box, [across, up], level), rangeOf(field.values), [worstAt]);
    return region ? { ...panel, region: [across, up].flatMap((axis) => [region.low[axis], region.high[axis]]) } : panel;
  });
  return { kind: 'map', title, quantity, marked: 'the worst place', panels } satisfies MapPlot;
}
