// The equations in space, as the solver codes them. Vectors hold one component after the other.
import { compileBatch, differentiate, type Expr } from '../../../solver/formula/index.js';
import { jet, parseJet } from '../../../verification/mms/derivative.js';
import { componentsOf, type Tensor } from '../../../verification/mms/manufactured.js';
import { mapTensor } from '../../../verification/mms/operators.js';
import { readEquation } from '../../../verification/mms/pde.js';
import type { Bug } from './bugs.js';
import { definitionsOf, type Drawn, pdeOf, type Point } from './draw.js';
import { type Sparse, SparseBuilder, times, type Vector } from './linear.js';
import type { Discrete } from './schemes.js';

export interface Assembled {
  mass: Vector;
  /** 0 where the value is given, and else 1. */
  free: Vector;
  stiffness: Sparse;
  /** The terms of lower order, times the mass. */
  terms: [name: string, apply: (x: Vector) => Vector][];
  forcing(t: number): Vector;
  /** What the fluxes through the boundary add to the load, and the given values. */
  boundary(t: number): { fluxes: Vector; values: Vector };
  /** A formula at the nodes, in which # stands for each exact unknown. */
  exact(text: string, t: number): Vector;
}

const coordinatesOf = (points: Point[]): Record<string, Vector> =>
  Object.fromEntries([...'xyz'].map((name, axis) => [name, Float64Array.from(points, (at) => at[axis] ?? 0)]));

function joined(parts: Vector[]): Vector {
  const all = new Float64Array(parts.length * parts[0].length);
  parts.forEach((part, k) => all.set(part, k * part.length));
  return all;
}

/** A variable's component, and the axis of its derivative or else −1. */
function jetsIn({ names }: Expr): { name: string; component: number; axis: number }[] {
  return names.flatMap((name) => {
    const { unknown, axes } = parseJet(name) ?? {};
    return unknown ? { name, component: Number(unknown.slice(1)), axis: axes ? 'xyz'.indexOf(axes) : -1 } : [];
  });
}

export function assemble(
  drawn: Drawn,
  bug: Bug,
  n: number,
  { places, mass, samples, slopes, areas }: Discrete,
): Assembled {
  const { dim, lengths, unknowns, fluxSides } = drawn;
  const count = places.length;
  const coded = { ...drawn.model, ...bug.model };
  const read = (texts: string[], definitions: string[], replace?: (name: string, defined: Tensor) => Tensor): Expr[] =>
    componentsOf(readEquation(texts, definitions, { dim, replace }).fields.get('forcing') ?? []).map(
      ([, expr]) => expr,
    );
  const readExact = (texts: string[]): Expr[] => read(texts, definitionsOf(drawn.model));
  const readCoded = (texts: string[]): Expr[] =>
    read(texts, [...definitionsOf(coded), `h=${lengths[0] / n}`], (name, defined) => {
      let component = unknowns.indexOf(name);
      return component < 0 ? defined : mapTensor(defined, () => jet(`w${component++}`));
    });
  const moved = (points: Point[], cells = 0): Record<string, Vector> =>
    coordinatesOf(cells ? points.map((at) => at.map((x, axis) => x + (cells * lengths[axis]) / n)) : points);
  const solution = readExact(unknowns);
  const size = count * solution.length;
  const masses = joined(solution.map(() => Float64Array.from(mass)));
  const atNodes = coordinatesOf(places);

  // The flux is linear in the gradient, so its derivatives are the coefficients.
  const couplings = readCoded(coded.flux).flatMap((flux, k) =>
    jetsIn(flux).map(({ name, ...from }) => ({
      ...from,
      row: Math.floor(k / dim),
      across: k % dim,
      expr: differentiate(flux, name),
    })),
  );
  const centres = moved(
    samples.map(({ at }) => at),
    bug.coefficientShift,
  );
  const coefficients = compileBatch(
    couplings.map(({ expr }) => expr),
    centres,
  )({ t: 0 });
  const builder = new SparseBuilder(size);
  samples.forEach(({ at, nodes, trial, test }, s) => {
    const material = bug.material?.(at) ?? 1;
    couplings.forEach(({ row, across, component, axis }, k) => {
      for (let i = 0; i < test.length; i++)
        for (let j = 0; j < trial.length && test[i][across] !== 0; j++) {
          const value = material * coefficients[k][s] * test[i][across] * trial[j][axis];
          if (value !== 0) builder.add(row * count + nodes[i], component * count + nodes[j], value);
        }
    });
  });
  const stiffness = builder.build();
  if (bug.isSingle) stiffness.values = stiffness.values.map(Math.fround);

  const gradients: Sparse[] = [];
  const terms = Object.entries(coded.terms).map(([term, texts]): Assembled['terms'][number] => {
    const exprs = readCoded(texts);
    const [batch, jets] = [compileBatch(exprs, atNodes), exprs.flatMap(jetsIn)];
    const apply = (x: Vector): Vector => {
      const inputs: Record<string, Vector> = {};
      for (const { name, component, axis } of jets) {
        if (inputs[name]) continue;
        const own = x.subarray(component * count, (component + 1) * count);
        inputs[name] = axis < 0 ? own : times((gradients[axis] ??= slopes[axis].build()), own);
        if (axis >= 0) for (let node = 0; node < count; node++) inputs[name][node] /= mass[node] || 1;
      }
      const values = joined(batch(inputs));
      for (let row = 0; row < size; row++) values[row] *= masses[row];
      return values;
    };
    return [term, apply];
  });

  const source = compileBatch(readExact(pdeOf(drawn)), moved(places, bug.forcingShift));
  const weights = masses.map((each, row) => each * (bug.load?.(places[row % count], n) ?? 1));
  const trueFlux = readExact(drawn.model.flux);
  const free = new Float64Array(size).fill(1);
  // Holes, and the edges of a mesh of volumes, are side −1: no equation holds there.
  const liesOn = (node: number, side: number): boolean =>
    side < 0 ? areas[node].has(-1) || (mass[node] === 0 && areas[node].size > 1) : areas[node].has(side);
  const sides = [-1, ...Array(2 * dim).keys()].flatMap((side) => {
    const nodes = [...places.keys()].filter((node) => liesOn(node, side));
    if (nodes.length === 0) return [];
    const [axis, outward, isFlux] = [side >> 1, side % 2 ? 1 : -1, fluxSides.includes(side)];
    const { factor = 1, offset = 0, shift = 0, isFrozen = false } = bug.boundary?.side === side ? bug.boundary : {};
    const points = nodes.map((node) =>
      places[node].map((x, k) => (k === axis ? x - (outward * shift * lengths[k]) / n : x)),
    );
    const batch = compileBatch(isFlux ? trueFlux.filter((_, k) => k % dim === axis) : solution, coordinatesOf(points));
    if (!isFlux) for (const node of nodes) for (let row = node; row < size; row += count) free[row] = 0;
    return (t: number, fluxes: Vector, values: Vector): void =>
      batch({ t: isFrozen ? 0 : t }).forEach((data, component) =>
        nodes.forEach((node, k) => {
          const [row, datum] = [component * count + node, factor * data[k] + offset];
          if (isFlux) fluxes[row] += outward * (areas[node].get(side) ?? 0) * datum;
          else values[row] = datum;
        }),
      );
  });

  return {
    mass: masses,
    free,
    stiffness,
    terms,
    forcing: (t) => joined(source({ t })).map((value, row) => value * weights[row]),
    boundary(t) {
      const [fluxes, values] = [new Float64Array(size), new Float64Array(size)];
      for (const impose of sides) impose(t, fluxes, values);
      return { fluxes, values };
    },
    exact: (text, t) =>
      joined(compileBatch(readExact(unknowns.map((name) => text.replace('#', name))), atNodes)({ t })),
  };
}
