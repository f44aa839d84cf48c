// Tells a cell whose points are listed from another corner, or mirrored, from one that is twisted.

const words = (text: string): number[][] => text.split(' ').map((edge) => [...edge].map((node) => parseInt(node, 36)));

/** Each word is an edge in VTK's numbering: its two ends, and any node between them. */
const SHAPES: [types: number[], nodes: number, edges: number[][]][] = [
  [[21, 68], 3, words('012')],
  [[22, 69], 6, words('013 124 205')],
  [[24, 71], 10, words('014 125 206 037 138 239')],
  [[8], 4, words('01 13 32 20')],
  [[23], 8, words('014 125 236 307')],
  [[28, 70], 9, words('014 125 236 307')],
  [[11], 8, words('01 13 32 20 45 57 76 64 04 15 26 37')],
  [[12, 72], 8, words('01 12 23 30 45 56 67 74 04 15 26 37')],
  [[13, 73], 6, words('01 12 20 34 45 53 03 14 25')],
  [[14], 5, words('01 12 23 30 04 14 24 34')],
];
const POLYGON = 7;

function edgesOf(type: number, count: number): number[][] {
  const ring = type === POLYGON || (count === 4 && (type === 9 || type === 70));
  if (ring) return Array.from({ length: count }, (_, node) => [node, (node + 1) % count]);
  return SHAPES.find(([types, nodes]) => nodes === count && types.includes(type))?.[2] ?? [];
}

/** Whether two lists of the same points join them alike. A shape that is not listed passes. */
export function sameEdges(type: number, first: Int32Array, second: Int32Array): boolean {
  if (first.every((node, k) => node === second[k])) return true;
  const edges = edgesOf(type, first.length);
  const spell = (nodes: Int32Array): string =>
    edges
      .map(([a, b, middle]) => [Math.min(nodes[a], nodes[b]), Math.max(nodes[a], nodes[b]), nodes[middle]].join())
      .sort()
      .join(' ');
  return spell(first) === spell(second);
}
