import { reaction } from '../fem/forms/reaction.js';
import { rootOfSquares } from '../fem/norms.js';
import { Points } from '../fem/points.js';
import type { Space } from '../fem/space.js';
import { ASSEMBLY_DEGREE } from '../fem/tabulation.js';
import { isStep } from '../formula/expr.js';
import { compileBatch, constant, dependsOn, differentiate, type Expr } from '../formula/index.js';
import type { Term } from '../linalg/layout.js';
import { concatenate } from '../linalg/vector.js';

export const VELOCITY_NAMES = ['u1', 'u2', 'u3'] as const;

type Evaluator = ReturnType<typeof compileBatch>;

function inputsAt(points: Points, velocity: Float64Array, t: number): Record<string, number | Float64Array> {
  const [u1, u2, u3 = 0] = points.space.components(velocity).map((component) => points.values(component));
  return { t, u1, u2, u3 };
}

/** R(u), the term that the model omits: one formula in x, y, z, t, u1, u2 and u3 for each component. */
export class OmittedTerm {
  /** R is linear in u, apart from a part that is free of u. */
  readonly isAffine: boolean;
  /** The entries ∂R_row/∂u_column that are not identically zero. */
  readonly jacobian: { row: number; column: number; formula: Expr }[];
  private readonly points: Points;
  private evaluators?: { values: Evaluator; derivatives: Evaluator };

  constructor(
    private readonly space: Space,
    readonly formulas: Expr[],
  ) {
    this.points = new Points(space);
    this.jacobian = formulas
      .flatMap((own, row) =>
        formulas.map((_, column) => ({ row, column, formula: differentiate(own, VELOCITY_NAMES[column]) })),
      )
      .filter(({ formula }) => formula !== constant(0));
    const isFreeOfVelocity = (formula: Expr): boolean => VELOCITY_NAMES.every((name) => !dependsOn(formula, name));
    // sign(u) has the derivative zero, yet is not free of u.
    const isSmooth = (formula: Expr): boolean =>
      isFreeOfVelocity(formula) || (!isStep(formula.op) && formula.args.every(isSmooth));
    this.isAffine = this.jacobian.every(({ formula }) => isFreeOfVelocity(formula)) && formulas.every(isSmooth);
  }

  /** ‖R(v)‖ */
  norm(velocity: Float64Array, t: number): number {
    return rootOfSquares(this.space, ASSEMBLY_DEGREE, this.of(velocity, t));
  }

  /** The components of R(v), at any points. */
  of(velocity: Float64Array, t: number): (points: Points) => Float64Array[] {
    const values = compileBatch(this.formulas, {});
    return (points) => values({ ...points.coordinates(), ...inputsAt(points, velocity, t) });
  }

  /** The load vector (R(w), φᵢ), and the terms of ω R′(w). */
  linearise(velocity: Float64Array, t: number, omega: number): { load: Float64Array; terms: Term[] } {
    const { space, points } = this;
    const inputs = inputsAt(points, velocity, t);
    const { values, derivatives } = this.compiled();
    const terms = derivatives(inputs).map((derivative, k) => {
      // At a corner of R, as |u|u has at u = 0, the formula of its derivative gives 0/0. Newton's method can do without.
      if (!this.isAffine) derivative = derivative.map((value) => (Number.isFinite(value) ? value : 0));
      const { row, column } = this.jacobian[k];
      return { row, column, parts: [{ ...reaction(space, derivative), scale: omega }] };
    });
    return { terms, load: concatenate(values(inputs).map((component) => space.assemble(points.moments(component)))) };
  }

  private compiled(): { values: Evaluator; derivatives: Evaluator } {
    if (this.evaluators) return this.evaluators;
    const coordinates = this.points.coordinates();
    const derivatives = compileBatch(
      this.jacobian.map(({ formula }) => formula),
      coordinates,
    );
    this.evaluators = { values: compileBatch(this.formulas, coordinates), derivatives };
    return this.evaluators;
  }
}
