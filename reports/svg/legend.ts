import { type Markup, markup } from '../markup.js';
import { LINE_HEIGHT, textLines, textWidth, wrap } from './canvas.js';
import { total } from '../../verification/core/sums.js';

export interface LegendEntry {
  label: string;
  /** Draws the sample, SAMPLE_WIDTH wide, from x and centred on y. */
  sample(x: number, y: number): Markup;
}

export const SAMPLE_WIDTH = 30;
const TEXT_OFFSET = SAMPLE_WIDTH + 7;
const GAP = 18;

/** Sets the entries in as many columns as fit. The legend stands below the axes, where it can hide no data. */
export function legend(entries: LegendEntry[], top: number, width: number): { drawing: Markup; height: number } {
  const room = width - 16;
  const labels = entries.map(({ label }) => wrap(label, room - TEXT_OFFSET, 2));
  const widths = labels.map((lines) => TEXT_OFFSET + Math.max(0, ...lines.map(textWidth)) + GAP);
  const columnWidths = (count: number): number[] =>
    Array.from({ length: count }, (_, column) => Math.max(...widths.filter((_, k) => k % count === column)));
  let count = Math.min(entries.length, 6);
  while (count > 1 && total(columnWidths(count)) - GAP > room) count--;
  const columns = columnWidths(count);
  const left = (width - total(columns) + GAP) / 2;

  let [y, bottom] = [top, top];
  const drawings = entries.map((entry, k) => {
    if (k % count === 0) y = bottom;
    bottom = Math.max(bottom, y + Math.max(1, labels[k].length) * LINE_HEIGHT);
    const x = Math.round(left + total(columns.slice(0, k % count)));
    return [entry.sample(x, y + LINE_HEIGHT / 2), textLines(x + TEXT_OFFSET, y, labels[k])];
  });
  return { drawing: markup`<g class="legend">${drawings}</g>`, height: bottom - top };
}
