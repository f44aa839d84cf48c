import fc from 'fast-check';
import { expect, test } from 'vitest';
import { datasetRows } from '../core/dataset.js';
import { parseDataset, parseOutput } from './read.js';

const rowsOf = (text) => datasetRows(parseDataset(text, 'result'));
const ROWS = [
  { h: 0.5, error: 4 },
  { h: 0.25, error: 1 },
];

test.each([
  JSON.stringify(ROWS, null, 2),
  '{"h": [0.5, 0.25], "error": [4, "1"]}',
  '[["h", "error"], [0.5, 4], [0.25, 1]]',
  '{"h": 0.5, "error": 4}\n\n{"h": 0.25, "error": 1}\n',
  '// typed\n{"h": [0.5, 0.25,], // steps\n "error": [4, 1],\n}',
  '[INFO] starting\nh,error\n0.5,4\n0.25,1',
])('%j gives the same rows', (text) => expect(rowsOf(text)).toEqual(ROWS));

test('nested values are named by their path, and single values are repeated', () => {
  expect(rowsOf('{"run": {"ok": true, "id": "nan // x"}, "u": [[1, NaN], [-Infinity, null]]}')).toEqual([
    { 'run.ok': 'true', 'run.id': 'nan // x', 'u[0]': 1, 'u[1]': NaN },
    { 'run.ok': 'true', 'run.id': 'nan // x', 'u[0]': -Infinity, 'u[1]': null },
  ]);
});

test.each([
  [/result:2: the key "a" is repeated/, '{"a": 1,\n"a": 2}'],
  [/both named "a\.b"/, '{"a.b": 1, "a": {"b": 2}}'],
  [/result:2: is not valid JSON/, '{"a": 1\n"b": 2}'],
  [/result:2: is not valid JSON/, '{"a": 1}\n{"a": '],
  [/64 levels of nesting/, '['.repeat(100_000)],
])('refusal: %s', (message, text) => expect(() => rowsOf(text)).toThrow(message));

test.each([
  'step 1\n{"error": 9}\n{"error": 1}\r\n\r\n',
  'step [1]\n{\n  "error": 1\n}',
  'step 1\n[\n  {"error": 1}\n]',
  '[\n{\n"error": 1\n}\n]',
  'error\n1\n',
])('the result in the output %j is found', (output) => {
  expect(datasetRows(parseOutput(output, 'output'))).toEqual([{ error: 1 }]);
});

test('JSON is read or refused as bad input, whole or cut short', () => {
  fc.assert(
    fc.property(fc.json(), fc.nat(3), (json, cut) => {
      try {
        parseDataset(json.slice(0, json.length - cut), 'a.json');
      } catch (error) {
        if (error.name !== 'InputError' || (cut === 0 && !/both named/.test(error.message))) throw error;
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
