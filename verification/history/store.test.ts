import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { writeResults } from '../formats/results/file.js';
import { DEFAULT_SENSITIVITY } from '../judge/change.js';
import { analyseHistory } from './analyse.js';
import { recordOf } from './import.js';
import { inCommitOrder } from './record.js';
import { newRepository } from './repository.testkit.js';
import { addRecord, readStore } from './store.js';

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));
const [SAMPLE] = readStore(FIXTURES);
const runAt = (depth, fields = {}) => ({ ...SAMPLE, commit: { hash: `c${depth}`, depth }, ...fields });

function scratch(folder = mkdtempSync(join(tmpdir(), 'store-'))) {
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a run stored in format 1 is read, and written again as it was', () => {
  expect(SAMPLE.parts[0].readings[0]).toEqual({ name: 'order of ‖e‖', value: 2.01, margin: 0.95 });
  expect(SAMPLE.parts[1].readings.map((reading) => reading.value)).toEqual([NaN, Infinity]);
  const store = scratch();
  const stored = readFileSync(addRecord(store, SAMPLE).path, 'utf8');
  expect(stored).toBe(readFileSync(join(FIXTURES, 'run-format-1.json'), 'utf8').replaceAll('\r', ''));
  expect(addRecord(store, SAMPLE).added).toBe(false);
});

test('a newer format and a damaged run are refused by name', () => {
  const store = scratch();
  const refusal = (text) => {
    writeFileSync(join(store, 'run-a.json'), text);
    return () => readStore(store);
  };
  expect(refusal('{"formatVersion": 2}')).toThrow(/run-a.json: has format version 2/);
  expect(refusal('{"formatVersion": 1')).toThrow(/run-a.json: is not a recorded run/);
  expect(refusal(JSON.stringify(SAMPLE))).toThrow(/parts.1.readings/);
});

test('two branches that each record runs, even of one commit, merge in git', () => {
  const { folder, git, commit } = newRepository();
  const store = join(scratch(folder), 'store');
  commit('start');
  for (const [seed, branch] of ['left', 'right'].entries()) {
    git('checkout', '-b', branch, 'main');
    for (const run of [runAt(1), runAt(2, { seed })]) addRecord(store, run);
    commit(branch);
  }
  git('merge', 'left');
  expect(readStore(store)).toHaveLength(3);
});

test('part of a run is not recorded', () => {
  const folder = scratch();
  const provenance = { version: '1', seed: 1, full: false, startedAt: '', seconds: 1, node: '', platform: '' };
  const results = { formatVersion: 1, provenance, verdict: 'pass', checks: [] };
  writeResults({ ...results, incomplete: ['a'] }, folder);
  expect(() => recordOf(folder)).toThrow('interrupted');
  writeResults({ ...results, provenance: { ...provenance, shard: { index: 1, count: 2, plan: [] } } }, folder);
  expect(() => recordOf(folder)).toThrow('merge the shards');
});

test('runs are ordered by ancestry, and by date where a shallow clone did not know it', () => {
  const dated = (hash, year, depth) => ({ ...SAMPLE, commit: { hash, date: `${year}-01-01`, depth } });
  const order = (...runs) => inCommitOrder(runs).map((run) => run.commit.hash);
  expect(order(dated('b', 2020, 2), dated('a', 2021, 1))).toEqual(['a', 'b']);
  expect(order(dated('c', 2022), dated('a', 2020, 7), dated('b', 2021))).toEqual(['a', 'b', 'c']);
});

test('a check is gone only from a run that was asked for it, and suites are not compared with each other', () => {
  const [order] = SAMPLE.parts;
  const runs = [
    runAt(1, { parts: [order] }),
    runAt(2, { parts: [], only: ['time'] }),
    runAt(3, { parts: [], skipped: { reason: 'It does not build.' } }),
    runAt(4, { parts: [], suite: 'z.yaml' }),
    runAt(5, { parts: [] }),
  ];
  const histories = analyseHistory(runs, DEFAULT_SENSITIVITY);
  expect(histories.map((history) => history.events)).toMatchObject([
    [{ id: 'time-order', from: 0, to: 3, after: 'absent' }],
    [],
  ]);
});

test('a noisy measure has no events, and a commit that ran on retry is no longer skipped', () => {
  const parts = (value) => [{ ...SAMPLE.parts[0], readings: [{ name: 'residual', value, noisy: true }] }];
  const skipped = runAt(2, { parts: [], skipped: { reason: 'No network.' } });
  const [history] = analyseHistory(
    [runAt(1, { parts: parts(1) }), skipped, runAt(2, { parts: parts(9) })],
    DEFAULT_SENSITIVITY,
  );
  expect([history.runs.length, history.events]).toEqual([2, []]);
});
