import { scaleLinear } from 'd3-scale';
import { concatenate } from '../../../../solver/linalg/vector.js';
import type { ContourPlot, Plot } from '../../../core/results.js';
import { contourLines } from './contours.js';
import { viewLattice, type CavityView } from './view.js';

const LEVELS = 10;

/** `trim` is the share of extreme values to leave out at each end: vorticity peaks in thin layers at the walls. */
const FIELDS = {
  streamlines: { field: 'stream', title: 'Streamlines', quantity: 'stream function ψ', trim: 0 },
  isotherms: { field: 'temperature', title: 'Isotherms', quantity: 'temperature T', trim: 0 },
  vorticity: { field: 'vorticity', title: 'Vorticity', quantity: 'vorticity', trim: 0.04 },
} as const;

function sharedLevels(fields: Float64Array[], trim: number): number[] {
  const sorted = concatenate(fields).sort();
  const cut = Math.floor(trim * sorted.length);
  const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
  // A level at the very end of the range would only trace the walls.
  const margin = 0.01 * (high - low);
  return scaleLinear([low + margin, high - margin], [0, 1]).ticks(LEVELS);
}

/** The paper's figures for these flows, by file name. The first view is the truth. */
export function cavityFigures(views: CavityView[], caption: string): Record<string, Plot> {
  const contours = Object.entries(FIELDS).map(([name, { field, title, quantity, trim }]): [string, ContourPlot] => {
    const levels = sharedLevels(
      views.map((view) => view[field]),
      trim,
    );
    const panels = views.map((view) => ({
      label: view.label,
      lines: levels.map((level) => contourLines(viewLattice(), view[field], level)),
    }));
    return [name, { kind: 'contours', title: `${title}${caption}`, quantity, levels, panels }];
  });
  const [truth, ...models] = views;
  return {
    ...Object.fromEntries(contours),
    nusselt: {
      kind: 'lines',
      title: `Local Nusselt number on the hot wall${caption}`,
      x: { label: 'y', scale: 'linear' },
      y: { label: '−∂T/∂x', scale: 'linear' },
      series: [
        ...models.map(({ label, wallNusselt }) => ({ label, points: wallNusselt, style: 'curve' as const })),
        { label: truth.label, points: truth.wallNusselt, style: 'guide' },
      ],
    },
  };
}
