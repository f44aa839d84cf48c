// Finds the instability of an extrapolated wind a. Since b*(a, v, v) = 0, the flow's own energy stays bounded and does not
// show it. That of the ripple rₙ = vₙ − 2vₙ₋₁ + vₙ₋₂ does. With m and a formed from r as the scheme forms them from v,
//   (∂ₜr, m) + ν‖∇m‖² + χ‖I_H m‖²  =  b*(m − a, v, m)  −  b*(m, v, m)  +  the data's work  +  smaller terms.
// The left side is what the ripple takes up. The first term on the right is the work of the wind's lag, which the
// differential equations do not have. A ripple that lives on it, and does not fade, is the scheme's own.
import { Points } from '../fem/points.js';
import type { Space } from '../fem/space.js';
import { addScaled, combine, difference, dot, pieces, range } from '../linalg/vector.js';
import type { Coefficients } from './equations.js';
import type { ObservationOperator } from './observation.js';
import type { Scheme } from './schemes.js';

/** ‖r‖/‖vₙ − vₙ₋₁‖ of a wave with 25 steps in its period. Slower ones are taken to be resolved. */
const ROUGH = 0.25;
/** Smaller ripples, relative to the flow, are let be. */
const VISIBLE = 1e-4;
/** The rough steps in a row over which the balance is summed. */
const WINDOW = 12;
/** The share of the uptake that the lag must supply. */
const SELF_FED = 0.5;
/** Growth from one half of a window to the next that a fading ripple's beats do not reach. */
const GROWTH = 1.5;

interface Budget {
  /** ‖rₙ‖ and ‖vₙ − vₙ₋₁‖, of the nodal values. */
  ripple: number;
  change: number;
  /** For the velocity, and then for a temperature. */
  fields: { uptake: number; lag: number }[];
}

/** Watches the levels of one flow. While they are smooth in time, a step costs one pass over the nodal values. */
export class StabilityWatch {
  /** The newest first. */
  private levels: Float64Array[] = [];
  private budgets: Budget[] = [];
  /** The ripple's summed size in the window before, if the lag fed it there. */
  private selfFed = Infinity;
  /** Rough steps to let pass, which grow in number each time that the data have explained a ripple. */
  private rest = { left: 0, next: WINDOW };

  constructor(
    private readonly space: Space,
    private readonly rule: Scheme['step'],
    private readonly dt: number,
    private readonly observation?: ObservationOperator,
  ) {}

  /** Takes the next level. If the flow is unstable, it returns the relative size of the ripple. */
  add(state: Float64Array, coefficients: Coefficients): number | undefined {
    this.levels = [state, ...this.levels.slice(0, 4)];
    if (this.levels.length < 5) return undefined;
    const { ripple, change, flow } = this.nodalSizes();
    if (!(ripple > ROUGH * change && ripple > VISIBLE * flow)) {
      this.budgets = [];
      this.selfFed = Infinity;
      return undefined;
    }
    if (this.rest.left-- > 0) return undefined;
    this.budgets.push({ ripple, change, fields: this.balance(coefficients) });
    return this.budgets.length === WINDOW && this.isUnstable(this.budgets.splice(0)) ? ripple / flow : undefined;
  }

  private isUnstable(window: Budget[]): boolean {
    const total = (of: (budget: Budget) => number, part = window): number =>
      part.reduce((sum, budget) => sum + of(budget), 0);
    const size = total(({ ripple }) => ripple);
    const late = total(({ ripple }) => ripple, window.slice(WINDOW / 2));
    // Sizes are summed step by step, since the work of periodic data cancels over a period.
    const shares = window[0].fields.map(
      (_, k) => total(({ fields }) => Math.abs(fields[k].lag)) / total(({ fields }) => Math.abs(fields[k].uptake)),
    );
    const isSelfFed = shares.some((share) => share > SELF_FED);
    const lasts = late > GROWTH * (size - late) || size >= this.selfFed;
    // A flow that only grows, however fast, has a ripple that is smaller than its change.
    const oscillates = size > total(({ change }) => change);
    this.selfFed = isSelfFed ? size : Infinity;
    if (!isSelfFed) this.rest = { left: this.rest.next, next: Math.min(2 * this.rest.next, 16 * WINDOW) };
    return isSelfFed && lasts && oscillates;
  }

  private nodalSizes(): Record<'ripple' | 'change' | 'flow', number> {
    const [now, before, earlier] = this.levels;
    let [ripple, change, flow] = [0, 0, 0];
    for (let i = 0, size = this.space.velocitySize; i < size; i++) {
      const step = now[i] - before[i];
      const bend = step - before[i] + earlier[i];
      ripple += bend * bend;
      change += step * step;
      flow += now[i] * now[i];
    }
    return { ripple: Math.sqrt(ripple), change: Math.sqrt(change), flow: Math.sqrt(flow) };
  }

  private balance({ viscosity, chi, buoyancy }: Coefficients): Budget['fields'] {
    const { space, levels, observation, dt } = this;
    const { theta, lead, history, wind } = this.rule;
    const { dim, nodes } = space;
    const carried = dim + Number(buoyancy !== undefined);
    const flows = levels.map((level) => level.subarray(0, carried * nodes.count));
    const [newest, ...older] = range(3).map((k) => combine([1, -2, 1], flows.slice(k, k + 3)));
    const blend = combine([theta, 1 - theta], [newest, older[0]]);
    const rate = combine([lead / dt, -1 / dt], [blend, combine(history, older)]);
    const [v, m, rates, lag] = [flows[1], blend, rate, difference(blend, combine(wind, older))].map((whole) =>
      pieces(whole, nodes.count),
    );
    const fields = range(1 + carried - dim).map(() => ({ uptake: 0, lag: 0 }));
    for (const points of Points.batches(space, 5)) {
      const behind = range(dim).map((axis) => points.values(lag[axis]));
      const divergence = range(dim)
        .map((axis) => points.derivative(lag[axis], axis))
        .reduce((sum, term) => addScaled(sum, 1, term));
      for (let k = 0; k < carried; k++) {
        const [own, diffusivity] = k < dim ? [fields[0], viscosity] : [fields[1], 1];
        const test = points.values(m[k]);
        const times = (f: Float64Array): Float64Array => f.map((value, q) => value * test[q]);
        own.uptake += points.integral(points.values(rates[k]), test);
        own.lag += points.integral(divergence, times(points.values(v[k]))) / 2;
        for (let axis = 0; axis < dim; axis++) {
          const slope = points.derivative(m[k], axis);
          own.uptake += diffusivity * points.integral(slope, slope);
          own.lag += points.integral(behind[axis], times(points.derivative(v[k], axis)));
        }
      }
    }
    if (chi && observation) {
      const velocity = blend.subarray(0, space.velocitySize);
      const load = observation.read
        ? observation.loadOfValues(observation.read(velocity))
        : observation.loadOfVelocity(velocity);
      fields[0].uptake += chi * dot(velocity, load);
    }
    return fields;
  }
}
