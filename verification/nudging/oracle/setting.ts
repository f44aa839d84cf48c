// A scenario on its pieces: its data, its boundary values and its observations, as docs/checks.md defines them.
import type { Space } from '../../../solver/fem/space.js';
import { dot, mean, type Piece, piecesOf, ruleIn, simplicesOf, type Spot, sum } from './pieces.js';
import { alongAxis, inTime, type Polynomial, valueOf } from './polynomials.js';
import { omittedTerm, plainBox, type Scenario } from './scenario.js';

export type State = ArrayLike<number>;
export type AtSpots = (spot: Spot) => number[];

const square = (values: number[]): number => dot(values, values);

export class Setting {
  readonly axes: number[];
  readonly pieces: Piece[];
  readonly spots: Spot[];
  /** By node. */
  readonly places: number[][];
  readonly volume: number;
  readonly pressureCount: number;
  /** The quadrature points of the outflow, which is at the high end of x. */
  readonly outflow: Spot[];
  /** By cell of the solver, its observation cell, numbered in order of first appearance. */
  readonly groups: number[] = [];
  /** By component: the truth's derivative in time, along each axis, and twice along each axis. */
  readonly derivatives: { rate: Polynomial; first: Polynomial[]; second: Polynomial }[];
  private readonly pressureGradient: Polynomial[];

  constructor(
    readonly scenario: Scenario,
    space: Space,
  ) {
    const { dim, lengths, sides, cells, truth, mesh } = scenario;
    this.axes = [...lengths.keys()];
    ({ pieces: this.pieces, places: this.places } = piecesOf(scenario, space));
    const rule = ruleIn(dim);
    this.spots = this.pieces.flatMap((piece) => rule.map(({ at, weight }) => piece.spot(at, weight * piece.volume)));
    this.pressureCount = new Set(this.pieces.flatMap(({ pressures }) => pressures)).size;
    this.volume = lengths.reduce((a, b) => a * b);
    this.outflow = (sides[1] === 'outflow' ? this.pieces : []).flatMap((piece) => {
      const off = piece.corners.flatMap((corner, k) => (this.isOn(corner, 1) ? [] : k));
      const size = dim * piece.volume * Math.hypot(...piece.gradients[off[0]]);
      return off.length > 1
        ? []
        : ruleIn(dim - 1).map(({ at, weight }) => piece.spot(at.toSpliced(off[0], 0, 0), weight * size));
    });
    const coarse = cells ? simplicesOf(cells === 'same' ? mesh : plainBox(dim, cells)) : [];
    const seen: number[] = [];
    for (const { cell } of cells ? this.pieces : []) {
      const centroid = mean(this.pieces.filter((piece) => piece.cell === cell).map(({ corners }) => mean(corners)));
      const depths = coarse.map((simplex) => Math.min(...simplex.barycentric(centroid)));
      const group = depths.indexOf(Math.max(...depths));
      if (!seen.includes(group)) seen.push(group);
      this.groups[cell] = seen.indexOf(group);
    }
    this.pressureGradient = this.axes.map((axis) => alongAxis(truth?.pressure ?? [], axis));
    this.derivatives = (truth?.velocity ?? []).map((u) => ({
      rate: inTime(u),
      first: this.axes.map((axis) => alongAxis(u, axis)),
      second: this.axes.flatMap((axis) => alongAxis(alongAxis(u, axis), axis)),
    }));
  }

  isOn = (x: number[], side: number): boolean =>
    Math.abs(x[side >> 1] - (side % 2) * this.scenario.lengths[side >> 1]) < 1e-12;

  /** Field k of a state, or its derivative, at a spot. */
  value(state: State, field: number, { nodes }: Spot, shapes: number[]): number {
    let total = 0;
    for (let k = 0; k < nodes.length; k++) total += shapes[k] * state[field * this.places.length + nodes[k]];
    return total;
  }

  velocity = (state: State, spot: Spot): number[] =>
    this.axes.map((axis) => this.value(state, axis, spot, spot.values));
  gradient = (state: State, field: number, spot: Spot): number[] =>
    spot.slopes.map((slopes) => this.value(state, field, spot, slopes));
  divergence = (state: State, spot: Spot): number =>
    sum(this.axes.map((axis) => this.value(state, axis, spot, spot.slopes[axis])));
  pressure = (values: State, { pressures, linear }: Spot): number =>
    dot(
      linear,
      pressures.map((k) => values[k]),
    );
  integral = (of: (spot: Spot) => number): number => sum(this.spots.map((spot) => spot.weight * of(spot)));
  norm = (of: AtSpots): number => Math.sqrt(Math.abs(this.integral((spot) => square(of(spot)))));
  spotsAt = (x: number[]): Spot[] =>
    this.pieces.filter((piece) => piece.holds(x)).map((piece) => piece.spot(piece.barycentric(x)));
  evaluated = (field: Polynomial[] | undefined, x: number[], t: number): number[] =>
    this.axes.map((axis) => valueOf(field?.[axis] ?? [], x, t));

  /** ωR(u) */
  omitted(u: number[], x: number[], t: number): number[] {
    const { recipe, omega } = this.scenario;
    return omittedTerm(
      recipe.omitted,
      u,
      x,
      t,
      (...terms) => sum(terms),
      (...factors) => factors.reduce((a, b) => a * b),
    ).map((value) => omega * value);
  }

  forcing(x: number[], t: number): number[] {
    const { truth, forcing, viscosity, extraViscosity } = this.scenario;
    if (!truth) return this.evaluated(forcing, x, t);
    const u = this.evaluated(truth.velocity, x, t);
    const omitted = this.omitted(u, x, t);
    return this.derivatives.map(
      ({ rate, first, second }, i) =>
        valueOf(rate, x, t) +
        dot(u, this.evaluated(first, x, t)) -
        (viscosity + extraViscosity) * valueOf(second, x, t) +
        valueOf(this.pressureGradient[i], x, t) +
        omitted[i],
    );
  }

  /** ν∂ₙu − pn on the outflow. */
  traction(x: number[], t: number, viscosity: number): number[] {
    const pressure = valueOf(this.scenario.truth?.pressure ?? [], x, t);
    return this.axes.map(
      (i) => viscosity * valueOf(this.derivatives[i]?.first[0] ?? [], x, t) - (i === 0 ? pressure : 0),
    );
  }

  /** The velocity that is given at a place, if one is: no slip, or else a given velocity, or else the truth. */
  given(x: number[], t: number): number[] | undefined {
    const { sides, truth, dim } = this.scenario;
    const touched = Array.from({ length: 2 * dim }, (_, side) => side).filter((side) => this.isOn(x, side));
    const conditions = touched.map((side) => sides[side] ?? (truth ? 'truth' : 'no-slip'));
    if (conditions.every((condition) => condition === 'outflow')) return undefined;
    const velocity = conditions.find((condition) => Array.isArray(condition)) ?? truth?.velocity;
    return this.evaluated(conditions.includes('no-slip') ? undefined : velocity, x, t);
  }

  /** The averages of a field over the observation cells, by cell and component. */
  averages(of: AtSpots): number[][] {
    const totals = Array.from({ length: Math.max(...this.groups) + 1 }, () => [0, ...this.axes.map(() => 0)]);
    for (const spot of this.spots)
      [1, ...of(spot)].forEach((value, k) => (totals[this.groups[spot.cell]][k] += spot.weight * value));
    return totals.map(([volume, ...integrals]) => integrals.map((integral) => integral / volume));
  }

  /** The file's value for a sensor: linear in time, and none beside a gap. */
  measured(sensor: number, t: number): number[] | undefined {
    const { data = [] } = this.scenario;
    const next = data.findIndex((row) => row.t > t);
    if (next < 0) return data[0].values[sensor];
    const [before, after] = [data[next - 1], data[next]];
    const end = after.values[sensor];
    return (
      end &&
      before.values[sensor]?.map((value, axis) => value + ((end[axis] - value) * (t - before.t)) / (after.t - before.t))
    );
  }
}
