// The flows on which the error theorems are checked. All have no slip, and are slow enough for A4 to admit some χ.
import { builtInCase, withSettings } from '../case/load.js';
import type { Case } from '../case/case.js';

/** `factor` times curl(sin²πx sin²πy)/π; in 3D, times sin πz as well. */
export function vortex(dim: 2 | 3, factor: string): string[] {
  const plane = [`${factor}*sin(pi*x)^2*sin(2*pi*y)`, `-${factor}*sin(2*pi*x)*sin(pi*y)^2`];
  return dim === 2 ? plane : [...plane.map((component) => `${component}*sin(pi*z)`), '0'];
}

/** Latitude-dependent Coriolis on the square, or constant Coriolis on the cube, observed on the mesh's own cells. */
export function rotatingFlow(dim: 2 | 3, n: number, settings: Record<string, unknown> = {}): Case {
  const mesh = dim === 2 ? { square: n } : { cube: n };
  return withSettings(builtInCase(dim === 2 ? 'model-error' : 'rotating-cube'), {
    mesh,
    'nudging.cells': mesh,
    ...settings,
  });
}
