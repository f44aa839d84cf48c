import { resolve } from 'node:path';
import { boxMesh } from '../../../solver/mesh/box.js';
import { cellCount, type Mesh } from '../../../solver/mesh/mesh.js';
import { InputError } from '../../core/errors.js';
import type { MeshSpec } from './case.js';
import type { KeyPath } from '../../formats/document/read.js';
import { readGmsh } from '../../formats/gmsh/read.js';
import { seamsOf } from '../../formats/gmsh/seams.js';
import type { Refuse } from './formulas.js';
import type { CaseFile } from './schema.js';

export interface Domain {
  spec: MeshSpec;
  dim: 2 | 3;
  /** Absent for the unit square and the unit cube. */
  mesh?: Mesh;
}

export function meshOf(spec: MeshSpec): Mesh {
  if ('gmsh' in spec) return readGmsh(spec.gmsh);
  return 'square' in spec ? boxMesh(2, spec.square, spec.grading) : boxMesh(3, spec.cube, spec.grading);
}

export function readDomain(keys: CaseFile['mesh'], folder: string, path: KeyPath, refuse: Refuse): Domain {
  const { square, cube, gmsh, grading } = keys;
  if ([square, cube, gmsh].filter(Boolean).length !== 1) refuse(path, 'needs exactly one of square, cube and gmsh');
  const graded = grading === undefined ? {} : { grading };
  if (square) return { spec: { square, ...graded }, dim: 2 };
  if (cube) return { spec: { cube, ...graded }, dim: 3 };
  if (grading) refuse([...path, 'grading'], 'applies to a square or a cube, not to a Gmsh mesh');
  const spec = { gmsh: resolve(folder, gmsh as string) };
  try {
    const mesh = readGmsh(spec.gmsh);
    return { spec, dim: mesh.dim, mesh };
  } catch (error) {
    if (error instanceof InputError) refuse([...path, 'gmsh'], error.message);
    throw error;
  }
}

/** Only the flow's mesh must conform. Observation cells may have hanging nodes. */
export function checkConforming({ spec, mesh }: Domain, refuse: Refuse): void {
  const place = mesh && seamsOf(mesh).unmatched;
  if (place && 'gmsh' in spec)
    refuse(
      ['mesh', 'gmsh'],
      `${spec.gmsh}: its cells do not fit together near ${place}: a hanging node or an overlap would act as a wall there; ` +
        'let the parts share that line or surface (Coherence), or give a thin wall a thickness',
    );
}

/** A coarse polygon cuts the corners of a curved domain, so cells may fall short of it by this share of its width. */
const SHORTFALL = 0.1;

function span({ mesh }: Domain, axis: number): [low: number, high: number] {
  if (!mesh) return [0, 1];
  const along = mesh.points.filter((_, k) => k % mesh.dim === axis).sort();
  return [along[0], along[along.length - 1]];
}

/** Refuses observation cells that belong to another domain. */
export function checkCover(cells: Domain, domain: Domain, refuse: Refuse): void {
  const path = ['nudging', 'cells'];
  if (cells.dim !== domain.dim) refuse(path, `are ${cells.dim}D, but the mesh is ${domain.dim}D`);
  for (let axis = 0; axis < domain.dim; axis++) {
    const [from, to] = span(cells, axis);
    const [low, high] = span(domain, axis);
    if (Math.max(from - low, high - to) <= SHORTFALL * (high - low)) continue;
    refuse(
      path,
      `do not cover the mesh: they span ${'xyz'[axis]} from ${from} to ${to}, and it spans ${low} to ${high}`,
    );
  }
}

/** Steps of an additive recurrence, which spreads points evenly and in step with no mesh or wave. */
const STRIDES = [2, 3, 7, 11, 13].map(Math.sqrt);

/** Points number `first` to `first + count − 1` of an endless sequence inside the domain, one array for each axis. */
export function samplePoints({ dim, mesh }: Domain, first: number, count: number): Float64Array[] {
  const axes = Array.from({ length: dim }, () => new Float64Array(count));
  for (let k = 0; k < count; k++) {
    const draw = (stream: number): number => ((first + k + 1) * STRIDES[stream]) % 1;
    if (!mesh) {
      for (let axis = 0; axis < dim; axis++) axes[axis][k] = draw(axis);
      continue;
    }
    const cell = Math.floor(draw(4) * cellCount(mesh));
    const weights = Array.from({ length: dim + 1 }, (_, corner) => -Math.log(draw(corner)));
    const total = weights.reduce((a, b) => a + b);
    weights.forEach((weight, corner) => {
      const point = mesh.cells[cell * (dim + 1) + corner];
      for (let axis = 0; axis < dim; axis++) axes[axis][k] += (weight / total) * mesh.points[point * dim + axis];
    });
  }
  return axes;
}
