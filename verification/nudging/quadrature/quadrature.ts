// Fields as values at quadrature points, for measuring what the solver does without the solver's matrices.
import { Points } from '../../../solver/fem/points.js';
import type { Space } from '../../../solver/fem/space.js';
import { compileBatch, type Expr } from '../../../solver/formula/index.js';
import { addScaled, combine, largest, range } from '../../../solver/linalg/vector.js';

/** The components of a field or of its gradient, each over all the points. */
export type Samples = Float64Array[];

/** Σ weights[k] · fields[k] */
export const mix = (weights: number[], ...fields: Samples[]): Samples =>
  fields[0].map((_, component) =>
    combine(
      weights,
      fields.map((field) => field[component]),
    ),
  );

export class Quadrature {
  readonly points: Points;

  constructor(
    readonly space: Space,
    degree?: number,
  ) {
    this.points = new Points(space, degree);
  }

  values(velocity: Float64Array): Samples {
    return this.space.components(velocity).map((component) => this.points.values(component));
  }

  /** Entry dim·i + j is ∂vᵢ/∂xⱼ. */
  gradient(velocity: Float64Array): Samples {
    const { space, points } = this;
    return space.components(velocity).flatMap((part) => range(space.dim).map((axis) => points.derivative(part, axis)));
  }

  /** The trace of a gradient. */
  divergence(gradient: Samples): Float64Array {
    const diagonal = gradient.filter((_, k) => k % (this.space.dim + 1) === 0);
    return diagonal.reduce((sum, entry) => addScaled(sum, 1, entry), new Float64Array(diagonal[0].length));
  }

  /** Formulas in x, y, z and t, as a function of t. */
  formulas(formulas: Expr[]): (t: number) => Samples {
    const batch = compileBatch(formulas, this.points.coordinates());
    return (t) => batch({ t }).map((values) => values.slice());
  }

  /** (f, g), or ‖f‖². */
  inner(f: Samples, g = f): number {
    return f.reduce((sum, component, k) => sum + this.points.integral(component, g[k]), 0);
  }

  norm(f: Samples): number {
    return Math.sqrt(this.inner(f));
  }

  /** The largest |(∇·v, q)|/‖q‖ over the pressure shapes q. It is zero on Vʰ. */
  discreteDivergence(gradient: Samples): number {
    const { cells, pressure, geometry } = this.space;
    const { weights, pressure: shapes } = this.points.table;
    const divergence = this.divergence(gradient);
    const [moments, squares] = [new Float64Array(pressure.count), new Float64Array(pressure.count)];
    for (let cell = 0; cell < cells; cell++) {
      for (let k = 0; k < pressure.perCell; k++) {
        const unknown = pressure.ofCell[cell * pressure.perCell + k];
        for (let q = 0; q < weights.length; q++) {
          const shape = shapes[k * weights.length + q];
          const weighted = geometry.volumes[cell] * weights[q] * shape;
          moments[unknown] += weighted * divergence[cell * weights.length + q];
          squares[unknown] += weighted * shape;
        }
      }
    }
    return largest(moments.map((moment, i) => moment / Math.sqrt(squares[i])));
  }
}
