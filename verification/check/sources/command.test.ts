import { chmodSync, existsSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { filledIn } from './input-files.js';
import { loadSuite } from '../load.js';
import { project, sh } from '../suite.testkit.js';

const verdictOf = async (check, files) => (await project(check, files).verify())[0];
const same = { sweep: { n: [1, 2, 3, 4] }, bound: 'n <= a <= n' };

test('cwd, env and {suite} reach the command', async () => {
  const check = { ...same, command: ['sh', '{suite}/solve.sh'], cwd: '{out}/work', env: { N: '{n}', ONE: 1 } };
  const made = project(check, { 'solve.sh': 'touch litter; echo "{\\"a\\": $((N * ONE))}"' });
  expect((await made.verify())[0].verdict).toBe('pass');
  expect(existsSync(made.path('litter'))).toBe(false);
  expect((await verdictOf({ ...check, cwd: 'nowhere' })).summary).toContain('There is no folder');
});

test("a parameter or a shell's variable called suite keeps its meaning", async () => {
  const checks = [
    { id: 'parameter', command: ['echo', '{"a": {suite}}'], set: { suite: 3 }, bound: '3 <= a <= 3' },
    { id: 'variable', command: sh('suite=3; echo "{\\"a\\": ${suite} }"'), bound: '3 <= a <= 3' },
  ];
  expect((await project(checks).verify()).map(({ verdict }) => verdict)).toEqual(['pass', 'pass']);
});

test('a template changes in its known parameters alone, whatever its encoding', () => {
  const text = (n) => `é wall { n ${n}; } int a[1][1] = {{m}}; {other} \${n} {${n} }\r\n`;
  for (const encoding of ['utf8', 'latin1'])
    expect(filledIn(Buffer.from(text('{n}'), encoding), { n: 8 })).toEqual(Buffer.from(text(8), encoding));
  expect(filledIn(Buffer.from('\ufeff{n} {{n}}', 'utf16le'), { n: 8 }).toString('utf16le')).toBe('\ufeff8 {n}');
  expect(filledIn(Buffer.from('\0{n}'), { n: 8 }).toString()).toBe('\0{n}');
});

test('a folder is copied with its modes', async () => {
  const made = project(
    { ...same, command: ['./Allrun'], cwd: '{out}', templates: { '{out}': 'case' } },
    { 'case/Allrun': '#!/bin/sh\ncat system/dict', 'case/system/dict': '{"a": {n}}' },
  );
  chmodSync(made.path('case/Allrun'), 0o755);
  expect((await made.verify())[0].verdict).toBe('pass');
});

test('parallel runs take turns at a target outside {out}', async () => {
  const check = { ...same, command: sh('sleep 0.03; cat input'), templates: { input: 'input.in' } };
  const made = project([check, { ...check, id: 'b' }], { 'input.in': '{"a": {n}}' });
  chmodSync(made.path('input.in'), 0o444);
  expect((await made.verify({ jobs: 4 })).map(({ verdict }) => verdict)).toEqual(['pass', 'pass']);
  expect(statSync(made.path('input')).mode & 0o777).toBe(0o444);
});

test.each([
  [{ templates: { 'case/g.csv': 'case/g.csv' } }, 'must not overwrite'],
  [{ templates: { link: 'case' } }, 'must not overwrite'],
  [{ templates: { 'case/copy': 'case' } }, 'must not overwrite'],
  [{ templates: { '.': 'case' }, golden: { file: 'g.csv' } }, 'must not overwrite'],
  [{ result: '*.csv', golden: { file: 'g.csv' } }, 'must not overwrite'],
  [{ templates: { '{out}/a': 'absent' } }, 'there is no file or folder'],
  [{ env: { A: '{m}' } }, 'unknown parameter {m}'],
  [{ templates: { '{out}': 'case' }, forall: { n: { min: 0, max: 1 } } }, 'takes none of the random'],
])('%j is refused', (change, message) => {
  const made = project({ command: ['true'], bound: 'a <= 1', ...change }, { 'case/g.csv': 'a\n1\n' });
  symlinkSync('case', made.path('link'));
  expect(() => loadSuite(made.suite)).toThrow(message);
});

test.each([{ env: { N: '{n}' } }, { templates: { '{out}/a': 'a.in' } }])('%j uses a random parameter', (change) => {
  const check = { command: ['true'], forall: { n: { min: 0, max: 1 } }, bound: 'a <= 1', ...change };
  expect(loadSuite(project(check, { 'a.in': 'n = {n}' }).suite).checks).toHaveLength(1);
});

test('a result with * is the one file that matches', async () => {
  const check = { cwd: '{out}', result: '{out}/t*/u*.json', bound: 'a <= 1' };
  const write = (names) => sh(`mkdir t1; for f in ${names}; do echo '{"a": 1}' > t1/$f; done`);
  expect((await verdictOf({ ...check, command: write('u7.json v.json') })).verdict).toBe('pass');
  expect((await verdictOf({ ...check, command: write('v.json') })).summary).toContain('did not write');
  expect((await verdictOf({ ...check, command: write('u1.json u2.json') })).summary).toContain('2 files match');
});

test('no file of an earlier run or of a template passes for a result', async () => {
  const files = { 'case/u0.json': '{"a": 0}' };
  const places = [
    { result: 'case/u*.json' },
    { result: '{out}/u*.json', cwd: '{out}', templates: { '{out}': 'case' } },
  ];
  for (const place of places) {
    const idle = project({ ...place, command: ['true'], bound: 'a <= 1' }, files);
    expect((await idle.verify())[0].summary).toContain('did not write');
    expect(idle.read('case/u0.json')).toBe('{"a": 0}');
    const busy = { cwd: 'case', ...place, ...same, command: sh(`echo '{"a": {n}}' > u{n}.json`) };
    expect((await verdictOf(busy, files)).verdict).toBe('pass');
  }
});

test('rows: last judges the last row, in a check that YAML merges from another', async () => {
  const made = project([]);
  made.write(
    'suite.yaml',
    `checks:
      - &all { id: all, command: [printf, 't,a\\n0,9\\n1,1\\n'], bound: a <= 1 }
      - { <<: *all, id: last, rows: last }`,
  );
  const context = { signal: new AbortController().signal, inSlot: (task) => task() };
  const outcomes = await Promise.all(
    loadSuite(made.path('suite.yaml')).checks.map(({ parts }) => parts({})[0].run(context)),
  );
  expect(outcomes.map(({ verdict }) => verdict)).toEqual(['fail', 'pass']);
});

test('runs in different units are not joined, unless nothing judges that column', async () => {
  const check = { command: ['printf', 'a,b\\n1 {unit},1\\n'], sweep: { unit: ['ms', 's'] } };
  expect((await verdictOf({ ...check, bound: 'a <= 1' })).summary).toContain('in ms at unit = ms, but in s');
  expect((await verdictOf({ ...check, bound: 'b <= 1' })).verdict).toBe('pass');
  const golden = { file: 'g.csv', ignore: ['a'] };
  expect((await verdictOf({ ...check, golden }, { 'g.csv': 'b\n1\n1\n' })).verdict).toBe('pass');
});
