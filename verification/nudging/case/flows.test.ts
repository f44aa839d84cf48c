import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { builtInCase, withSettings } from './load.js';
import { solveCase } from './solve.js';

const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-flows-'));
afterAll(() => rmSync(folder, { recursive: true }));
const solve = (name, settings) => solveCase(withSettings(builtInCase(name), settings));

function nudgedTo(text, end = 1) {
  const data = join(mkdtempSync(join(folder, 'data-')), 'data.csv');
  writeFileSync(data, text);
  return solve('lid', { 'mesh.square': 4, scheme: 'bdf2', time: { end, steps: 4 }, nudging: { chi: 5, data } });
}
const DATA = 't,x,y,u1,u2\n0,0.3,0.4,0.1,0.2\n0,0.6,0.7,-0.1,0.5\n1,0.3,0.4,0.2,0.1\n1,0.6,0.7,0.3,0.4\n';

test.each([
  ['lid', { 'boundary.tpo': 'no-slip' }, /"tpo" is no part.*left, right, bottom, top/],
  ['cylinder', { 'boundary.walls': undefined }, /no condition for 99 facets.*"walls"/],
  ['cylinder', { 'boundary.outlet': 'no-slip' }, /net inflow of 0.082, and no way out/],
  ['sensors', { nudging: { chi: 1, sensors: [[2, 0.5]] } }, /sensor 1, at \(2, 0.5\), is outside/],
  ['lid', { 'measure.probes': [[3, 3]] }, /probe 1, at \(3, 3\), is outside/],
])('%s with %j is refused', (name, settings, message) => {
  expect(() => solve(name, settings)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});

test('data must cover the time range', () => {
  expect(() => nudgedTo(DATA, 2)).toThrow(/data\.csv.*cover/);
});

test('data without one whole velocity would nudge nothing', () => {
  expect(() => nudgedTo(DATA.replace(/,[\d.]+\n/g, ',\n'))).toThrow(/no row with every component/);
});

test('data from a spreadsheet read like clean ones, and their values matter', () => {
  const clean = nudgedTo(DATA);
  expect(nudgedTo(`\uFEFF${DATA.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n')}`)).toEqual(clean);
  expect(nudgedTo(DATA.replace('0.5', '0.9')).energy).not.toBe(clean.energy);
});

test('a speed U is no component, and a temperature T is no time', () => {
  const headed = (header) => DATA.replace(/^(?=\d)/gm, '7,').replace(/.*/, header);
  for (const header of ['U,t,x,y,Ux,Uy', 'T,time,X,Y,U,V', 'U,T,x,y,u,v'])
    expect(nudgedTo(headed(header))).toEqual(nudgedTo(DATA));
  expect(() => nudgedTo(headed('p,t,x,y,U,Uy'))).toThrow(/needs the column u1/);
  expect(() => nudgedTo('t,x,y,u,v,ux,uy\n0,0.5,0.5,1,2,3,4\n')).toThrow(/may be ux, uy or u, v/);
});
