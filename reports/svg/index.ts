import type { Plot } from '../../verification/core/results.js';
import type { Markup } from '../markup.js';
import { drawContourPlot } from './contours.js';
import { drawLinePlot } from './lines.js';
import { drawMapPlot } from './map.js';

export function drawPlot(plot: Plot): Markup {
  if (plot.kind === 'map') return drawMapPlot(plot);
  return plot.kind === 'lines' ? drawLinePlot(plot) : drawContourPlot(plot);
}

/** The content of a standalone SVG file. */
export const renderPlot = (plot: Plot): string => `${drawPlot(plot).source}\n`;
