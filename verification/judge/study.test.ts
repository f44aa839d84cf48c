import { expect, test } from 'vitest';
import { parseDataset } from '../formats/read.js';
import { readSteps } from './steps.js';
import { studyOf } from './study.js';

const study = (text, choice = {}) => studyOf(parseDataset(text.replaceAll('/ ', '\n'), 't'), choice, 'error');

test.each([
  ['N', [4, 16], undefined, [1 / 4, 1 / 16]],
  ['Cells', [4, 16], 2, [1 / 2, 1 / 4]],
  ['time.steps', [1, 2], undefined, [1, 1 / 2]],
  ['1/h', [4, 16], 2, [1 / 4, 1 / 16]],
  ['resolution', [4, 16], undefined, [1 / 4, 1 / 16]],
  ['h', [4, 2], 2, [4, 2]],
  ['$\\Delta t$ [s]', [60, 30], undefined, [60, 30]],
  ['step size', [60, 30], undefined, [60, 30]],
  ['element size [mm]', [8, 4], undefined, [8, 4]],
  ['cell_size', [2.5, 1.25], 2, [2.5, 1.25]],
  ['cell width', [8, 4], undefined, [8, 4]],
  ['h_cell', [8, 4], undefined, [8, 4]],
  ['elementLength', [8, 4], undefined, [8, 4]],
  ['resolution_km', [100, 50], undefined, [100, 50]],
  ['k (s)', [60, 30], undefined, [60, 30]],
  ['cells per diameter', [4, 8], undefined, [1 / 4, 1 / 8]],
  ['n_cell_h', [4, 8], undefined, [1 / 4, 1 / 8]],
  ['1/h [1/m]', [4, 8], undefined, [1 / 4, 1 / 8]],
  ['grid (M)', [4, 8], undefined, [1 / 4, 1 / 8]],
  ['N_s', [4, 8], undefined, [1 / 4, 1 / 8]],
  ['steps', [0.5, 0.25], undefined, [0.5, 0.25]],
  ['epsilon', [1, 0.5], undefined, [1, 0.5]],
])('%s = %j in dimension %s', (name, values, dimension, steps) => {
  expect(readSteps(name, values, dimension).steps).toEqual(steps);
});

test('the reading is stated, and can be overridden', () => {
  expect(readSteps('cells', [4, 16], 2).reading).toMatch(/count in 2 dimensions/);
  expect(readSteps('k', [4, 2], undefined, 'size').steps).toEqual([4, 2]);
});

test.each([
  ['ERROR,H/ 4,0.5/ 1,0.25', 'H', 'ERROR'],
  ['level,N,h,L2 error,rate,seconds/ 0,2,0.5,4,-,1/ 1,4,0.25,1,2,3', 'h', 'L2 error'],
  ['h,dt,L2/ 0.1,0.5,4/ 0.1,0.25,1', 'dt', 'L2'],
  ['h,dt,e/ 0.2,0.5,4/ 0.1,0.25,1', 'h', 'e'],
  ['cells,dofs,misfit/ 4,25,4/ 16,81,1', 'cells', 'misfit'],
  ['0.5 4/ 0.25 1', 'column 1', 'column 2'],
  ['h,error/ 0.5,4/ 0.25,1/ mean,2.5', 'h', 'error'],
])('the columns of %s', (text, x, y) => expect(study(text)).toMatchObject({ x, y, values: [4, 1] }));

test('a column is chosen by name, without its unit, or by number', () => {
  expect(study('h [m],L2,H1/ 0.5,4,2/ 0.25,1,1', { against: 'H', of: '3' })).toMatchObject({ x: 'h [m]', y: 'H1' });
});

test.each([
  ['h,L2,H1/ 0.5,4,2/ 0.25,1,1', /"L2", "H1" could each be the error.*--y/],
  ['h,dt,error/ 0.5,0.4,4/ 0.25,0.1,1', /"h", "dt" could each be the step.*--x/],
  ['level,error/ 0,4/ 1,1', /numbers the levels/],
  ['h,error/ 0.5,4/ 0.25,1/ 0.125', /t:4: "error" is empty/],
  ['h,error/ 0.5,4/ 0.25,1/ diverged', /t:4: "h" is "diverged"/],
  ['h,error/ 0.5,n.a./ 0.25,1/ 0.1,1', /t:2: "error" is "n.a."/],
  ['h,error/ 0.5,4/ 0.5,1', /t:3: "h" is 0.5 a second time/],
  ['h,error/ 0.5,4/ 0,1', /t:3: "h" is 0, but must be positive/],
  ['error/ 4/ 1', /needs a column of steps/],
])('%s is refused', (text, message) => expect(() => study(text)).toThrow(message));

test('grids such as 8x8 are counts, if all their axes are refined alike', () => {
  expect(study('mesh,error\n8x4,4\n16 × 8,1', { dimension: 2 }).steps).toEqual([1 / 8, 1 / 16]);
  expect(() => study('cells,error\n8x4,4\n16x4,1')).toThrow(/step/);
});

test('of two counts, one that only numbers the rows is passed over', () => {
  expect(study('n cells L2\n1 4 9\n2 16 3\n3 64 1').x).toBe('cells');
});

test.each(['resolution,error/ [km],[-]/ 100,4/ 50,1', 'resolution,error/ 100 km,4/ 50 km,1'])(
  'the unit in %s makes whole numbers sizes',
  (text) => expect(study(text).steps).toEqual([100, 50]),
);
