import { expect, test } from 'vitest';
import { UNWRITTEN } from '../../core/dataset.js';
import { netcdfArrays } from './arrays.js';

test('records that a variable lacks are unwritten', () => {
  const variable = (name, values, axes) => ({
    name,
    axes: Object.entries(axes).map(([axis, size]) => ({ name: axis, size })),
    attributes: {},
    type: 'Float64',
    read: () => ({ values: Float64Array.from(values) }),
  });
  const variables = [variable('time', [0, 1], { time: 2 }), variable('u', [3, 4], { time: 1, x: 2 })];
  const [time, u] = netcdfArrays({ source: 'a.nc', variables, groups: [], others: [] }).columns;
  expect(time.missing).toBeUndefined();
  expect([...u.values]).toEqual([3, 4, NaN, NaN]);
  expect([...u.missing]).toEqual([0, 0, UNWRITTEN, UNWRITTEN]);
});
