// From the nodes and elements of a file to a mesh that the solver can trust.
import type { Mesh } from '../../../solver/mesh/mesh.js';
import type { RawCell, RawMesh } from './sections.js';

type Refuse = (cause: string) => never;

/** About the size of {"square": 256} and {"cube": 32}. */
const MAX_CELLS = { 2: 131_072, 3: 200_000 };
/** A length under this share of its neighbours counts as zero. */
const FLAT = 1e-12;

export function assembleMesh(raw: RawMesh, refuse: Refuse): Mesh {
  const dim = raw.tetrahedra.length > 0 ? 3 : 2;
  // MSH 2.2 repeats a cell for each physical group that holds it.
  const distinct = new Map<string, RawCell>();
  for (const cell of dim === 3 ? raw.tetrahedra : raw.triangles) {
    const key = cell.nodes.toSorted((a, b) => a - b).join();
    if (!distinct.has(key)) distinct.set(key, cell);
    if (distinct.size > MAX_CELLS[dim])
      refuse(`has more ${dim === 3 ? 'tetrahedra' : 'triangles'} than the limit of ${MAX_CELLS[dim]}`);
  }
  const elements = [...distinct.values()];
  if (elements.length === 0) {
    refuse('has no triangles or tetrahedra; if there are physical groups, Gmsh saves only the cells in them');
  }

  const used = new Set<number>();
  for (const cell of elements) for (const node of cell.nodes) used.add(node);
  const numbers = new Map<number, number>();
  const positions: number[][] = [];
  for (const [tag, position] of raw.nodes) {
    if (!used.has(tag)) continue;
    numbers.set(tag, positions.length);
    positions.push(position);
  }
  const cells = new Int32Array(elements.length * (dim + 1)).map((_, k) => {
    const { tag, nodes } = elements[Math.floor(k / (dim + 1))];
    const node = nodes[k % (dim + 1)];
    return numbers.get(node) ?? refuse(`element ${tag} uses node ${node}, which the file lacks`);
  });
  if (dim === 2 && extent(positions, 2) > 1e3 * FLAT * Math.max(extent(positions, 0), extent(positions, 1))) {
    refuse('its triangles do not lie in a plane z = constant; for a solid, mesh with -3 and add a Physical Volume');
  }
  const points = new Float64Array(positions.length * dim).map((_, k) => positions[Math.floor(k / dim)][k % dim]);
  const mesh: Mesh = { dim, points, cells, groups: facetGroups(raw, dim, numbers) };
  checkCells(mesh, (cell) => `element ${elements[cell].tag}`, refuse);
  return mesh;
}

/** Each physical group of facets goes by its name, if it has one, and by its number. */
function facetGroups(raw: RawMesh, dim: number, numbers: Map<number, number>): Mesh['groups'] {
  const byTag = new Map<number, number[][]>();
  for (const { nodes, groups } of dim === 2 ? raw.lines : raw.triangles)
    for (const tag of groups) {
      if (!byTag.has(tag)) byTag.set(tag, []);
      byTag.get(tag)?.push(nodes.map((node) => numbers.get(node) ?? -1));
    }
  return [...byTag].map(([tag, facets]) => ({
    names: [raw.names.get(`${dim - 1} ${tag}`) ?? [], String(tag)].flat(),
    facets,
  }));
}

function extent(positions: number[][], axis: number): number {
  let [low, high] = [Infinity, -Infinity];
  for (const position of positions) [low, high] = [Math.min(low, position[axis]), Math.max(high, position[axis])];
  return high - low;
}

/** The sign of a simplex's volume, or 0 if it is flat. A triangle gets the z axis as its third edge. */
function orientation({ dim, points }: Mesh, corners: Int32Array): number {
  const e = [0, 0, 0, 0, 0, 0, 0, 0, 1];
  let longest = 0;
  for (let k = 0; k < dim; k++) {
    for (let i = 0; i < dim; i++) {
      e[3 * k + i] = points[corners[k + 1] * dim + i] - points[corners[0] * dim + i];
      longest = Math.max(longest, Math.abs(e[3 * k + i]));
    }
  }
  const volume =
    e[6] * (e[1] * e[5] - e[2] * e[4]) + e[7] * (e[2] * e[3] - e[0] * e[5]) + e[8] * (e[0] * e[4] - e[1] * e[3]);
  return Math.abs(volume) > FLAT * longest ** dim ? Math.sign(volume) : 0;
}

/** No cell is flat, each face has at most one cell on either side, and the cells hang together through their faces. */
function checkCells(mesh: Mesh, name: (cell: number) => string, refuse: Refuse): void {
  const corners = mesh.dim + 1;
  const count = mesh.cells.length / corners;
  const pointCount = mesh.points.length / mesh.dim;
  const sides = [new Map<number, number>(), new Map<number, number>()];
  // Union-find with path halving: each cell points towards the one that stands for its connected piece.
  const piece = Int32Array.from({ length: count }, (_, cell) => cell);
  const pieceOf = (cell: number): number => {
    while (piece[cell] !== cell) {
      piece[cell] = piece[piece[cell]];
      cell = piece[cell];
    }
    return cell;
  };
  for (let cell = 0; cell < count; cell++) {
    const sorted = mesh.cells.slice(cell * corners, (cell + 1) * corners).sort();
    const sign = orientation(mesh, sorted);
    if (sign === 0) refuse(`${name(cell)} is degenerate: it has no ${mesh.dim === 2 ? 'area' : 'volume'}`);
    for (let opposite = 0; opposite < corners; opposite++) {
      const face = sorted.reduce((key, point, k) => (k === opposite ? key : key * pointCount + point), 0);
      const side = (opposite + Number(sign > 0)) % 2;
      const rival = sides[side].get(face);
      const neighbour = sides[1 - side].get(face);
      if (rival !== undefined) refuse(`${name(rival)} and ${name(cell)} overlap`);
      if (neighbour !== undefined) piece[pieceOf(cell)] = pieceOf(neighbour);
      sides[side].set(face, cell);
    }
  }
  // Each piece would have a pressure constant of its own, and a seam of doubled nodes would act as a wall.
  const apart = piece.findIndex((_, cell) => pieceOf(cell) !== pieceOf(0));
  if (apart >= 0) {
    refuse(
      `is not connected: no chain of cells joins ${name(0)} to ${name(apart)}; if its parts touch, merge their nodes (Coherence Mesh)`,
    );
  }
}
