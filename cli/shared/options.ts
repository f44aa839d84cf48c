import { InvalidArgumentError } from 'commander';
import { parseEitherWay } from '../../verification/formats/files/number.js';

export const MAX_SHARDS = 1000;

export function finiteNumber(text: string): number {
  const value = parseEitherWay(text.trim());
  if (value === undefined || !Number.isFinite(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function nonNegative(text: string): number {
  if (finiteNumber(text) < 0) throw new InvalidArgumentError('It must be 0 or more.');
  return finiteNumber(text);
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export const parseJobs = wholeNumber(1, 1024);
export const parseSeed = wholeNumber(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

export function parseShard(text: string): { index: number; count: number } {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(`It must be I/N with 1 ≤ I ≤ N ≤ ${MAX_SHARDS}, such as 2/3.`);
}

/** Ids may come one to an argument, with commas, or in several options. */
export function collectIds(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',')];
}

export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];
