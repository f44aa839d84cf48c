import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';
import { bounds } from './action.js';

const CASE = join(PACKAGE_ROOT, 'examples', 'cases', 'cold-start.json');
const SMALL = ['mesh.square=4', 'time.steps=4'];

function printed(options) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  vi.spyOn(console, 'error').mockImplementation(() => {});
  bounds(CASE, options);
  return log.mock.calls.join('\n');
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

test('prints JSON alone, and writes the same record with its tables and plots', () => {
  const out = mkdtempSync(join(tmpdir(), 'bounds-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  const result = JSON.parse(printed({ set: SMALL, json: true, out }));
  expect(process.exitCode).toBe(0);
  expect(result).toMatchObject({ formatVersion: 1, verdict: 'pass', admitted: { exists: false } });
  expect(JSON.parse(readFileSync(join(out, 'bounds.json'), 'utf8'))).toEqual(result);
  expect(readdirSync(out)).toEqual(expect.arrayContaining(['theorem-3.2.csv', 'theorem-3.2.svg', 'theorem-4.2.svg']));
});

test('exits 1 when no theorem applies, and says why', () => {
  expect(printed({ set: [...SMALL, 'scheme=bdf2'] })).toMatch(/NOT MET {2}A4 \(1\.5\)[^]*A4 admits no χ[^]*0 of 3/);
  expect(process.exitCode).toBe(1);
});
