import { range } from './vector.js';

/** A tree over the cells. Each node covers `order[from..to)`; an unknown is eliminated where all its cells meet. */
export interface Dissection {
  order: Int32Array;
  root: Region;
}

export interface Region {
  from: number;
  to: number;
  children: Region[];
}

/**
 * Nested dissection by coordinates: each region is cut across the axis, and at the place near its middle, where the
 * fewest vertices are shared. `centres` has `dim` coordinates for each cell, and `vertices` a fixed number.
 */
export function dissect(centres: Float64Array, dim: number, vertices: Int32Array, leafSize: number): Dissection {
  const cells = centres.length / dim;
  const corners = vertices.length / cells;
  const sorted = range(dim).map((axis) =>
    Int32Array.from(range(cells).sort((a, b) => centres[a * dim + axis] - centres[b * dim + axis] || a - b)),
  );
  const lastUse = new Int32Array(vertices.reduce((most, vertex) => Math.max(most, vertex), 0) + 1);
  const isOpen = new Uint8Array(lastUse.length);
  const isLeft = new Uint8Array(cells);
  const spare = new Int32Array(cells);

  function bestCut(order: Int32Array, from: number, to: number): { at: number; cost: number } {
    for (let i = from; i < to; i++) for (let k = 0; k < corners; k++) lastUse[vertices[order[i] * corners + k]] = i;
    const best = { at: (from + to) >> 1, cost: Infinity };
    for (let i = from, shared = 0; i < to; i++) {
      for (let k = 0; k < corners; k++) {
        const vertex = vertices[order[i] * corners + k];
        const open = lastUse[vertex] > i ? 1 : 0;
        shared += open - isOpen[vertex];
        isOpen[vertex] = open;
      }
      const share = (i + 1 - from) / (to - from);
      const cost = (shared + 1) / (share * (1 - share));
      if (share > 0.3 && share < 0.7 && cost < best.cost) {
        best.at = i + 1;
        best.cost = cost;
      }
    }
    return best;
  }

  function mark(order: Int32Array, from: number, at: number, to: number): void {
    for (let i = from; i < to; i++) isLeft[order[i]] = i < at ? 1 : 0;
  }

  function partition(order: Int32Array, from: number, at: number, to: number): void {
    for (let i = from, left = from, right = at; i < to; i++) spare[isLeft[order[i]] ? left++ : right++] = order[i];
    for (let i = from; i < to; i++) order[i] = spare[i];
  }

  function split(from: number, to: number): Region {
    if (to - from <= leafSize) return { from, to, children: [] };
    const cuts = sorted.map((order) => ({ order, ...bestCut(order, from, to) }));
    const { order: chosen, at } = cuts.reduce((best, cut) => (cut.cost < best.cost ? cut : best));
    mark(chosen, from, at, to);
    for (const order of sorted) partition(order, from, at, to);
    return { from, to, children: [split(from, at), split(at, to)] };
  }

  return { root: split(0, cells), order: sorted[0] };
}
