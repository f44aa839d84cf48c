// What the solver needs of a formula in x, y, z and t: its nodal values, and its integrals against the shape functions.
import { cached } from '../cached.js';
import { compileBatch, constant, evaluate, separate, type Expr } from '../formula/index.js';
import { addScaled, concatenate, norm } from '../linalg/vector.js';
import { namedCoordinates, Points } from './points.js';
import type { Space } from './space.js';

/** A new vector for each time: one value for each node, component after component. */
export type InTime = (time: number) => Float64Array;

/** Prepares formulas once, and then gives the nodal vector of each at a time. */
type Compiler = (formulas: Expr[]) => (t: number) => Float64Array[];

/** Separated terms that exceed their sum by more than this have lost too many digits, as (x − 1000 t)⁴ can. */
const MOST_CANCELLATION = 1e3;

/** Whatever has the form g(t)·s(x) is mapped to the nodes once, so that a time step only rescales it. */
function inTime(
  space: Space,
  formulas: Expr[],
  ofShapes: (shapes: Expr[]) => Float64Array[],
  compile: Compiler,
): InTime {
  const parts = formulas.map((formula) => separate(formula, 't'));
  const terms = parts.flatMap(({ terms }, component) => terms.map((term) => ({ ...term, component })));
  const images = ofShapes(terms.map(({ shape }) => shape));
  const rests = parts.map(({ rest }, component) => ({ rest, component })).filter(({ rest }) => rest !== constant(0));
  const ofRests = rests.length > 0 ? compile(rests.map(({ rest }) => rest)) : undefined;
  const { count } = space.nodes;
  const sizes = images.map(norm);
  let unseparated: ReturnType<Compiler> | undefined;
  return (t) => {
    const sum = new Float64Array(formulas.length * count);
    let sizeOfTerms = 0;
    terms.forEach(({ factor, component }, k) => {
      const weight = evaluate(factor, { t });
      addScaled(sum.subarray(component * count), weight, images[k]);
      sizeOfTerms += Math.abs(weight) * sizes[k];
    });
    ofRests?.(t).forEach((image, k) => addScaled(sum.subarray(rests[k].component * count), 1, image));
    const hasCancelled = sizeOfTerms > MOST_CANCELLATION * norm(sum);
    if (!hasCancelled) return sum;
    unseparated ??= compile(formulas);
    return concatenate(unseparated(t));
  };
}

export function interpolant(space: Space, formulas: Expr[]): InTime {
  const compile: Compiler = (parts) => {
    const values = compileBatch(parts, namedCoordinates(space.coordinates));
    return (t) => values({ t });
  };
  return inTime(space, formulas, (shapes) => compile(shapes)(0), compile);
}

const knownMoments = cached<Space, WeakMap<Expr, Float64Array>>(() => new WeakMap());

/** The moments of formulas that are free of t. The runs of a sweep mostly ask for the same ones. */
function momentsOfShapes(space: Space, shapes: Expr[]): Float64Array[] {
  const known = knownMoments(space);
  const missing = [...new Set(shapes)].filter((shape) => !known.has(shape));
  if (missing.length > 0) {
    const { perCell } = space.nodes;
    const moments = missing.map(() => new Float64Array(space.cells * perCell));
    const values = compileBatch(missing, {});
    for (const points of Points.batches(space)) {
      values(points.coordinates()).forEach((f, k) => moments[k].set(points.moments(f), points.from * perCell));
    }
    missing.forEach((shape, k) => known.set(shape, moments[k]));
  }
  return shapes.map((shape) => known.get(shape) as Float64Array);
}

/** The load vector (f, φᵢ). Another `assemble` makes another functional of the cells' moments ∫ f φᵢ. */
export function loadOf(
  space: Space,
  formulas: Expr[],
  assemble = (moments: Float64Array): Float64Array => space.assemble(moments),
): InTime {
  const compile: Compiler = (parts) => {
    const points = new Points(space);
    const values = compileBatch(parts, points.coordinates());
    return (t) => values({ t }).map((f) => assemble(points.moments(f)));
  };
  return inTime(
    space,
    formulas,
    (shapes) => momentsOfShapes(space, shapes).map((moments) => assemble(moments)),
    compile,
  );
}
