import type { Axis, LinePlot, Series } from '../../verification/core/results.js';
import { type Markup, markup } from '../markup.js';
import { typesetterFor } from '../typeset.js';
import { canvas, heading, LINE_HEIGHT, MUTED, round, textLines, wrap } from './canvas.js';
import { type Frame, frame } from './frame.js';
import { legend, type LegendEntry, SAMPLE_WIDTH } from './legend.js';
import { pathData, type Point, simplify, stretches, thin } from './path.js';
import { choosePens, draw, type Pen } from './pens.js';
import { fitScale, isDrawable } from './ticks.js';

const WIDTH = 480;
/** More markers than this along one line would merge into a smear. */
const MOST_MARKERS = 40;
const BAND_COLOURS = ['#e69f00', '#0072b2', '#cc79a7', '#009e73'];

function drawSeries(lines: Point[][], pen: Pen): Markup {
  const points = lines.flat();
  const moves = points.slice(1).map(([x], k) => x - points[k][0]);
  // Measurements in no order of x, such as random trials, are a cloud and not a line.
  if (pen.marker && moves.some((move) => move > 0) && moves.some((move) => move < 0)) return draw(pen, '', points);
  const stride = Math.ceil(points.length / MOST_MARKERS);
  const lone = lines.filter((line) => line.length === 1).flat();
  const marks = pen.marker ? points.filter((_, k) => k % stride === 0 || k === points.length - 1) : [];
  const data = lines.map((line) => pathData(simplify(thin(line, 0.5), 0.1), 10));
  return draw(pen, data.join(''), [...marks, ...lone]);
}

const TONES = { pass: '#009e73', fail: '#d62718', inconclusive: '#e69f00' };

/** Bands with the same label share a colour and an entry in the legend. */
function drawBands({ bands = [], x }: LinePlot, axes: Frame): { drawing: Markup[]; entries: LegendEntry[] } {
  const labels = [...new Set(bands.map((band) => band.label))];
  const colourOf = (label: string): string => {
    const tone = bands.find((band) => band.label === label)?.tone;
    return tone ? TONES[tone] : BAND_COLOURS[labels.indexOf(label) % BAND_COLOURS.length];
  };
  const shade = (label: string, left: number, top: number, width: number, height: number): Markup =>
    markup`<rect class="band" x="${round(left)}" y="${top}" width="${round(width)}" height="${height}" fill="${colourOf(label)}" fill-opacity="0.17"/>`;
  // An open end is infinite, or null once it has been through JSON.
  const edge = (value: number, open: number): number => {
    if (!Number.isFinite(value)) return open;
    return isDrawable(value, x) ? Math.max(axes.left, Math.min(axes.right, axes.x(value))) : axes.left;
  };
  const shown = bands
    .map(({ label, from, to }) => ({ label, from: edge(from, axes.left), to: edge(to, axes.right) }))
    .filter(({ from, to }) => from <= to && from < axes.right && to > axes.left);
  return {
    drawing: shown.map(({ label, from, to }) => shade(label, from, axes.top, Math.max(to - from, 2), axes.height)),
    entries: labels.map((label) => ({
      label: shown.some((band) => band.label === label) ? label : `${label} (outside the plot)`,
      sample: (left, middle) => shade(label, left, middle - 6, SAMPLE_WIDTH, 12),
    })),
  };
}

function withFormulas(plot: LinePlot): LinePlot {
  const typeset = typesetterFor(plot.title);
  const labelled = <T extends Axis | Series>(each: T): T => ({ ...each, label: typeset(each.label) });
  const { title, x, y, series } = plot;
  return { ...plot, title: typeset(title), x: labelled(x), y: labelled(y), series: series.map(labelled) };
}

export function drawLinePlot(given: LinePlot): Markup {
  const plot = withFormulas(given);
  const side = (series: Series): 'y' | 'y2' => (plot.y2 && series.axis) ?? 'y';
  const vertical = (series: Series): Axis => plot[side(series)] ?? plot.y;
  const drawable = plot.series.map((series) =>
    stretches(
      series.points.map((point) =>
        isDrawable(point[0], plot.x) && isDrawable(point[1], vertical(series)) ? point : undefined,
      ),
    ),
  );
  const heights = (axis: 'y' | 'y2'): number[] =>
    drawable.flatMap((lines, k) => (side(plot.series[k]) === axis ? lines.flat().map(([, y]) => y) : []));
  const abscissas = drawable.flat(2).map(([x]) => x);
  const scales = {
    x: fitScale(plot.x, abscissas, 6),
    y: fitScale(plot.y, heights('y'), 6),
    y2: plot.y2 && fitScale(plot.y2, heights('y2'), 6),
  };

  const title = heading(plot.title, WIDTH);
  const axes = frame(plot, scales, title.height, WIDTH);
  const bands = drawBands(plot, axes);
  const pens = choosePens(plot.series);
  const curves = plot.series.map((series, k) => {
    const placed = drawable[k].map((line) => line.map(([x, y]): Point => [axes.x(x), axes.y(y, side(series))]));
    return drawSeries(placed, pens[k]);
  });
  const entries = plot.series.map((series, k): LegendEntry => ({
    label: side(series) === 'y2' ? `${series.label} (right axis)` : series.label,
    sample: (x, y) => draw(pens[k], `M${x} ${y}h${SAMPLE_WIDTH}`, pens[k].marker ? [[x + SAMPLE_WIDTH / 2, y]] : []),
  }));
  const key = legend([...entries, ...bands.entries], axes.end + 6, WIDTH);

  const lost = plot.series.reduce((sum, series) => sum + series.points.length, 0) - abscissas.length;
  const remark = `Not drawn: ${lost} ${lost === 1 ? 'point' : 'points'}, not finite or not positive on a log axis.`;
  const note = lost > 0 ? wrap(remark, WIDTH - 16) : [];
  const noteTop = axes.end + 8 + key.height;
  return canvas(plot.title, WIDTH, noteTop + note.length * LINE_HEIGHT + 4, [
    title.drawing,
    bands.drawing,
    axes.drawing,
    curves,
    key.drawing,
    lost > 0 && markup`<g class="note" fill="${MUTED}">${textLines(WIDTH / 2, noteTop, note, 'middle')}</g>`,
  ]);
}
