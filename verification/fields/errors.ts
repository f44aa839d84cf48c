// The error of a field on a mesh against a formula.
import { compileBatch, COORDINATES, FormulaError, parseFormula } from '../../solver/formula/index.js';
import { type CellType, cellTypeNumbered, cellTypeOf } from '../core/cell-types.js';
import { type Column, type Dataset, findColumn, type Grid, listNames } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { type CellRule, cellRule } from './cell-rules.js';

export interface FieldErrors {
  /** The L² norm of the error of the field as VTK interpolates it. Cell data is constant on each cell. */
  errorL2: number;
  /** The largest error where the values are stored: at the points, or at the centroids. */
  errorMax: number;
  /** (size of the domain / number of cells)^(1/dimension), which is steadier than the longest edge. */
  h: number;
}

/** Errors are gathered in blocks, so that the formula is evaluated on many points at once in little memory. */
const BLOCK = 4096;
/** The bit of vtkGhostType that marks a copy of another process's cell. */
const DUPLICATE_CELL = 1;

function unsupportedCell(source: string, cell: number, vtk: number, nodes: number): InputError {
  const type = cellTypeNumbered(vtk);
  // A type that has a rule is refused for its number of points, so its name would mislead.
  const name = type && !cellRule(type) ? type.name : 'cell';
  return new InputError(
    `${source}: cell ${cell} is a ${name} of VTK type ${vtk} with ${nodes} points. Errors are ` +
      'integrated over linear and quadratic lines, triangles and tetrahedra, and linear quadrilaterals and hexahedra.',
  );
}

/** The rule of each cell of the highest dimension. Boundary faces and another process's ghost cells get none. */
function rulesOf({ offsets, types }: Grid, { source, columns }: Dataset): (CellRule | undefined)[] {
  const known = new Map<CellType, CellRule>();
  const ghosts = columns.find(({ name, on }) => name === 'vtkGhostType' && on === 'cells')?.values;
  const rules = Array.from(types, (vtk, cell) => {
    const isGhost = (ghosts?.[cell] ?? 0) & DUPLICATE_CELL;
    if (isGhost || cellTypeNumbered(vtk)?.dim === 0) return undefined;
    const nodes = offsets[cell + 1] - offsets[cell];
    const type = cellTypeOf(vtk, nodes);
    const rule = type && (known.get(type) ?? cellRule(type));
    if (!rule) throw unsupportedCell(source, cell, vtk, nodes);
    known.set(type, rule);
    return rule;
  });
  const dim = Math.max(0, ...[...known.values()].map((rule) => rule.dim));
  if (dim === 0) throw new InputError(`${source}: has no cells to integrate over`);
  return rules.map((rule) => (rule?.dim === dim ? rule : undefined));
}

/** The length, area or volume that the first `dim` tangents span. Each has three components. */
function jacobian(t: Float64Array, dim: number): number {
  if (dim === 1) return Math.hypot(t[0], t[1], t[2]);
  const x = t[1] * t[5] - t[2] * t[4];
  const y = t[2] * t[3] - t[0] * t[5];
  const z = t[0] * t[4] - t[1] * t[3];
  return dim === 2 ? Math.sqrt(x * x + y * y + z * z) : Math.abs(x * t[6] + y * t[7] + z * t[8]);
}

/** Takes samples of the field, and hands on the squared error of each with its weight. */
function errorSampler(
  exact: (position: Record<string, Float64Array>) => Float64Array[],
  components: number,
  take: (squared: number, weight: number) => void,
): { add(position: Float64Array, value: Float64Array, weight: number): void; flush(): void } {
  const [x, y, z, weights] = [0, 1, 2, 3].map(() => new Float64Array(BLOCK));
  const values = new Float64Array(BLOCK * components);
  let count = 0;
  const flush = (): void => {
    const expected = exact({ x, y, z });
    for (let k = 0; k < count; k++) {
      let squared = 0;
      for (let c = 0; c < components; c++) squared += (values[k * components + c] - expected[c][k]) ** 2;
      take(squared, weights[k]);
    }
    count = 0;
  };
  const add = (position: Float64Array, value: Float64Array, weight: number): void => {
    x[count] = position[0];
    y[count] = position[1];
    z[count] = position[2];
    weights[count] = weight;
    for (let c = 0; c < components; c++) values[count * components + c] = value[c];
    if (++count === BLOCK) flush();
  };
  return { add, flush };
}

function fieldOf({ source, columns }: Dataset, name: string, formulas: number): Column & { components: number } {
  const fields = columns.filter((column) => column.on);
  const field = findColumn(fields, name);
  if (!field) throw new InputError(`${source}: has no field "${name}"; it has ${listNames(fields) || 'none'}`);
  const { components = 1 } = field;
  if (components !== formulas && !(components === 3 && formulas === 2))
    throw new InputError(
      `${source}: "${name}" has ${components} components, and needs a formula for each, not ${formulas}`,
    );
  return { ...field, components };
}

/**
 * `exact` is a formula in x, y, z and the parameters, or one for each component; a plane vector needs only two.
 * Unless it is a parameter, t is the file's TimeValue.
 */
export function fieldErrors(
  vtu: Dataset,
  fieldName: string,
  exact: string | readonly string[],
  parameters: Readonly<Record<string, number>> = {},
): FieldErrors {
  const { grid } = vtu;
  if (!grid) throw new InputError(`${vtu.source}: is not a VTU file, so it has no field "${fieldName}"`);
  const formulas = [exact].flat();
  const { values, on, components } = fieldOf(vtu, fieldName, formulas.length);
  const time = vtu.columns.find(({ name, on }) => !on && /^time(?:value)?$/i.test(name))?.values[0];
  const scalars = { ...(time !== undefined && { t: time }), ...parameters };
  const exprs = Array.from({ length: components }, (_, k) => {
    try {
      return parseFormula(formulas[k] ?? '0', [...COORDINATES, ...Object.keys(scalars)]);
    } catch (error) {
      throw error instanceof FormulaError
        ? new InputError(`The exact formula of "${fieldName}": ${error.message}`)
        : error;
    }
  });
  const batch = compileBatch(exprs, {});
  const evaluate = (position: Record<string, Float64Array>): Float64Array[] => batch({ ...scalars, ...position });

  let integral = 0;
  let largest = 0;
  const inside = errorSampler(evaluate, components, (squared, weight) => (integral += weight * squared));
  const stored = errorSampler(evaluate, components, (squared) => (largest = Math.max(largest, squared)));
  const position = new Float64Array(3);
  const centroid = new Float64Array(3);
  const tangents = new Float64Array(9);
  const value = new Float64Array(components);
  const { points, connectivity, offsets } = grid;
  /** Writes Σ factor·(the node's tuple) into `target`, from `at` on. */
  const combine = (
    factors: number[],
    cell: number,
    data: Float64Array,
    width: number,
    target: Float64Array,
    at = 0,
  ): void => {
    for (let c = 0; c < width; c++) {
      let sum = 0;
      for (let node = 0; node < factors.length; node++)
        sum += factors[node] * data[width * connectivity[offsets[cell] + node] + c];
      target[at + c] = sum;
    }
  };
  const tuple = (data: Float64Array, width: number, index: number): Float64Array =>
    data.subarray(width * index, width * (index + 1));
  const used = new Uint8Array(points.length / 3);
  let size = 0;
  let cells = 0;
  let dim = 0;

  rulesOf(grid, vtu).forEach((rule, cell) => {
    if (!rule) return;
    let volume = 0;
    centroid.fill(0);
    if (on === 'cells') value.set(tuple(values, components, cell));
    for (let q = 0; q < rule.weights.length; q++) {
      combine(rule.shapes[q], cell, points, 3, position);
      for (let axis = 0; axis < rule.dim; axis++)
        combine(rule.derivatives[q][axis], cell, points, 3, tangents, 3 * axis);
      if (on === 'points') combine(rule.shapes[q], cell, values, components, value);
      const weight = rule.weights[q] * jacobian(tangents, rule.dim);
      inside.add(position, value, weight);
      volume += weight;
      for (let axis = 0; axis < 3; axis++) centroid[axis] += weight * position[axis];
    }
    if (on === 'cells' && volume > 0)
      stored.add(
        centroid.map((moment) => moment / volume),
        value,
        0,
      );
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) used[connectivity[k]] = 1;
    size += volume;
    cells++;
    dim = rule.dim;
  });
  if (size === 0) throw new InputError(`${vtu.source}: its cells have no size, so every error would be zero`);
  if (on === 'points')
    for (let point = 0; point < used.length; point++)
      if (used[point]) stored.add(tuple(points, 3, point), tuple(values, components, point), 0);
  inside.flush();
  stored.flush();
  return { errorL2: Math.sqrt(integral), errorMax: Math.sqrt(largest), h: (size / cells) ** (1 / dim) };
}
