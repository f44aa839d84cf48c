import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { renderDiff } from '../../reports/history/diff.js';
import { historyToText } from '../../reports/history/listing.js';
import { renderHistory } from '../../reports/history/page.js';
import { loadSuite } from '../../verification/check/load.js';
import { changedSettings } from '../../verification/check/settings.js';
import { project, sh } from '../../verification/check/suite.testkit.js';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';
import { formatJson, readResults } from '../../verification/formats/results/file.js';
import { analyseHistory } from '../../verification/history/analyse.js';
import { diffVersions, versionOf } from '../../verification/history/diff.js';
import { newRepository } from '../../verification/history/repository.testkit.js';
import { readStore } from '../../verification/history/store.js';
import { DEFAULT_SENSITIVITY } from '../../verification/judge/change.js';
import { NUDGING } from '../../verification/nudging/case/source.js';
import { mergeShards } from '../../verification/runner/merge.js';
import { runParts } from '../../verification/runner/run.js';
import { closeSession, openSession } from '../../verification/runner/session.js';
import { ALIKE, BREACHES, FILES, suiteOf, WEAKER } from './edits.testkit.js';

const EDITS = { ...WEAKER, ...ALIKE };
const each = (edits, pick) => Object.fromEntries(Object.entries(edits).map(([id, edit]) => [id, pick(edit, id)]));
const EXPECTED = each(EDITS, (edit) => edit[2] ?? '');
const UNDECIDED = Object.keys(WEAKER).filter((id) => WEAKER[id][2].includes('changed'));

const listed = ({ weakened }) => [...new Set(weakened.map(({ id }) => id))];
const findings = ({ weakened }) =>
  each(EDITS, (_, check) =>
    weakened
      .filter(({ id }) => id.split('/')[0] === check)
      .map(({ setting, before, after, change }) => `${setting}: ${before} → ${after}, ${change}`)
      .join('; '),
  );

/** Through results.json, and in a folder of its own, as on another machine. */
async function resultsOf(text, request = {}, shards = [undefined], files = {}) {
  const { suite, write, path } = project([], { ...FILES, ...files, 'suite.json': text });
  const parts = [];
  for (const shard of shards) {
    const session = openSession(loadSuite(suite), { suite, seed: 1, shard, ...request });
    write('results.json', formatJson(closeSession(session, await runParts(session.plan, session))));
    parts.push({ folder: 'shard', results: readResults(path('results.json')) });
  }
  return parts.length > 1 ? mergeShards(parts) : parts[0].results;
}

const diff = (before, after, strict = false) =>
  diffVersions(versionOf(before), versionOf(after), { ...DEFAULT_SENSITIVITY, strict });

function repository() {
  const made = newRepository();
  onTestFinished(() => rmSync(made.folder, { recursive: true }));
  const run = (line, cwd = made.folder, env = process.env) =>
    spawnSync(process.execPath, [join(PACKAGE_ROOT, 'dist/cli/main.js'), ...line.split(' ')], {
      cwd,
      env,
      encoding: 'utf8',
    });
  return { ...made, run, write: (name, text) => writeFileSync(join(made.folder, name), text) };
}

test('two results show each weakening, also after a merge, and no tightening or rewording', async () => {
  const before = await resultsOf(suiteOf(EDITS, 0));
  const halves = [1, 2].map((index) => ({ index, count: 2 }));
  const after = await resultsOf(suiteOf(EDITS, 1), {}, halves);
  expect(after.checks.filter(({ verdict }) => !['pass', 'refuted'].includes(verdict))).toEqual([]);
  expect(findings(diff(before, after))).toEqual(EXPECTED);
  expect([diff(before, after).regression, diff(before, after, true).regression]).toEqual([false, true]);
  expect(renderDiff(diff(before, after))).toMatch(/^## nudgecheck: ⚠ 20 checks weakened, 8 checks changed/);

  expect(listed(diff(after, before))).toEqual(UNDECIDED);
  expect(diff(after, after, true)).toMatchObject({ regression: false, weakened: [], rewritten: [], unreviewed: [] });
});

test('the keys under full count with --full', async () => {
  const [before, after] = [0, 1].map((side) => resultsOf(suiteOf({ a: WEAKER.full }, side), { full: true }));
  expect(diff(await before, await after).weakened).toMatchObject([{ after: 'drag <= 3' }]);
});

test('a value that passes is a regression if its old limit would have failed it', async () => {
  const found = diff(await resultsOf(suiteOf(BREACHES, 0)), await resultsOf(suiteOf(BREACHES, 1)));
  expect(found).toMatchObject({ regression: true, verdicts: [], stillFailing: [] });
  expect(each(BREACHES, (_, check) => found.breaches.find(({ id }) => id === check)?.limit)).toEqual(
    each(BREACHES, (edit) => edit[2]),
  );
});

test('settings hold neither paths of the machine nor values of the environment', async () => {
  const check = { command: ['/bin/sh', '-c', 'echo 1'], env: { TOKEN: 'hunter2' }, bound: 'h / 2 / 3 <= 1' };
  const { settings } = (await resultsOf(suiteOf({ a: [check] }, 0))).checks[0].parts[0];
  expect(settings).toEqual({ ...check, command: ['…/sh', '-c', 'echo 1'], env: { TOKEN: 'digest f52fbd32' } });
});

test('an edit to a template, a reference, a text under env or the setup is listed', async () => {
  const suite = (side) =>
    JSON.stringify({
      setup: ['true', side],
      checks: [
        { id: 'deck', command: ['cat', '{out}/in/a.csv'], templates: { '{out}/in': 'deck' }, bound: 'u <= 9' },
        { id: 'fine', files: 'u.csv', field: { name: 'u', reference: 'fine.csv' }, bound: 'errorMax <= 1' },
        { id: 'mode', command: ['cat', 'u.csv'], env: { MODE: `mode${side}` }, bound: 'u <= 9' },
      ],
    });
  const files = (u) => ({ 'deck/a.csv': `x,u\n0,${u}\n`, 'fine.csv': FILES['u.csv'].replace('1,1', `1,${u}`) });
  const at = (side, more) => resultsOf(suite(side), {}, undefined, more);
  const before = await at(0, files(1));
  expect(diff(before, await at(1, files(1.5))).weakened.map(({ id, setting }) => `${id}: ${setting}`)).toEqual([
    '(all checks): setup',
    'deck: content of deck',
    'fine: content of fine.csv',
    'mode: env.MODE',
  ]);
  expect(diff(before, await at(0, { ...files(1), 'deck/__pycache__/a.pyc': 'x' })).weakened).toEqual([]);
});

test('an edit to a case is listed', () => {
  const { suite, write } = project([{ id: 'a', case: 'flow.json', bound: 'velocityL2 <= 1' }]);
  const text = readFileSync(join(PACKAGE_ROOT, 'examples/cases/space-order.json'), 'utf8');
  const [before, after] = [1, 2].map((viscosity) => {
    write('flow.json', JSON.stringify({ ...JSON.parse(text), viscosity }));
    return loadSuite(suite, [], NUDGING).checks[0].parts({ full: false })[0].demands().settings;
  });
  expect(changedSettings(before, after, () => [])).toMatchObject([{ path: ['content of flow.json'] }]);
});

test('two long settings are shown where they differ', async () => {
  const check = (end) =>
    suiteOf({ a: [{ command: sh(`cat fixed.csv # ${'x '.repeat(90)}${end}`), bound: 'h > 0' }] }, 0);
  expect(renderDiff(diff(await resultsOf(check('one')), await resultsOf(check('two'))))).toMatch(/x one.*x two/);
});

test('a raised bound is found in results that hold no settings', async () => {
  const [before, after] = await Promise.all([0, 1].map((side) => resultsOf(suiteOf({ a: BREACHES.bound }, side))));
  delete before.checks[0].parts[0].settings;
  expect(diff(before, after)).toMatchObject({ regression: true, weakened: [{ change: 'weaker' }], unreviewed: ['a'] });
  expect(diff(after, before).weakened).toEqual([]);
});

test.each(['a330f35', '4c22835'])('results of the release %s compare, and diff says what it could not', (release) => {
  const { files } = JSON.parse(readFileSync(join(PACKAGE_ROOT, `fixtures/releases/${release}.json`), 'utf8'));
  const { path } = project([], files);
  const old = readResults(path('out'));
  expect(renderDiff(diff(old, old))).toMatch(/No regression[^]*golden files of \d+ checks could not be compared/);
  const [{ events }] = analyseHistory(readStore(path('history')), DEFAULT_SENSITIVITY);
  expect(events.filter(({ kind }) => kind === 'weakened' || kind === 'golden')).toEqual([]);
});

test("a commit shows each weakening of the working tree, and the user's files stay as they are", () => {
  const { git, commit, run, write } = repository();
  const built = (side) => JSON.stringify({ setup: ['touch', 'built'], ...JSON.parse(suiteOf(EDITS, side)) });
  commit('base', { ...FILES, 'suite.json': built(0) });
  write('suite.json', built(1));
  const state = () => [git('status', '--porcelain', '--ignored'), git('diff'), git('worktree', 'list')];
  const before = state();
  const { status, stdout } = run('diff main --suite suite.json --json');
  expect(findings(JSON.parse(stdout))).toEqual(EXPECTED);
  expect([status, state()]).toEqual([0, before]);

  commit('weaker');
  expect(listed(JSON.parse(run('diff HEAD HEAD~1 --suite suite.json --json').stdout))).toEqual(UNDECIDED);
});

test('a change that makes its own tests pass is shown by diff and by history', () => {
  const { folder, commit, run, write } = repository();
  const suite = (tolerance) => `checks:
  - { id: order, command: &run [sh, solve, '{n}'], sweep: { n: [8, 16, 32] }, order: { of: error, against: h, expect: 2, tolerance: ${tolerance} }, show: [error] }
  - { id: drag, command: *run, set: { n: 1 }, golden: [{ file: drag.csv }, { file: drag.json }] }`;
  const solve = (q, drag) => `awk -v n=$1 -v q=${q} -v drag=${drag} -v rows=1 -f solver.awk`;
  commit('start', { ...FILES, 'suite.yaml': suite(0.2), solve: solve(2, 1), '.gitignore': 'nudgecheck-*' });
  run('golden update suite.yaml --reason first');
  commit('base');
  run('verify suite.yaml --seed 7');
  run('history record nudgecheck-out');
  write('solve', solve(1.6, 1.09));
  write('suite.yaml', suite(0.5));
  run('golden update suite.yaml --reason "<upwind>"');
  commit('Use upwinding');

  // The base is in the store, and lends its seed.
  const { status, stdout, stderr } = run('diff HEAD~1 HEAD --suite suite.yaml');
  expect([status, stderr]).toEqual([1, 'Verifying HEAD with seed 7\n']);
  const [shown, folded] = stdout.replace(/ +/g, ' ').split('<details>');
  expect(shown).toMatch(/^## nudgecheck: ✗ 1 check would have failed before, 1 check weakened, 2 golden files/);
  expect(shown).toMatch(/0.2 \| 0.5 \| weaker[^]*1.6\d* \| 2 ± 0.2/);
  expect(shown.match(/\| drag: 1 → 1.09 \(\+9%\) \| ".+upwind.+" \|/g)).toHaveLength(2);
  expect(shown.split('Values that moved')[1].match(/^\| (?:order|drag) /gm)).toHaveLength(2);
  expect(folded).toContain('error at n = 8');

  // An edit by hand has no reason, although the stamp still holds the last one.
  write('drag.csv', `${readFileSync(join(folder, 'drag.csv'), 'utf8').replace('1.09', '1.0900000001')}`);
  const edited = run('diff HEAD --suite suite.yaml --only drag');
  expect(edited.stdout).toMatch(/^## nudgecheck: ⚠ 1 golden file rewritten[^]*None is recorded/);
  expect(edited.status).toBe(0);

  run('history run HEAD~1..HEAD suite.yaml');
  const histories = analyseHistory(readStore(join(folder, 'nudgecheck-history')), DEFAULT_SENSITIVITY);
  const [heading, ...lines] = historyToText(histories).split('\n');
  expect(heading).toMatch(/Use upwinding$/);
  expect(lines[1]).toMatch(/^ {2}rewritten golden file in drag: drag.csv.*Reason: "<upwind>"/);
  expect(lines.slice(5)).toEqual(['1 weakened setting, 2 rewritten golden files, 2 steps in 2 runs']);
  const badges = renderHistory(histories).match(/(?<=<td[^>]*><span class="badge inconclusive">. )\w+/g);
  expect(badges).toEqual(['weakened', 'golden', 'golden', 'step', 'step']);
});

test('a folder wins over a revision, a shallow clone is told how to fetch, and an unbuilt solver is refused', () => {
  const { folder, git, commit, run } = repository();
  const suite = (bound) => suiteOf({ a: [{ command: sh('cat built.json'), bound }] }, 0);
  commit('base', { 'suite.json': suite('drag <= 2'), 'built.json': '{"drag": 1}', '.gitignore': 'built.json' });
  commit('next', { 'suite.json': suite('drag <= 3') });
  const refusal = (cause) => ({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(run('diff HEAD~1 --suite suite.json')).toMatchObject(refusal('"setup" must build the solver'));

  run('verify suite.json --seed 5 --out main');
  const { stdout, stderr } = run('diff HEAD~1 main --suite suite.json');
  expect([stderr, stdout]).toEqual(['Verifying HEAD~1 with seed 5\n', expect.stringContaining('1 check weakened')]);

  git('clone', '--depth=1', `file://${folder}`, 'shallow');
  expect(run('diff HEAD~1 --suite suite.json', join(folder, 'shallow'))).toMatchObject(refusal('fetch --unshallow'));
});

test('a golden file stays the limit until it is rewritten with a reason, in a format of the solver too', () => {
  const { commit, run, write } = repository();
  const mesh = (u) =>
    `# vtk DataFile Version 3.0\nu\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 2 1 1\nORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA 2\nSCALARS u double\nLOOKUP_TABLE default\n0 ${u}\n`;
  const checks = [{ id: 'a', files: 'u.vtk', golden: { file: 'golden/u.vtk', rtol: 0.05 } }];
  commit('start', { 'suite.json': JSON.stringify({ checks }), 'u.vtk': mesh(1) });
  run('golden update suite.json --reason first');
  commit('base');
  const after = (u, rewrite) => (write('u.vtk', mesh(u)), rewrite(), run('diff HEAD --suite suite.json'));
  const outcome = (status, text) => ({ status, stdout: expect.stringMatching(text) });
  expect(after(1.04, () => write('golden/u.vtk', mesh(1.04)))).toMatchObject(outcome(0, /None is recorded/));
  expect(after(1.09, () => write('golden/u.vtk', mesh(1.09)))).toMatchObject(outcome(1, /without a reason/));
  expect(after(1.5, () => run('golden update suite.json --reason upwind'))).toMatchObject(outcome(0, /⚠[^]*upwind/));
});

test("values that may not be the base's are no silent success", () => {
  const { folder, commit, run, write } = repository();
  const suite = (command) => suiteOf({ a: [{ command, bound: 'drag <= 2' }] }, 0);
  commit('base', {
    'ignored.json': suite(['./bin/solver']),
    'path.json': suite(['solver']),
    'absolute.json': suite([join(folder, 'bin/solver')]),
    'installed.json': suite(['echo', '{"drag": 1}']),
    '.gitignore': 'bin\nout',
  });
  commit('next', { 'solver.c': '' });
  mkdirSync(join(folder, 'bin'));
  write('bin/solver', `#!/bin/sh\necho '{"drag": 1}'`);
  chmodSync(join(folder, 'bin/solver'), 0o755);
  const env = { ...process.env, PATH: `${folder}/bin:${process.env.PATH}` };
  run('verify ignored.json --out out');
  for (const line of ['out --suite ignored.json', '--suite path.json', '--suite absolute.json'])
    expect(run(`diff HEAD~1 ${line}`, folder, env).stdout).toMatch(/^## nudgecheck: ⚠ 1 check not compared/);
  expect(run('diff HEAD~1 --suite installed.json').stdout).toMatch(/No regression[^]*both sides ran the same one/);
});

test('a suite that is renamed is compared with its former self', () => {
  const { git, commit, run, write } = repository();
  const suite = (side) => JSON.stringify(JSON.parse(suiteOf({ a: WEAKER.raised }, side)), null, 1);
  commit('base', { ...FILES, 'old.json': suite(0) });
  git('mv', 'old.json', 'new.json');
  write('new.json', suite(1));
  expect(run('diff HEAD --suite new.json').stdout).toMatch(/^## nudgecheck: ⚠ 1 check weakened/);
  commit('past recognition', { 'new.json': suiteOf({ a: WEAKER.raised }, 1) });
  expect(run('diff HEAD~1 --suite new.json').stdout).toMatch(/^## nudgecheck: ⚠ 1 check not compared/);
});
