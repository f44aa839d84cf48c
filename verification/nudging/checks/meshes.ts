import type { Observation } from '../../../solver/flow/observation.js';
import { range } from '../../../solver/linalg/vector.js';
import { cellCount } from '../../../solver/mesh/mesh.js';
import type { Check } from '../../core/check.js';
import type { Measure, Outcome } from '../../core/results.js';
import { atLeast, atMost, conclude, within } from '../../judge/measure.js';
import { facetsNamed } from '../case/boundary.js';
import { parseCase } from '../case/load.js';
import { problemOf } from '../case/problem.js';
import { cornersOf, type Point, pointAt } from '../constants/coordinates.js';
import { resolutionOf } from '../constants/resolution.js';
import { SIDE_NAMES } from '../oracle/case-of.js';
import { keyOf, mean, simplicesOf } from '../oracle/pieces.js';
import { plainBox } from '../oracle/scenario.js';
import { computedPart } from './computed-part.js';

type Box = [n: number, grading: number];

const nameOf = (corners: Point[]): string => corners.map(keyOf).sort().join(';');

/** The largest of some distance between two points of one group. */
const widest = (groups: Point[][], distance: (...offsets: number[]) => number): number =>
  Math.max(
    ...groups.flatMap((own) => own.map((a) => Math.max(...own.map((b) => distance(...a.map((x, i) => x - b[i])))))),
  );

function measure(dim: 2 | 3, fine: Box, coarse: Box): Measure[] {
  const [spec, cells] = [fine, coarse].map(([n, grading]) => ({ [dim === 2 ? 'square' : 'cube']: n, grading }));
  const keys = { mesh: spec, scheme: 'steady', viscosity: 1, truth: { velocity: Array(dim).fill(0) } };
  const flowCase = parseCase({ ...keys, element: 'taylor-hood', nudging: { chi: 1, cells } }, 'meshes');
  const { space, observation } = problemOf(flowCase).problem;
  const { mesh } = space;
  const [wanted, observed] = [fine, coarse].map((box) => simplicesOf(plainBox(dim, ...box)));
  const found = range(cellCount(mesh)).map((cell) => cornersOf(mesh, cell));
  const names = new Set(found.map(nameOf));
  const missing = wanted.filter(({ corners }) => !names.has(nameOf(corners))).length;

  const isOnSide = (side: number, point: number): boolean => pointAt(mesh, point)[side >> 1] === side % 2;
  const wrongSides = SIDE_NAMES.slice(0, 2 * dim).filter((name, side) => {
    const facets = facetsNamed(name, flowCase, mesh, [], (_, cause) => {
      throw new Error(cause);
    });
    const own = facets.filter(({ points }) => points.every((point) => isOnSide(side, point)));
    return own.length !== facets.length || own.length !== wanted.length / (dim * fine[0]);
  });

  const owners = found
    .map(mean)
    .map((centroid, cell) => (coarse === fine ? cell : observed.findIndex((own) => own.holds(centroid))));
  const groups = (observation as Observation).groups?.ofCell ?? new Int32Array();
  const misplaced = owners.filter((owner, cell) => owners.indexOf(owner) !== groups.indexOf(groups[cell])).length;
  const shapes = [...new Set(owners)].map((owner) => found.filter((_, cell) => owners[cell] === owner).flat());
  const { diameter, c1h } = resolutionOf(observation);
  // Each route to C₁H but Friedrichs' pays for the longest side of a box around a cell.
  const leastC1H = Math.min(widest(shapes, Math.max), 1 / Math.sqrt(dim)) / Math.PI;
  const where = `${fine[0]} a side graded by ${fine[1]}, observed on ${coarse[0]} graded by ${coarse[1]}`;
  return [
    atMost(`cells that are missing or extra: ${where}`, missing + Math.abs(found.length - wanted.length), 0),
    atMost(`sides with wrong facets: ${where}`, wrongSides.length, 0),
    atMost(`cells in a wrong observation cell: ${where}`, misplaced, 0),
    within(`H: ${where}`, diameter, widest(shapes, Math.hypot), 1e-12, { noisy: true }),
    atLeast(`C₁H: ${where}`, c1h, leastC1H - 1e-12, { tight: true }),
  ];
}

/** Each pair differs from the one before in one option, so a mesh that is wrongly kept shows too. */
function outcomeOf(dim: 2 | 3, n: number, coarse: number): Outcome {
  const [even, graded]: Box[] = [
    [n, 0],
    [n, 0.6],
  ];
  return conclude({
    summary: 'The cells, the named sides, the observation cells and their largest diameter are those of the case.',
    measures: [...measure(dim, even, even), ...measure(dim, graded, graded), ...measure(dim, graded, [coarse, 0.45])],
  });
}

export const meshes: Check = {
  id: 'meshes',
  title: 'The meshes are those of the case',
  claim:
    'Each option of a square or a cube gives the documented cells, for the flow and for the observation. A solver that ignored one would still converge.',
  formula: String.raw`x_i = \frac{i}{n} - \frac{g}{2\pi}\sin\frac{2\pi i}{n}`,
  hint: 'An option of the mesh is lost between the case and the solver, or H is not taken over all cells. The measure names the options.',
  parts: () => [
    computedPart('2d', 'The square', 0.05, () => outcomeOf(2, 8, 5)),
    computedPart('3d', 'The cube', 0.1, () => outcomeOf(3, 3, 4)),
  ],
};
