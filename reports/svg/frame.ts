import type { LinePlot } from '../../verification/core/results.js';
import { type Markup, markup } from '../markup.js';
import { LINE_HEIGHT, MUTED, round, textAt, textLines, wrap } from './canvas.js';
import { drawLabel, labelWidth, type Scale, spaced } from './ticks.js';

const HEIGHT = 250;

export interface Frame {
  top: number;
  height: number;
  /** The lower edge of the x axis's title. */
  end: number;
  x(value: number): number;
  y(value: number, axis?: 'y' | 'y2'): number;
  left: number;
  right: number;
  drawing: Markup;
}

/** The box, grid, ticks and axis titles. The side margins grow with their labels. */
export function frame(plot: LinePlot, scales: { x: Scale; y: Scale; y2?: Scale }, top: number, width: number): Frame {
  const [yTitle, y2Title] = [plot.y, plot.y2].map((axis) => wrap(axis?.label ?? '', HEIGHT + 20, 2));
  const margin = ({ ticks }: Scale, title: string[]): number =>
    Math.ceil(18 + title.length * LINE_HEIGHT + Math.max(0, ...ticks.map(labelWidth)));
  const left = margin(scales.y, yTitle);
  const right = width - (scales.y2 ? margin(scales.y2, y2Title) : 22);
  const bottom = top + HEIGHT;
  const x = (value: number): number => left + (right - left) * scales.x.fraction(value);
  const y = (value: number, axis: 'y' | 'y2' = 'y'): number =>
    bottom - HEIGHT * (scales[axis] ?? scales.y).fraction(value);

  const marks = (scale: Scale, mark: (value: number, length: number) => string): string[] => [
    ...scale.ticks.map((tick) => mark(tick.value, 6)),
    ...scale.minorTicks.map((value) => mark(value, 3)),
  ];
  const tickMarks = [
    marks(scales.x, (value, length) => `M${round(x(value))} ${bottom}v${-length}`),
    marks(scales.y, (value, length) => `M${left} ${round(y(value))}h${length}`),
    scales.y2 && marks(scales.y2, (value, length) => `M${right} ${round(y(value, 'y2'))}h${-length}`),
  ];
  const grid = [
    scales.x.ticks.map((tick) => `M${round(x(tick.value))} ${top}V${bottom}`),
    scales.y.ticks.map((tick) => `M${left} ${round(y(tick.value))}H${right}`),
  ];
  const labels = [
    spaced(scales.x.ticks, (tick) => x(tick.value))
      .filter((tick) => x(tick.value) + labelWidth(tick) / 2 <= width)
      .map((tick) => textAt(x(tick.value), bottom + 19, drawLabel(tick), 'middle')),
    scales.y.ticks.map((tick) => textAt(left - 6, y(tick.value) + 4.5, drawLabel(tick), 'end')),
    scales.y2?.ticks.map((tick) => textAt(right + 6, y(tick.value, 'y2') + 4.5, drawLabel(tick))),
  ];
  const upright = (edge: number, lines: string[]): Markup =>
    markup`<g transform="translate(${edge} ${top + HEIGHT / 2}) rotate(-90)">${textLines(0, 0, lines, 'middle')}</g>`;
  const xTitle = wrap(plot.x.label, right - left, 2);
  const drawing = markup`<path class="grid" d="${grid}" fill="none" stroke="#e4e7eb"/>
    <path class="axis" d="M${left} ${top}H${right}V${bottom}H${left}z${tickMarks}" fill="none" stroke="${MUTED}"/>
    <g class="ticks">${labels}</g>
    ${textLines((left + right) / 2, bottom + 25, xTitle, 'middle')}
    ${upright(4, yTitle)}${scales.y2 && upright(width - 4 - y2Title.length * LINE_HEIGHT, y2Title)}`;
  return { top, height: HEIGHT, end: bottom + 25 + xTitle.length * LINE_HEIGHT, left, right, x, y, drawing };
}
