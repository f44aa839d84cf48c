import { expect } from 'vitest';
import { evaluate } from '../../solver/formula/index.js';
import { componentsOf } from './manufactured.js';

export const AT = { x: 0.3, y: 0.7, z: 0.45, t: 0.6 };
export const valuesOf = (tensor) => componentsOf(tensor).map(([, expr]) => evaluate(expr, AT));

export function expectNear(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((value, k) =>
    expect(Math.abs(value - expected[k]), `value ${k}`).toBeLessThan(1e-12 * (1 + Math.abs(expected[k]))),
  );
}
