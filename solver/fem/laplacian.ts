// Δv within each piece of a cell, where a quadratic has a constant one. The jumps of ∇v between pieces are left out.
import { cached } from '../cached.js';
import { product } from '../linalg/product.js';
import { range } from '../linalg/vector.js';
import type { Element } from './element.js';
import type { Points } from './points.js';

/** [a][b][node][piece] = ∂²φ/∂ξₐ∂ξ_b, for the shapes λₖ(2λₖ − 1) and 4λₖλₗ. */
const reference = cached(({ dim, edges, nodes, pieces }: Element) => {
  const table = new Float64Array(dim * dim * nodes.length * pieces.length);
  const pairs = [...range(dim + 1).map((k) => [k, k]), ...edges];
  pieces.forEach((piece, p) => {
    const slope = (k: number, a: number): number =>
      piece.fromCell[k * (dim + 1) + a + 1] - piece.fromCell[k * (dim + 1)];
    pairs.forEach(([k, l], own) => {
      for (const a of range(dim))
        for (const b of range(dim))
          table[((a * dim + b) * nodes.length + piece.nodes[own]) * pieces.length + p] =
            (k === l ? 2 : 4) * (slope(k, a) * slope(l, b) + slope(l, a) * slope(k, b));
    });
  });
  return table;
});

export function laplacianAt({ space, table, from, to }: Points, field: Float64Array): Float64Array {
  const { dim, element } = space;
  const local = space.local(field, from, to);
  const weights = new Float64Array(dim * dim * local.length);
  for (const axis of range(dim)) space.alongAxis(space.alongAxis(local, axis, from, to), axis, from, to, weights);
  const byPiece = product(weights, reference(element), dim * dim * element.nodes.length);
  const perPiece = table.weights.length / element.pieces.length;
  return new Float64Array(byPiece.length * perPiece).map((_, q) => byPiece[Math.floor(q / perPiece)]);
}
