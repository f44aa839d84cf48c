import { crc32 } from 'node:zlib';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { brief } from '../../verification/core/format-number.js';
import type { MapPanel, MapPlot } from '../../verification/core/results.js';
import { type Markup, markup } from '../markup.js';
import { canvas, heading, LINE_HEIGHT, MUTED, round, textAt, textLines, wrap } from './canvas.js';

const LEFT = 58;
const RIGHT = 22;
/** Under a panel: its axis, and its bar of colours. */
const BELOW = 66;
const NOT_A_NUMBER = [255, 0, 255];

/** From blue through white to red for a range about zero, and otherwise viridis. */
function colourAt(share: number, [low]: number[]): number[] {
  const colour = low < 0 ? interpolateRdBu(1 - share) : interpolateViridis(share);
  return colour.startsWith('#') ? [...Buffer.from(colour.slice(1), 'hex')] : (colour.match(/\d+/g) ?? []).map(Number);
}

function chunk(type: string, data: Buffer): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** A PNG with a palette, whose first colour is clear. */
function png({ width, height, range, pixels }: MapPanel): string {
  const header = Buffer.from([0, 0, width >> 8, width, 0, 0, height >> 8, height, 8, 3, 0, 0, 0]);
  const palette = [0, 0, 0, ...NOT_A_NUMBER, ...Array.from({ length: 253 }, (_, k) => colourAt(k / 252, range)).flat()];
  const chunks = {
    IHDR: header,
    PLTE: Buffer.from(palette),
    tRNS: Buffer.alloc(1),
    IDAT: Buffer.from(pixels, 'base64'),
    IEND: Buffer.alloc(0),
  };
  const file = Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    ...Object.entries(chunks).map(([type, data]) => chunk(type, data)),
  ]);
  return `data:image/png;base64,${file.toString('base64')}`;
}

function colourBar({ range }: MapPanel, centre: number, top: number): Markup {
  const steps = Array.from(
    { length: 32 },
    (_, k) =>
      markup`<rect x="${centre - 48 + 3 * k}" y="${top}" width="3.4" height="10" fill="rgb(${colourAt(k / 31, range).join()})"/>`,
  );
  return markup`${steps}${textAt(centre - 53, top + 10, brief(range[0], 2), 'end')}${textAt(centre + 53, top + 10, brief(range[1], 2))}`;
}

/** A seam has no width, so the outline stands a little outside its region. */
function outline(
  { box, region }: MapPanel,
  left: number,
  top: number,
  width: number,
  height: number,
): Markup | undefined {
  if (!region) return undefined;
  const [from, to] = region.slice(0, 2).map((x) => left + (width * (x - box[0])) / (box[1] - box[0]));
  const [lower, upper] = region.slice(2).map((y) => top + (height * (box[3] - y)) / (box[3] - box[2]));
  const place = markup`x="${round(from - 2)}" y="${round(upper - 2)}" width="${round(to - from + 4)}" height="${round(lower - upper + 4)}"`;
  return markup`<rect ${place} stroke="#fff" stroke-width="3.5"/><rect ${place} stroke="#000" stroke-width="1.5" stroke-dasharray="5 3"/>`;
}

function drawPanel(panel: MapPanel, left: number, top: number, width: number, height: number): Markup {
  const { axes, marks, label } = panel;
  // An end that is zero but for rounding is shown as zero.
  const box = panel.box.map((end, k) => (Math.abs(end) < 1e-9 * Math.abs(panel.box[k ^ 1]) ? 0 : end));
  const radius = marks.length > 1 ? 2 : 7;
  const circles = marks.map(([x, y]) => {
    const centre = markup`cx="${round(left + (width * (x - box[0])) / (box[1] - box[0]))}" cy="${round(top + (height * (box[3] - y)) / (box[3] - box[2]))}" r="${radius}"`;
    return markup`<circle ${centre} stroke="#fff" stroke-width="${radius / 2 + 1}"/><circle ${centre} stroke="#000" stroke-width="${radius / 4 + 0.4}"/>`;
  });
  const bottom = top + height;
  return markup`${label && textAt(left + width / 2, top - 6, label, 'middle')}
    <rect x="${left}" y="${top}" width="${width}" height="${height}" fill="#c4c9cf"/>
    <image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none" href="${png(panel)}"/>
    <g fill="none"><rect class="axis" x="${left}" y="${top}" width="${width}" height="${height}" stroke="${MUTED}"/>${outline(panel, left, top, width, height)}${circles}</g>
    ${textAt(left, bottom + 18, brief(box[0], 3), 'middle')}${textAt(left + width / 2, bottom + 18, axes[0], 'middle')}${textAt(left + width, bottom + 18, brief(box[1], 3), 'middle')}
    ${textAt(left - 10, bottom, brief(box[2], 3), 'end')}${textAt(left - 10, top + height / 2 + 5, axes[1], 'end')}${textAt(left - 10, top + 10, brief(box[3], 3), 'end')}
    ${colourBar(panel, left + width / 2, bottom + 28)}\n`;
}

/** Panels stand side by side, or one above the other if they are wide. */
export function drawMapPlot({ title, quantity, marked, panels }: MapPlot): Markup {
  const isWide = panels.every(({ width, height }) => width > 2.2 * height);
  const columns = isWide ? 1 : Math.max(1, panels.length);
  const side = isWide ? 540 : columns > 1 ? 190 : 280;
  const sizes = panels.map(({ width, height }) =>
    [width, height].map((pixels) => Math.round((side * pixels) / Math.max(width, height))),
  );
  const rowHeight = LINE_HEIGHT + Math.max(0, ...sizes.map(([, height]) => height)) + BELOW - 14;
  const width = columns * (LEFT + side + RIGHT);
  const top = heading(title, width);
  const drawings = panels.map((panel, k) => {
    const left = LEFT + (k % columns) * (LEFT + side + RIGHT) + (side - sizes[k][0]) / 2;
    return drawPanel(panel, left, top.height + 12 + Math.floor(k / columns) * rowHeight, sizes[k][0], sizes[k][1]);
  });
  const end = top.height + Math.ceil(panels.length / columns) * rowHeight;
  const keys = [
    quantity,
    marked && `○ ${marked}`,
    panels.some(({ region }) => region) && 'dashed: where the equation fails',
  ];
  const caption = wrap(keys.filter(Boolean).join('; '), width - 16, 2);
  return canvas(title, width, end + 8 + caption.length * LINE_HEIGHT, [
    top.drawing,
    drawings,
    textLines(width / 2, end, caption, 'middle'),
  ]);
}
