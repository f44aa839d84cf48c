// Random meshes of the unit square and cube. fast-check draws and shrinks a short recipe, from which the mesh follows.
import Delaunator from 'delaunator';
import fc from 'fast-check';
import type { ElementName } from '../../../solver/fem/element.js';
import { range } from '../../../solver/linalg/vector.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import { noise, shuffle, variants } from './numbers.js';

export interface Discretisation {
  /** The name of a check's part. */
  name: string;
  title: string;
  dim: 2 | 3;
  element: ElementName;
}

export const DISCRETISATIONS: Discretisation[] = [
  { name: 'scott-vogelius', title: 'Scott–Vogelius', dim: 2, element: 'scott-vogelius' },
  { name: 'taylor-hood', title: 'Taylor–Hood', dim: 2, element: 'taylor-hood' },
  { name: '3d', title: 'Taylor–Hood in 3D', dim: 3, element: 'taylor-hood' },
];

export interface MeshRecipe {
  kind: 'structured' | 'perturbed' | 'unstructured';
  /** Cells along an edge of the domain. */
  n: number;
  /** The cells, and the corners of each, come in random order, so that either orientation occurs. */
  shuffled: boolean;
  variant: number;
}

/** The observation cells: none, the mesh's own, or another mesh, in which the first is seldom nested. */
export type CellsRecipe = 'full' | 'same' | MeshRecipe;

export function meshRecipes(dim: 2 | 3, least = 2): fc.Arbitrary<MeshRecipe> {
  const kind = fc.constantFrom('structured', 'perturbed', 'unstructured');
  const n = fc.integer({ min: least, max: dim === 2 ? 6 : 3 });
  return fc.record({ kind, n, shuffled: fc.boolean(), variant: variants }, { noNullPrototype: true });
}

/** A coarse mesh with n = 1 nests every structured mesh. */
export const cellsRecipes = (dim: 2 | 3): fc.Arbitrary<CellsRecipe> =>
  fc.oneof(
    { withCrossShrink: true },
    fc.constant('full'),
    fc.constant('same'),
    fc.constant<MeshRecipe>({ kind: 'structured', n: 1, shuffled: false, variant: 0 }),
    { arbitrary: meshRecipes(dim, 1), weight: 3 },
  );

/** Points on the boundary slide along it. */
const jitter = (points: Float64Array, reach: number, random: () => number): Float64Array =>
  points.map((x) => (x === 0 || x === 1 ? x : x + reach * random()));

/** Splits about a fifth of the tetrahedra at a random point inside. */
function splitSome(points: number[], cells: number[][], random: () => number): number[][] {
  return cells.flatMap((corners) => {
    if (random() < 0.6) return [corners];
    const shares = corners.map(() => 2 + random());
    const total = shares.reduce((sum, share) => sum + share);
    const centre = points.length / 3;
    for (const axis of range(3))
      points.push(corners.reduce((sum, corner, k) => sum + (shares[k] / total) * points[3 * corner + axis], 0));
    return corners.map((replaced) => corners.map((corner) => (corner === replaced ? centre : corner)));
  });
}

export function buildMesh(dim: 2 | 3, { kind, n, shuffled, variant }: MeshRecipe): Mesh {
  const random = noise(variant);
  const box = boxMesh(dim, n);
  const delaunay = kind === 'unstructured' && dim === 2;
  // Moves under h/(2d) keep the Jacobian of a box's cell diagonally dominant, so none turns over.
  const reach = kind === 'structured' ? 0 : 0.45 / (delaunay ? n : n * dim);
  const points = Array.from(jitter(box.points, reach, random));
  const corners = Array.from(delaunay ? new Delaunator(points).triangles : box.cells);
  let cells = range(corners.length / (dim + 1)).map((cell) => corners.slice(cell * (dim + 1), (cell + 1) * (dim + 1)));
  if (kind === 'unstructured' && dim === 3) cells = splitSome(points, cells, random);
  if (shuffled) cells = shuffle(cells, random).map((cell) => shuffle(cell, random));
  return { dim, points: Float64Array.from(points), cells: Int32Array.from(cells.flat()) };
}

export function buildCells(mesh: Mesh, recipe: CellsRecipe): Mesh | 'full' {
  if (recipe === 'full') return recipe;
  return recipe === 'same' ? mesh : buildMesh(mesh.dim, recipe);
}
