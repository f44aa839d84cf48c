import type { Space } from '../fem/space.js';
import type { CellMatrices, Term } from '../linalg/layout.js';
import { range } from '../linalg/vector.js';
import { locatorOf } from '../mesh/locate.js';
import type { ObservationOperator } from './observation.js';

/** Point sensors: the term (|Ω|/J) Σⱼ v(xⱼ)·w(xⱼ), over the J that are not held out. A value of NaN leaves its sensor out. */
export class Sensors implements ObservationOperator {
  readonly size: number;
  private readonly sensors: { cell: number; shapes: Float64Array; weight: number }[];
  /** The pairs i ≤ j of a cell's nodes, and for each the matrix with ones at (i, j) and (j, i). */
  private readonly pairs: number[][];
  private readonly tensor: Float64Array;

  constructor(
    readonly space: Space,
    readonly points: number[][],
    readonly heldOut: boolean[],
  ) {
    const { perCell } = space.nodes;
    const weight = space.geometry.volume / heldOut.filter((isHeld) => !isHeld).length;
    this.size = space.dim * points.length;
    this.sensors = points.map((point, j) => {
      const { cell, weights } = locatorOf(space.mesh)(point);
      return { cell, shapes: space.element.shapesAt(weights).value, weight: heldOut[j] ? 0 : weight };
    });
    this.pairs = range(perCell).flatMap((j) => range(j + 1).map((i) => [i, j]));
    this.tensor = new Float64Array(this.pairs.length * perCell ** 2);
    this.pairs.forEach(([i, j], pair) => {
      for (const entry of [i * perCell + j, j * perCell + i]) this.tensor[pair * perCell ** 2 + entry] = 1;
    });
  }

  /** The velocity at every sensor, component after component. */
  read(velocity: Float64Array): Float64Array {
    const { perCell, ofCell } = this.space.nodes;
    const values = this.space
      .components(velocity)
      .flatMap((component) =>
        this.sensors.map(({ cell, shapes }) =>
          shapes.reduce((sum, shape, k) => sum + shape * component[ofCell[cell * perCell + k]], 0),
        ),
      );
    return Float64Array.from(values);
  }

  loadOfValues(values: Float64Array): Float64Array {
    const { perCell, ofCell } = this.space.nodes;
    const load = new Float64Array(this.space.velocitySize);
    this.space.components(load).forEach((component, axis) =>
      this.sensors.forEach(({ cell, shapes, weight }, j) => {
        const value = values[axis * this.sensors.length + j];
        if (!Number.isNaN(value))
          shapes.forEach((shape, k) => (component[ofCell[cell * perCell + k]] += weight * value * shape));
      }),
    );
    return load;
  }

  loadOfVelocity(velocity: Float64Array): Float64Array {
    return this.loadOfValues(this.read(velocity));
  }

  withinCells(chi: number, values?: Float64Array): CellMatrices[] {
    const { pairs, tensor } = this;
    const coefficients = new Float64Array(this.space.cells * pairs.length);
    this.sensors.forEach(({ cell, shapes, weight }, sensor) => {
      if (!Number.isNaN(values?.[sensor]))
        pairs.forEach(([i, j], pair) => (coefficients[cell * pairs.length + pair] += weight * shapes[i] * shapes[j]));
    });
    return [{ coefficients, tensor, scale: chi }];
  }

  throughAverages(): Term[] {
    return [];
  }
}
