import { scaleLinear } from 'd3-scale';
import type { Axis } from '../../verification/core/results.js';
import { type Markup, markup } from '../markup.js';
import { textWidth } from './canvas.js';

export interface Label {
  text: string;
  /** Set as a superscript after the text. */
  exponent?: string;
}

export interface Tick extends Label {
  value: number;
}

export interface Scale {
  /** 0 at the low end of the axis and 1 at the high end. */
  fraction(value: number): number;
  ticks: Tick[];
  minorTicks: number[];
}

const minus = (text: string): string => text.replace('-', '−');
export const labelWidth = ({ text, exponent = '' }: Label): number => textWidth(text) + 0.77 * textWidth(exponent);
export const drawLabel = ({ text, exponent }: Label): Markup =>
  markup`${text}${exponent && markup`<tspan dy="-5" font-size="10">${exponent}</tspan>`}`;

/** One notation for all: plain where that is short, else powers of ten. */
export function labelled(values: number[], digits = 15): Tick[] {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const plain = sizes.every((size) => size >= 1e-3 && size < 1e5);
  return values.map((value) => {
    const rounded = Number(value.toPrecision(digits));
    if (plain || value === 0) return { value, text: minus(String(rounded)) };
    const [mantissa, exponent] = rounded.toExponential().split('e');
    const text = mantissa === '1' ? '10' : `${minus(mantissa)}×10`;
    return { value, text, exponent: minus(String(Number(exponent))) };
  });
}

function linearTicks(low: number, high: number, count: number): Tick[] {
  const values = scaleLinear([low, high], [0, 1]).ticks(count);
  const ticks = labelled(values);
  if (ticks.some((tick) => tick.exponent)) return ticks;
  const decimals = Math.max(...ticks.map((tick) => tick.text.split('.')[1]?.length ?? 0));
  return values.map((value) => ({ value, text: minus(value.toFixed(decimals)) }));
}

/** Labels the coarsest set of round numbers that puts at least three on the axis. Limits are exponents of ten. */
function logTicks(low: number, high: number, count: number): Omit<Scale, 'fraction'> {
  const multiples = (mantissas: number[], stride = 1): number[] => {
    const values = [];
    for (let exponent = Math.floor(low / stride) * stride; exponent <= high; exponent += stride)
      values.push(...mantissas.map((mantissa) => Number(`${mantissa}e${exponent}`)));
    return values.filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
  };
  const decades = high - low;
  const minorTicks = decades > 60 ? [] : multiples(decades > 9 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  if (multiples([1]).length >= 3) {
    const stride = [1, 2, 3, 4, 5, 10, 20, 50].find((step) => decades / step <= count + 2) ?? 100;
    const power = (value: number): Tick => ({ value, text: '10', exponent: minus(`${Math.round(Math.log10(value))}`) });
    return { ticks: multiples([1], stride).map(power), minorTicks };
  }
  const sets = [multiples([1, 3]), multiples([1, 2, 5]), multiples([1, 2, 3, 4, 6])];
  const values = sets.find((set, k) => set.length >= (k === 0 ? 4 : 3));
  if (values) return { ticks: labelled(values), minorTicks };
  return { ticks: linearTicks(10 ** low, 10 ** high, Math.min(count, 5)), minorTicks: [] };
}

export const isDrawable = (value: number, { scale }: Axis): boolean =>
  Number.isFinite(value) && (scale === 'linear' || value > 0);

/** An axis that holds all the values, with a little room at each end and about `count` labels. */
export function fitScale(axis: Axis, values: number[], count: number): Scale {
  const log = axis.scale === 'log';
  // Quartering keeps the range of a diverged run, up to ±1.8e308, from overflowing.
  const place = log ? Math.log10 : (value: number): number => value / 4;
  const places = values.length > 0 ? values.map(place) : [0];
  const least = places.reduce((a, b) => Math.min(a, b));
  const most = places.reduce((a, b) => Math.max(a, b));
  const size = Math.max(Math.abs(least), Math.abs(most), log ? 1 : 0);
  const constant = most - least <= 1e-13 * size;
  const room = constant ? (log ? 0.5 : size / 10 || 0.25) : (most - least) / 20;
  const [low, high] = [least - room, most + room];
  const fraction = (value: number): number => (place(value) - low) / (high - low);
  if (log) return { fraction, ...logTicks(low, high, count) };
  const ticks = linearTicks(4 * low, 4 * high, count);
  const counts = values.every(Number.isInteger) ? ticks.filter((tick) => Number.isInteger(tick.value)) : [];
  return { fraction, ticks: counts.length > 1 ? labelled(counts.map((tick) => tick.value)) : ticks, minorTicks: [] };
}

/** Every n-th tick, for the least n at which labels set side by side do not touch. */
export function spaced(ticks: Tick[], position: (tick: Tick) => number): Tick[] {
  const clear = (a: Tick, b: Tick): boolean => position(b) - position(a) >= (labelWidth(a) + labelWidth(b)) / 2 + 10;
  for (let stride = 1; ; stride++) {
    const kept = ticks.filter((_, k) => k % stride === 0);
    if (kept.slice(1).every((tick, k) => clear(kept[k], tick))) return kept;
  }
}
