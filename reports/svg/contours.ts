import { interpolateViridis } from 'd3-scale-chromatic';
import type { ContourPlot } from '../../verification/core/results.js';
import { type Markup, markup } from '../markup.js';
import { canvas, heading, LINE_HEIGHT, MUTED, round, textAt, textLines, wrap } from './canvas.js';
import { pathData, type Point, simplify, stretches } from './path.js';
import { drawLabel, labelled, spaced } from './ticks.js';

const SIDE = 180;
const GAP = 12;
/** Lines are stored as whole steps of this grid: 0.05 mm in a panel 5 cm wide. */
const GRID = 1000;

interface Level {
  value: number;
  /** Its place in the plot's own list. */
  index: number;
  colour: string;
  dashed: boolean;
}

/** Colours go by rank, so uneven levels stay distinct. Viridis stops short of the yellow that is lost on white. */
function styleLevels(values: number[]): Level[] {
  const sorted = values
    .map((value, index) => ({ value, index }))
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => a.value - b.value);
  const bothSigns = values.some((value) => value > 0) && values.some((value) => value < 0);
  return sorted.map((level, rank) => ({
    ...level,
    colour: interpolateViridis((0.82 * rank) / Math.max(1, sorted.length - 1)),
    dashed: bothSigns && level.value < 0,
  }));
}

function polylineData(coordinates: number[]): string[] {
  const points = Array.from({ length: coordinates.length >> 1 }, (_, k): Point | undefined => {
    const [x, y] = [coordinates[2 * k], coordinates[2 * k + 1]];
    return Number.isFinite(x) && Number.isFinite(y) ? [GRID * x, GRID * (1 - y)] : undefined;
  });
  return stretches(points).map((line) => pathData(simplify(line, 0.8)));
}

function drawPanel(lines: number[][][], levels: Level[], left: number, top: number): Markup {
  const paths = levels.map(({ index, colour, dashed }) => {
    const data = (lines[index] ?? []).flatMap(polylineData).join('');
    return data && markup`<path stroke="${colour}"${dashed && markup` stroke-dasharray="18 11"`} d="${data}"/>`;
  });
  return markup`<g transform="translate(${left} ${top}) scale(${SIDE / GRID})" fill="none" stroke-width="6" stroke-linejoin="round">
    <rect class="panel" width="${GRID}" height="${GRID}" fill="#fff"/>${paths}
    <rect class="axis" width="${GRID}" height="${GRID}" stroke="${MUTED}"/></g>\n`;
}

/** One swatch for each level. */
function colourBar(levels: Level[], centre: number, top: number, width: number): Markup {
  const left = centre - width / 2;
  const swatch = width / levels.length;
  const values = levels.map((level) => level.value);
  // A level that is zero but for rounding would otherwise set the notation of all.
  const largest = Math.max(...values.map(Math.abs));
  const cleaned = values.map((value) => (Math.abs(value) < 1e-14 * largest ? 0 : value));
  const distinct = (digits: number): boolean =>
    new Set(cleaned.map((v) => v.toPrecision(digits))).size === values.length;
  const ticks = labelled(cleaned, [3, 4, 6, 9].find(distinct) ?? 3);
  const middle = (rank: number): number => round(left + (rank + 0.5) * swatch);
  const shown = spaced(ticks, (tick) => middle(ticks.indexOf(tick))).map((tick) => ({
    tick,
    x: middle(ticks.indexOf(tick)),
  }));
  return markup`${levels.map(({ colour }, rank) => markup`<rect x="${round(left + rank * swatch)}" y="${top}" width="${round(swatch + 0.4)}" height="10" fill="${colour}"/>`)}
    <path class="axis" d="${shown.map(({ x }) => `M${x} ${top + 10}v4`)}" stroke="${MUTED}"/>
    ${shown.map(({ tick, x }) => textAt(x, top + 29, drawLabel(tick), 'middle'))}`;
}

export function drawContourPlot({ title, quantity, levels: values, panels }: ContourPlot): Markup {
  // At most four in a row, and rows of equal length where they can be.
  const rows = Math.ceil(panels.length / 4);
  const columns = Math.ceil(panels.length / rows) || 1;
  const width = Math.max(2, columns) * (SIDE + GAP) + GAP;
  const left = (width - columns * (SIDE + GAP) + GAP) / 2;
  const levels = styleLevels(values);
  const top = heading(title, width);
  const labels = panels.map((panel) => wrap(panel.label, SIDE + GAP / 2, 2));
  const labelHeight = Math.max(1, ...labels.map((lines) => lines.length)) * LINE_HEIGHT + 2;
  const rowHeight = labelHeight + SIDE + GAP;
  const drawings = panels.map((panel, k) => {
    const x = left + (k % columns) * (SIDE + GAP);
    const y = top.height + Math.floor(k / columns) * rowHeight;
    return [textLines(x + SIDE / 2, y, labels[k], 'middle'), drawPanel(panel.lines, levels, x, y + labelHeight)];
  });
  const barTop = top.height + rows * rowHeight + 2;
  const dashes = levels.some((level) => level.dashed) ? ' (dashed where negative)' : '';
  const caption = wrap(quantity + dashes, width - 16, 2);
  return canvas(title, width, barTop + 40 + caption.length * LINE_HEIGHT, [
    top.drawing,
    drawings,
    colourBar(levels, width / 2, barTop, Math.min(width - 80, 460)),
    textLines(width / 2, barTop + 35, caption, 'middle'),
  ]);
}
