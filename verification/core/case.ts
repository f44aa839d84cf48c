import type { SchemeName } from '../../solver/flow/schemes.js';

export type MeshSpec = { square: number; grading?: number } | { cube: number; grading?: number } | { gmsh: string };

/** A validated case, with defaults filled in. It is plain data, so it can cross to a worker thread. */
export interface Case {
  mesh: MeshSpec;
  element: 'scott-vogelius' | 'taylor-hood';
  scheme: SchemeName;
  /** Absent for a cavity, whose viscosity is the Prandtl number. */
  viscosity?: number;
  time?: { end: number; steps: number; steadyTolerance?: number };
  truth?: { velocity: string[]; pressure: string };
  cavity?: { rayleigh: number; prandtl: number };
  initial?: string[];
  omitted?: { omega: number; term: string[]; lipschitz?: number };
  nudging: {
    chi: number | 'adaptive';
    cells: MeshSpec | 'full';
    sample: 'midpoint' | 'average';
    alpha: number;
    interval: number;
  };
  twin: boolean;
  pressurePenalty: number;
}
