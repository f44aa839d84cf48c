import type { CaseFile } from './schema.js';

export type MeshSpec = { square: number; grading?: number } | { cube: number; grading?: number } | { gmsh: string };

/** The keys that the schema leaves open, because their form or their default depends on other keys. */
interface Resolved {
  mesh: MeshSpec;
  element: NonNullable<CaseFile['element']>;
  time?: { end: number; steps: number; steadyTolerance?: number; spinUp?: number };
  omitted?: { omega: number; term: string[]; lipschitz?: number; viscosity?: number };
  nudging: Omit<CaseFile['nudging'], 'cells'> & { cells: MeshSpec | 'full' };
  twin: boolean;
}

/** A validated case, with defaults filled in. It is plain data, so it can cross to a worker thread. */
export interface Case extends Resolved, Omit<CaseFile, keyof Resolved | '$schema'> {}
