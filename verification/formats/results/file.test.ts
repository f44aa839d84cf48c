import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { readResults, writeResults } from './file.js';

const SAMPLE = fileURLToPath(new URL('./fixtures/results-v1.json', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'results-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('the stored sample of version 1 reads, non-finite numbers included', () => {
  expect(readResults(SAMPLE).checks[0].parts[0]).toMatchObject({
    measures: [{ value: Infinity, margin: NaN, noisy: true }],
    tables: [{ rows: [['a [b],\n c', -Infinity, null]] }],
    values: { growth: NaN },
  });
});

test('writing loses nothing', () => {
  writeResults(readResults(SAMPLE), folder);
  const json = (path) => JSON.parse(readFileSync(path, 'utf8'));
  expect(json(join(folder, 'results.json'))).toEqual(json(SAMPLE));
  expect(readResults(folder)).toEqual(readResults(SAMPLE));
});

test.each([
  ['{"formatVersion": 2}', 'format version 2, but this nudgecheck reads up to version 1'],
  ['{"formatVersion": 1, "prov', 'not valid JSON'],
  ['null', 'not a results file'],
  [readFileSync(SAMPLE, 'utf8').replace('"holds": false', '"holds": 0'), 'checks.0.parts.0.measures.0.holds'],
])('a file that is not readable is refused (%#)', (text, message) => {
  writeFileSync(join(folder, 'bad.json'), text);
  expect(() => readResults(join(folder, 'bad.json'))).toThrow(message);
});
