import type { Part } from '../../core/check.js';

/** A part that solves for itself, and so runs on a worker thread. */
export const computedPart = (name: string, title: string, cost: number, run: Part['run']): Part => ({
  name,
  title,
  cost,
  computes: true,
  run,
});
