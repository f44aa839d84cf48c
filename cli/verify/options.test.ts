import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execaNode } from 'execa';
import { expect, test } from 'vitest';
import { project, sh } from '../../verification/check/suite.testkit.js';

const nudgecheck = ({ folder }, line) =>
  execaNode(resolve('dist/cli/main.js'), line.split(' '), { cwd: folder, env: { TMPDIR: folder }, reject: false });
const check = { command: ['echo', '{"a": {a}}'], set: { a: 0 }, bound: 'a <= 1' };

test('--version', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await nudgecheck({ folder: '.' }, '--version')).toMatchObject({ exitCode: 0, stdout: version });
});

test('--list runs nothing, and leaves --out alone', async () => {
  const made = project([check, { ...check, id: 'b' }], { 'out/results.json': 'mine' }, { setup: ['touch', 'ran'] });
  expect((await nudgecheck(made, 'verify suite.json --list --out out')).stdout).toBe('a\nb');
  expect(JSON.parse((await nudgecheck(made, 'verify suite.json --list --json --only b')).stdout)).toMatchObject([
    { id: 'b' },
  ]);
  expect([made.read('out/results.json'), existsSync(made.path('ran'))]).toEqual(['mine', false]);
});

test('--set changes the run, which then passes for no plain one', async () => {
  const made = project(check);
  const refused = (text) => ({ exitCode: 2, stderr: expect.stringContaining(text) });
  expect(await nudgecheck(made, 'verify suite.json --set b=2')).toMatchObject(refused('no parameter "b"'));
  for (const shard of [1, 2]) await nudgecheck(made, `verify suite.json --set a=2 --shard ${shard}/2 --out ${shard}`);
  expect((await nudgecheck(made, 'merge 1 2 --out merged')).exitCode).toBe(1);
  const { provenance, checks } = JSON.parse(made.read('merged/results.json'));
  expect(provenance.set).toEqual(['a=2']);
  for (const { command } of [checks[0], checks[0].parts[0]]) expect(command).toContain('--set a=2');
  expect(await nudgecheck(made, 'history record merged')).toMatchObject(refused('--set'));
  await nudgecheck(made, 'verify suite.json --shard 2/2 --out 2');
  expect(await nudgecheck(made, 'merge 1 2')).toMatchObject(refused('--set'));
}, 60_000);

test('--keep keeps a folder for each run, here of a sweep that --set replaced', async () => {
  const made = project({ command: sh('echo {n} > {out}/n; echo \'{"a": 0}\''), sweep: { n: [1] }, bound: 'a <= 1' });
  const { stdout, stderr } = await nudgecheck(made, 'verify suite.json --keep --json --set n=[2,3]');
  expect(JSON.parse(stdout).verdict).toBe('pass');
  const [, kept] = /kept in (.*)/.exec(stderr);
  const folders = readdirSync(kept).filter((name) => !name.endsWith('.stdout'));
  expect(folders.map((name) => readFileSync(join(kept, name, 'n'), 'utf8'))).toEqual(['2\n', '3\n']);
});

test('a bare verify beside nudgecheck.yaml says first and last that it did not run it', async () => {
  const made = project(check);
  const bare = 'verify --only baseline/steady';
  expect((await nudgecheck(made, bare)).stdout).not.toContain('nudgecheck.yaml');
  made.write('nudgecheck.yaml', made.read('suite.json'));
  const [plain, json] = [await nudgecheck(made, bare), await nudgecheck(made, `${bare} --json`)];
  for (const text of [plain.stdout, json.stderr])
    expect(text).toMatch(/^(.*built-in checks.*nudgecheck verify nudgecheck\.yaml)\n[^]*1 check passed[^]*\n\1$/);
  expect(JSON.parse(json.stdout).verdict).toBe('pass');
  expect((await nudgecheck(made, 'verify nudgecheck.yaml')).stdout).not.toContain('built-in');
});
