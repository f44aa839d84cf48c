// The integrals of an error over a lattice, by the rule of a general mesh, one row of Gauss points at a time.
import { constant, COORDINATES, differentiate, type Expr } from '../../solver/formula/index.js';
import { Workspace } from '../../solver/linalg/workspace.js';
import { countOn } from '../core/dataset.js';
import { withProgress } from '../core/progress.js';
import { total } from '../core/sums.js';
import { exactnessFor, type Integrals } from './error-integrals.js';
import type { Field } from './field.js';
import { KernelSums, roomIn } from './kernel-sums.js';
import { cellsAlong, gaussRule, isWhole, type Line, type LineRule } from './lattice.js';
import { plainRows, quickRows } from './lattice-rows.js';
import type { Target } from './target.js';

/** Writes one component where a row crosses the faces of its cells, as `rowErrors` takes it. */
type Filler = (component: number, offset: number, row: number, plane: number) => void;

/** Across a cell, the value and its slopes are start + s·change, which the rows through that cell share. */
function interpolator(field: Field, lines: Line[], rules: LineRule[], faces: Float64Array, space: Workspace): Filler {
  const { values, components } = field;
  const [x, y, z] = lines.map(({ at }) => at);
  const north = y.length > 1 ? components * x.length : 0;
  const up = z.length > 1 ? north * y.length : 0;
  const { length, byteOffset: out } = faces;
  const shared = Array.from({ length: components }, () => {
    const [start, change] = [roomIn(space, length), roomIn(space, length)];
    for (let i = 0; i + 1 < x.length; i++) start[4 * i + 3] = 1 / (x[i + 1] - x[i]);
    return { start, change, startAt: start.byteOffset, changeAt: change.byteOffset };
  });
  const enter = (component: number, offset: number, j: number, plane: number): void => {
    const { start, change } = shared[component];
    const k = Math.floor(plane / rules[2].each);
    const t = rules[2].shares[plane % rules[2].each];
    const perY = north ? 1 / (y[j + 1] - y[j]) : 0;
    const perZ = up ? 1 / (z[k + 1] - z[k]) : 0;
    for (let face = 0, at = j * north + k * up + component; face < length; face += 4, at += components) {
      const rise = values[at + up] - values[at];
      const step = values[at + north] - values[at];
      const twist = values[at + north + up] - values[at + up] - step;
      start[face] = values[at] - offset + t * rise;
      change[face] = step + t * twist;
      start[face + 1] = change[face] * perY;
      start[face + 2] = rise * perZ;
      change[face + 2] = twist * perZ;
    }
  };
  const { each, shares } = rules[1];
  return (component, offset, row, plane) => {
    if (row % each === 0) enter(component, offset, row / each, plane);
    const { startAt, changeAt } = shared[component];
    space.kernel.addTwo(length, out, startAt, shares[row % each], changeAt, 0, changeAt);
  };
}

function firstCellOf(lines: Line[], rules: LineRule[], row: number, plane: number): number {
  const [j, k] = [Math.floor(row / rules[1].each), Math.floor(plane / rules[2].each)];
  return cellsAlong(lines[0]) * (j + cellsAlong(lines[1]) * k);
}

function cellFiller({ values, components }: Field, lines: Line[], rules: LineRule[], faces: Float64Array): Filler {
  const cells = cellsAlong(lines[0]);
  return (component, offset, row, plane) => {
    const first = firstCellOf(lines, rules, row, plane);
    for (let i = 0; i < cells; i++) faces[4 * i] = values[(first + i) * components + component] - offset;
  };
}

/** Writes the weights of a row, with 0 in cells that are left out and outside the part that is judged. None if all count. */
function masker(
  field: Field,
  lines: Line[],
  rules: LineRule[],
  { part }: Target,
  out: Float64Array,
): ((row: number, plane: number) => void) | undefined {
  const { weights, each } = rules[0];
  const kept = isWhole(field) ? undefined : new Uint8Array(countOn(field.grid, 'cells'));
  if (kept) for (const cell of field.cells) kept[cell] = 1;
  // Cell data is in the part by its centroid.
  const centres = field.on === 'cells' ? lines.map((line) => gaussRule(line, 1)) : undefined;
  const inside = part && plainRows([part], centres ?? rules);
  if (!kept && !inside) return undefined;
  return (row, plane) => {
    const first = firstCellOf(lines, rules, row, plane);
    const [j, k] = centres ? [Math.floor(row / rules[1].each), Math.floor(plane / rules[2].each)] : [row, plane];
    const counted = inside?.(j, k)[0];
    for (let cell = 0, q = 0; q < out.length; cell++)
      for (let point = 0; point < each; point++, q++)
        out[q] = (kept && !kept[first + cell]) || (counted && !counted[centres ? cell : q]) ? 0 : weights[q];
  };
}

/** Of the error less a constant for each component. */
export function latticeIntegrals(field: Field, lines: Line[], target: Target, offsets: number[]): Integrals {
  const { components } = field;
  const isLinear = field.on === 'points';
  const rules = lines.map((line) => gaussRule(line, exactnessFor(1)));
  const slopesOf = (u: Expr): Expr[] =>
    lines.map(({ along, at }) => (at.length > 1 ? differentiate(u, COORDINATES[along]) : constant(0)));
  const space = new Workspace();
  const exactOn = quickRows(
    target.exact.flatMap((u) => (isLinear ? [u, ...slopesOf(u)] : [u])),
    rules,
    space,
  );
  const x = lines[0].at;
  const faces = roomIn(space, 4 * x.length);
  const fill = (isLinear ? interpolator : cellFiller)(field, lines, rules, faces, space);
  const shares = space.store(rules[0].shares);
  const weights = space.numbers(space.store(rules[0].weights), rules[0].weights.length);
  const mask = masker(field, lines, rules, target, weights);
  const sums = new KernelSums(space, components, weights.length);
  const fullLength = total(weights);

  const exact = exactOn(0, 0);
  const operands = offsets.map((_, c) => {
    // Cell data has no gradient, so any row serves for the slopes.
    const rows = [0, 1, 2, 3].map((k) => exact[isLinear ? 4 * c + k : c]);
    const addresses = [...rows, weights, sums.errors[c], sums.sums[c]].map(({ byteOffset }) => byteOffset);
    return [x.length - 1, rules[0].each, shares, faces.byteOffset, isLinear ? 32 : 0, ...addresses];
  });
  const addRow = (row: number, plane: number): void => {
    mask?.(row, plane);
    exactOn(row, plane);
    for (let c = 0; c < components; c++) {
      fill(c, offsets[c], row, plane);
      space.kernel.rowErrors(...operands[c]);
    }
    sums.add(
      weights,
      weights.length,
      mask ? total(weights) : fullLength,
      rules[1].weights[row] * rules[2].weights[plane],
    );
  };
  const [perPlane, planes] = [rules[1].at.length, rules[2].at.length];
  withProgress(`integrating over ${field.source}`, (report) => {
    for (let plane = 0; plane < planes; plane++)
      for (let row = 0; row < perPlane; row++) {
        if (row % 64 === 0) report((plane + row / perPlane) / planes);
        addRow(row, plane);
      }
  });
  return sums.integrals;
}
