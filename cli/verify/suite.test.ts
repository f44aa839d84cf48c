import { expect, test } from 'vitest';
import { z } from 'zod';
import { builtInCase } from '../../verification/nudging/case/load.js';
import { NUDGING } from '../../verification/nudging/case/source.js';
import { loadSuite } from '../../verification/check/load.js';
import { suiteSchema } from '../../verification/check/suite-schema.js';
import { project } from '../../verification/check/suite.testkit.js';

const load = (path) => loadSuite(path, [], NUDGING);
const good = { command: ['solver'], bound: 'a <= 1' };
const range = { min: 1, max: 2 };
const flow = { command: undefined, case: 'case.json' };

test.each([
  [{ oder: {} }, 'unknown key "oder"; did you mean "order"?'],
  [{ golden: { file: 'g.csv', rtoll: 1 } }, 'did you mean "rtol"?'],
  [{ bound: undefined }, 'judges nothing'],
  [{ command: undefined }, 'nothing to run'],
  [{ command: 'solver --fast' }, 'must be a list of words'],
  [{ command: ['solver', { steps: null }] }, 'needs quotes'],
  [{ command: ['solver', '{step}'], sweep: { steps: [1] } }, 'unknown parameter {step}; did you mean "steps"?'],
  [{ result: '{output}/u.csv' }, 'unknown parameter {output}'],
  [{ sweep: { n: [1, 2], dt: [1] } }, 'has 1 values, but n has 2'],
  [{ sweep: { n: [] } }, 'must not be empty'],
  [{ sweep: {} }, 'names no parameter'],
  [{ sweep: { out: [1] } }, 'choose another name'],
  [{ sweep: { n: [1] }, forall: { m: range } }, 'cannot go with sweep'],
  [{ forall: { n: { min: 2, max: 1 } } }, 'greater than max'],
  [{ forall: { n: { min: 0, max: 1, scale: 'log' } } }, 'must be positive'],
  [{ forall: { n: { min: 0.2, max: 0.8, integer: true } } }, 'no whole number'],
  [{ forall: { n: range }, golden: { file: 'g.csv' } }, 'cannot go with forall'],
  [{ bound: 'a = 1' }, 'must be an inequality'],
  [{ bound: 'a <= 2 b' }, 'a product needs *'],
  [{ bound: '1 <= 2' }, 'tests nothing'],
  [{ field: { name: 'u', exact: 'sin(w)' } }, 'unknown name "w"'],
  [{ result: 'g.csv', golden: { file: './g.csv' } }, 'must not overwrite'],
  [{ timeout: 0 }, 'must be greater than 0'],
  [{ id: 'a/b' }, 'must not be empty, start with'],
  [{ command: undefined, files: ['a', 'b'], sweep: { n: [1] } }, 'need the same length'],
  [{ command: undefined, files: 'u-{n}.csv' }, 'unknown parameter {n}'],
  [{ case: 'case.json' }, 'cannot go with command'],
  [{ ...flow, sweep: { 'time.stpes': [2] } }, 'did you mean "steps"?'],
  [{ ...flow, forall: { viscosity: { min: -1, max: 1 } } }, 'viscosity'],
])('%j is refused with its line', (change, message) => {
  const { suite } = project({ ...good, ...change }, { 'case.json': JSON.stringify(builtInCase('time-order')) });
  expect(() => load(suite)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringContaining(message) }),
  );
  expect(() => load(suite)).toThrow(/suite\.json:\d+: checks\[0\]/);
});

test('a duplicate id is refused', () => {
  expect(() => load(project([good, good]).suite)).toThrow('duplicate id "a"');
});

test.each(['starter/nudgecheck.yaml', 'python/suite.yaml', 'freefem/suite.yaml'])('the example %s loads', (name) => {
  expect(load(`examples/${name}`).checks).toHaveLength(4);
});

test.each(['dolfinx', 'openfoam'])('the example of %s loads', (name) => {
  expect(load(`examples/${name}/suite.yaml`).checks[0].id).toBe('space-order');
});

test('the published schema is current', async () => {
  const schema = `${JSON.stringify(z.toJSONSchema(suiteSchema, { io: 'input' }), null, 2)}\n`;
  await expect(schema).toMatchFileSnapshot('../../schemas/suite.schema.json');
});
