import type { Plot } from '../../verification/core/results.js';
import type { Markup } from '../markup.js';
import { drawContourPlot } from './contours.js';
import { drawLinePlot } from './lines.js';

export const drawPlot = (plot: Plot): Markup => (plot.kind === 'lines' ? drawLinePlot(plot) : drawContourPlot(plot));

/** The content of a standalone SVG file. */
export const renderPlot = (plot: Plot): string => `${drawPlot(plot).source}\n`;
