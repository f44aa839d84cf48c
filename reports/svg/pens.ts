import type { Series } from '../../verification/core/results.js';
import { type Content, type Markup, markup } from '../markup.js';
import { MUTED, round } from './canvas.js';
import type { Point } from './path.js';

/** After Okabe and Ito's palette for colour-blind readers, darkened where a thin line would fade on white. */
const COLOURS = ['#0072b2', '#d55e00', '#008a64', '#b8579a', '#b07c00', '#3a9bd0', '#1c2127'];
const DASHES = ['', '9 3', '2 3', '9 3 2 3', '5 5', '14 4', '9 3 2 3 2 3'];
const GUIDE_DASHES = ['6 4', '1.5 3.5', '10 4 1.5 4', '14 5', '3 7'];

/** Path data, relative to the marker's centre. */
const MARKERS = [
  'm-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0-6.6 0',
  'm-3.6-3.6h7.2v7.2h-7.2z',
  'm0-4.2 3.8 6.6h-7.6z',
  'm0-5 5 5-5 5-5-5z',
  'm0 4.2 3.8-6.6h-7.6z',
  'm-3.5-3.5 7 7m0-7-7 7',
  'm-4.5 0h9m-4.5-4.5v9',
];

/** How one series is drawn. No two differ by colour alone. */
export interface Pen {
  className: string;
  colour: string;
  dash: string;
  marker?: string;
  /** Every other marker is open, so that series that coincide both show. */
  open?: boolean;
}

export function choosePens(series: Series[]): Pen[] {
  const seen = { measured: 0, curve: 0, guide: 0 };
  return series.map(({ style = 'measured', axis }) => {
    const hue = (seen.measured + seen.curve) % COLOURS.length;
    const k = seen[style]++;
    if (style === 'guide') return { className: 'guide', colour: MUTED, dash: GUIDE_DASHES[k % GUIDE_DASHES.length] };
    const pen = { className: `s${hue}`, colour: COLOURS[hue] };
    if (style === 'curve') return { ...pen, dash: DASHES[k % DASHES.length] };
    const dash = DASHES[(Math.floor(k / MARKERS.length) + (axis === 'y2' ? 2 : 0)) % DASHES.length];
    return { ...pen, dash, marker: MARKERS[k % MARKERS.length], open: k % 2 === 1 };
  });
}

/** Draws path data, and the pen's marker at each of `marks`. */
export function draw(pen: Pen, line: string, marks: Point[]): Markup {
  const shapes = new Set(marks.map(([x, y]) => `M${round(x)} ${round(y)}${pen.marker ?? MARKERS[0]}`));
  const dash = pen.dash && markup` stroke-dasharray="${pen.dash}"`;
  const content: Content = [
    line && markup`<path d="${line}" fill="none" stroke-width="${pen.className === 'guide' ? 1.3 : 1.7}"${dash}/>`,
    shapes.size > 0 && markup`<path d="${[...shapes]}" stroke-width="1.3"${pen.open && markup` fill="none"`}/>`,
  ];
  return markup`<g class="${pen.className}" stroke="${pen.colour}" fill="${pen.colour}" stroke-linejoin="round">${content}</g>\n`;
}
