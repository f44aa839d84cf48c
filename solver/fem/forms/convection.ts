import { cached } from '../../cached.js';
import type { CellMatrices } from '../../linalg/layout.js';
import { addScaled, concatenate, pieces } from '../../linalg/vector.js';
import type { Element } from '../element.js';
import type { Space } from '../space.js';
import { meanOfProducts, tabulate } from '../tabulation.js';

// b*(a, v, w) = (a·∇v, w) + ½((∇·a) v, w). Each tensor is indexed [direction][known node][trial node][test node].
const reference = cached((element: Element) => {
  const table = tabulate(element);
  const { value } = table;
  const derivativeOfKnown = meanOfProducts(table, table.derivative, value, value);
  const derivativeOfTrial = concatenate(
    pieces(table.derivative, value.length).map((derivative) => meanOfProducts(table, value, derivative, value)),
  );
  return {
    ofTransported: addScaled(derivativeOfTrial.slice(), 0.5, derivativeOfKnown),
    ofWind: addScaled(derivativeOfKnown.slice(), 0.5, derivativeOfTrial),
  };
});

/** scale · b*(a, v, w) as a function of the scalar v, for the velocity a. */
export function convection(space: Space, wind: Float64Array, scale = 1): CellMatrices {
  const coefficients = new Float64Array(space.cells * space.dim * space.nodes.perCell);
  space
    .components(wind)
    .forEach((part, axis) => space.alongAxis(space.local(part), axis, 0, space.cells, coefficients));
  return { coefficients: space.timesVolume(coefficients), tensor: reference(space.element).ofTransported, scale };
}

/** scale · b*(a, v, w) as a function of one component of a, for the scalar v. Newton's method needs it. */
export function convectionByWind(space: Space, transported: Float64Array, axis: number, scale = 1): CellMatrices {
  const coefficients = space.timesVolume(space.alongAxis(space.local(transported), axis));
  return { coefficients, tensor: reference(space.element).ofWind, scale };
}
