import { expect, test } from 'vitest';
import { parseDataset } from '../formats/read.js';
import { meshOf } from './field.js';

const meshOfTable = (text) => meshOf(parseDataset(text.replaceAll('/ ', '\n'), 't.csv'), 'u', 1, {});

test('a temperature does not split a table into times', () => {
  const mesh = meshOfTable('x,u,T/ 0,1,290/ 1,2,295/ 2,3,300');
  expect([mesh.time, ...mesh.columns[0].values]).toEqual([undefined, 1, 2, 3]);
  expect(meshOfTable('T,time,x,u/ 290,2,0,1/ 290,2,1,2').time).toBe(2);
  expect(meshOfTable('T,t,x,u/ 290,2,0,1/ 290,2,1,2').time).toBe(2);
});

test('T is the time where the points come again, and a note says so', () => {
  const { snapshots, notes } = meshOfTable('T,x,u/ 0,0,1/ 0,1,2/ 5,0,3/ 5,1,4');
  expect(snapshots.map(({ time }) => time)).toEqual([0, 5]);
  expect(notes.join()).toContain('"T" is taken for the time');
});
