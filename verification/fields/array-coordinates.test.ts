import { expect, test } from 'vitest';
import type { ArrayAxis, Column } from '../core/dataset.js';
import { laidOutAs, statedFaces } from './array-coordinates.js';

const array = (values: number[], ...axes: ArrayAxis[]): Column => ({
  name: 'x',
  values: Float64Array.from(values),
  axes,
});

test('bounds give the faces in the direction of the centres, and must leave no gap', () => {
  const faces = (bounds: number[], centres: number[]): number[] => [
    ...statedFaces(array(bounds, { size: 2 }, { size: 2 }), Float64Array.from(centres), 'a.nc'),
  ];
  expect(faces([0, 1, 1, 4], [0.5, 2])).toEqual([0, 1, 4]);
  expect(faces([1, 4, 0, 1], [2, 0.5])).toEqual([4, 1, 0]);
  expect(() => faces([0, 1, 2, 4], [0.5, 3])).toThrow(/ends at 1 and the next starts at 2/);
});

test('coordinates are transposed by the names of their axes, and never by a guess', () => {
  const [i, j] = [
    { name: 'i', size: 3 },
    { name: 'j', size: 2 },
  ];
  const values = [0, 1, 2, 3, 4, 5];
  expect([...laidOutAs([j, i], array(values, i, j), 'a.nc')]).toEqual([0, 2, 4, 1, 3, 5]);
  expect(() => laidOutAs([j, i], array(values, { size: 3 }, { size: 2 }), 'a.nc')).toThrow(/3 × 2.*2 × 3/);
});
