import { NUDGING } from '../../verification/nudging/case/source.js';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { analyseHistory } from '../../verification/history/analyse.js';
import { recordedParts } from '../../verification/history/record.js';
import { builtInCase } from '../../verification/nudging/case/load.js';
import { formatVtu } from '../../verification/formats/vtk/write.js';
import { DEFAULT_SENSITIVITY } from '../../verification/judge/change.js';
import { openSession } from '../../verification/runner/session.js';
import { loadSuite } from '../../verification/check/load.js';
import { project, sh } from '../../verification/check/suite.testkit.js';
import { acceptGolden, reviewGolden } from '../../verification/golden/review.js';
import { unusedFiles } from '../../verification/golden/unused.js';

const copies = (golden, more) => ({ command: ['cp', 'now', '{out}/r'], result: '{out}/r', golden, ...more });
const status = async ({ suite }, reason) =>
  reviewGolden(openSession(loadSuite(suite, [], NUDGING), { suite }), { reason });
async function update(made, reason) {
  const reviews = await status(made, reason);
  await acceptGolden(reviews);
  return reviews.map(({ state }) => state);
}
const verdicts = async ({ verify }) => (await verify()).map(({ verdict }) => verdict);
const mesh = (points, cells, values) =>
  formatVtu({ dim: 1, points, cells, nodesPerCell: 2, fields: [{ name: 'u <"1">', components: 1, values }] });
const TABLE = 'x,u\n0,0.25\n1,-1.5e-7\n';

test.each([
  ['g.csv', TABLE],
  ['g.csv', 'u\n1.234\n'],
  ['g.csv', 'name;h\n[-];[m]\nfine, "very";0,5\ncoarse;0,25\n'],
  ['g.json', '{"errors": {"L2": 1e-3}, "u": [1, 2, 3], "method": "cg"}'],
  ['g.vtu', mesh([0, 0.5, 1], [0, 1, 1, 2], [1, 2, 3])],
])('only an update creates %s, which then passes and is left alone (%#)', async (file, now) => {
  const made = project(copies({ file }), { now });
  expect([await verdicts(made), (await status(made))[0].state, existsSync(made.path(file))]).toEqual([
    ['fail'],
    'new',
    false,
  ]);
  expect(await update(made, 'A finer --> mesh,\n1,2')).toEqual(['new']);
  const text = made.read(file);
  expect(text).toContain('A finer');
  expect([await verdicts(made), await update(made), made.read(file)]).toEqual([['pass'], ['current'], text]);
});

test.each([
  ['v1.csv', TABLE],
  ['v1.json', TABLE],
  ['v1.vtu', mesh([0, 1], [0, 1], [0.25, -1.5e-7])],
])('the stored sample %s still judges, and a newer version is refused', async (file, now) => {
  const sample = readFileSync(new URL(`./fixtures/${file}`, import.meta.url), 'utf8');
  const made = project(copies({ file }), { now, [file]: sample });
  expect(await verdicts(made)).toEqual(['pass']);
  made.write('now', now.replace('0.25', '0.2500001'));
  expect(await verdicts(made)).toEqual(['fail']);
  made.write(file, sample.replace(/(format version |"formatVersion": )1/, '$12'));
  await expect(update(made)).rejects.toThrow('has format version 2');
});

test('an update changes only the values past their tolerance', async () => {
  const files = {
    now: 'u,x\n1.5000001,0\n2.6,1\n4,2\n',
    'g.csv': '# From the first release\nx,u\n0.0,1.50E+00\n1.0,2.5\n',
  };
  const made = project(copies({ file: 'g.csv', rtol: 1e-6 }), files);
  expect(await update(made)).toEqual(['changed']);
  expect(made.read('g.csv')).toMatch(/\n# From the first release\nx,u\n0.0,1.50E\+00\n1.0,2.6\n2,4\n$/);
});

test('a renumbered mesh keeps its golden numbering', async () => {
  const files = {
    now: mesh([1, 0, 0.5], [1, 2, 2, 0], [7, 1 + 1e-12, 2]),
    'g.vtu': mesh([0, 0.5, 1], [0, 1, 1, 2], [1, 2, 3]),
  };
  const made = project(copies({ file: 'g.vtu' }), files);
  await update(made);
  expect(made.read('g.vtu')).toContain('>\n1\n2\n7\n<');
});

test.each([
  ['NaN', copies({ file: 'g.csv' }), 'x,u\n0,nan\n', 'u is NaN'],
  ['null, as JSON spells NaN', copies({ file: 'g.csv' }), '{"x": [0, 1], "u": [9, null]}', 'u is empty in row 2'],
  ['a new value that is null', copies({ file: 'g.csv' }), '{"x": 0, "u": 9, "v": null}', 'v is empty'],
  ['a row that is cut short', copies({ file: 'g.csv' }), 'x,u\n0,9\n1\n', 'u is empty in row 2'],
  ['a word for NaN', copies({ file: 'g.csv' }), 'x,u\n0,diverged\n', 'u is "diverged"'],
  ['no rows', copies({ file: 'g.csv' }), 'x,u\n', 'would not pass'],
  ['a crash', copies({ file: 'g.csv' }, { command: sh('cp now {out}/r; exit 1') }), 'x,u\n0,9\n', 'exited with code 1'],
  ['a broken bound', copies({ file: 'g.csv' }, { bound: 'u <= 1' }), 'x,u\n0,9\n', 'u <= 1 fails'],
  [
    'a wrong order',
    copies({ file: 'g.csv' }, { order: { of: 'u', against: 'h', expect: 2 } }),
    'h,u\n4,4\n2,2\n1,1\n',
    'order',
  ],
  ['a reference', copies({ file: 'g.csv', kind: 'reference' }), 'x,u\n0,9\n', 'never rewritten'],
])('an update refuses %s', async (_, check, now, words) => {
  const made = project(check, { now, 'g.csv': TABLE });
  const reviews = await status(made);
  await acceptGolden(reviews);
  expect(reviews).toMatchObject([{ state: 'refused', outcome: { summary: expect.stringContaining(words) } }]);
  expect(made.read('g.csv')).toBe(TABLE);
});

test('an update accepts gaps in rates and in text, and those that are allowed or known', async () => {
  const now = 'h,rate,note,allowed,known\n1,,coarse,,\n2,2,,3,4\n';
  const made = project(copies({ file: 'g.csv', allowNan: ['allowed'] }), { now, 'g.csv': 'h,known\n1,\n2,3\n' });
  expect(await update(made)).toEqual(['changed']);
});

test.each([
  ['g.csv', (k) => `x,u\n0,1\n1,${2 + k * 1e-5}\n`, 'rms of u'],
  ['g.csv', (k) => `u\n${Math.cos(0.5 + k * 1e-5)}\n5\n${Math.sin(0.5 + k * 1e-5)}\n0\n`, 'central row of u'],
  ['g.json', (k) => `{"energy": ${1 + k * 1e-5}, "u": [1, 2]}`, 'energy'],
  ['g.vtu', (k) => mesh([0, 1], [0, 1], [1, 2 + k * 1e-5]), 'maximum of u <"1">'],
])('a drift that every commit accepts into %s is still found (%#)', async (file, version, name) => {
  const made = project(copies({ file }));
  const records = [];
  for (const depth of [1, 2, 3, 4]) {
    made.write('now', version(depth));
    await update(made);
    const parts = recordedParts({ checks: [{ parts: await made.verify() }] });
    expect(parts[0].verdict).toBe('pass');
    records.push({ commit: { hash: `${depth}`, depth }, full: false, parts });
  }
  const [{ events }] = analyseHistory(records, DEFAULT_SENSITIVITY);
  expect(events).toContainEqual(expect.objectContaining({ kind: 'drift', name, from: 0, to: 3 }));
});

test('lines of a result that no judge sees are shown', async () => {
  const made = project(copies({ file: 'g.csv' }), { now: `${TABLE}mass = 3\n` });
  const note = expect.stringContaining('mass = 3');
  expect((await status(made))[0].notes).toEqual([note]);
  expect((await made.verify())[0].tables.at(-1).rows).toEqual([['{out}/r', note]]);
});

test('a reference is safe by its folder, through a link, and from a check that calls it a baseline', async () => {
  const checks = [
    copies({ file: 'golden/reference/r.csv' }, { id: 'folder' }),
    copies({ file: 'link.csv' }, { id: 'link' }),
    copies({ file: 'g.csv', kind: 'reference' }, { id: 'owner' }),
  ];
  const made = project(checks, { now: 'x,u\n0,9\n', 'g.csv': TABLE, 'golden/reference/r.csv': TABLE });
  symlinkSync('g.csv', made.path('link.csv'));
  expect(await update(made)).toEqual(['refused', 'refused', 'refused']);
});

test('checks that share a file must agree on it', async () => {
  const prints = (id, u) => ({ id, command: ['echo', `{"u": ${u}}`], golden: { file: 'g.csv' } });
  expect(await update(project([prints('a', 1), prints('b', 1)]))).toEqual(['new', 'new']);
  expect(await update(project([prints('a', 1), prints('b', 2)], { 'g.csv': 'u\n1\n' }))).toEqual([
    'current',
    'refused',
  ]);
});

test('a sweep is stored with its parameters, or in a file for each run, and without what is ignored', async () => {
  const check = (file) => ({
    command: sh('echo "{\\"u\\": {n}.5, \\"pid\\": $$}"'),
    sweep: { n: [1, 2] },
    golden: { file, ignore: ['pid'] },
  });
  const made = project([check('all.csv'), { ...check('{n}.csv'), id: 'b' }, { ...check('bare.csv'), id: 'c' }], {
    'bare.csv': 'u\n1.5\n2.5\n',
  });
  expect(await update(made)).toEqual(['new', 'new', 'new', 'current']);
  expect(made.read('all.csv')).toMatch(/\nn,u\n1,1.5\n2,2.5\n$/);
  expect(await verdicts(made)).toEqual(['pass', 'pass', 'pass']);
});

test('files that no check uses are found', async () => {
  const files = {
    'golden/used.csv': TABLE,
    'golden/old/gone.json': '{}',
    'golden/README.md': '',
    'package.json': '{}',
  };
  const { suite } = project(copies({ file: 'golden/used.csv' }), files);
  expect(unusedFiles(openSession(loadSuite(suite), { suite })).map((path) => basename(path))).toEqual(['gone.json']);
});

test('a case is held to the measurements that its file has, and a new file has no round-off', async () => {
  const check = (id) => ({ id, case: 'case.json', set: { 'time.steps': 2 }, golden: { file: `${id}.csv` } });
  const files = {
    'case.json': JSON.stringify(builtInCase('time-order')),
    'right.csv': 'dofs\n706\n',
    'wrong.csv': 'dofs\n707\n',
  };
  const made = project(['right', 'wrong', 'fresh'].map(check), files);
  expect(await update(made)).toEqual(['current', 'changed', 'new']);
  expect(made.read('fresh.csv')).toContain('errorL2');
  expect(made.read('fresh.csv')).not.toContain('divergenceL2');
});

test.each(['x,u\n0,1\n1,2\n', 'name,u\na,1\nb,2\n'])('a named number under %j is stored and judged', async (table) => {
  const made = project(copies({ file: 'g.csv', ignore: ['job'] }), { now: `${table}\ndrag = 1.2\njob = 1\n` });
  await update(made);
  made.write('now', `${table}\ndrag = 1.2\njob = 2\n`);
  expect(await verdicts(made)).toEqual(['pass']);
  made.write('now', `${table}\ndrag = 1.3\n`);
  expect([await verdicts(made), await update(made), await verdicts(made)]).toEqual([['fail'], ['changed'], ['pass']]);
  expect(made.read('g.csv')).toMatch(/\ndrag=1.3\n$/);
});

test('null fails in the runs of a sweep, even where the file has it', async () => {
  const files = { now: '{"u": 1, "v": null}', 'g.json': '{"u": [1, 1], "v": [null, null]}' };
  const [{ verdict, summary }] = await project(copies({ file: 'g.json' }, { sweep: { n: [1, 2] } }), files).verify();
  expect([verdict, summary]).toEqual(['fail', expect.stringContaining('may stand for NaN')]);
});

test('each run of a sweep has its own footer', async () => {
  const files = { 1: 'x,u\n0,1\n1,2\ndrag = 1\n', 2: 'x,u\n0,1\n1,2\ndrag = 2\n' };
  const made = project({ command: ['cat', '{n}'], sweep: { n: [1, 2] }, golden: { file: 'g.csv' } }, files);
  await update(made);
  expect(await verdicts(made)).toEqual(['pass']);
  made.write('1', files[2]);
  expect(await verdicts(made)).toEqual(['fail']);
});

test.each([
  ['x,u\n0,1\n1,2\n', ['x']],
  ['x,name,u\n0,a,1\n', ['x']],
  ['x,name,u\n0,a,1\n1,b,2\n', []],
])('a footer with more lines than the table %j has rows reads back', async (table, ignore) => {
  const now = (heat) => `${table}\ndrag=1\n\nlift force=2\n\nmass=3\n\nheat=${heat}\n`;
  const made = project(copies({ file: 'g.csv', ignore }), { now: now(4) });
  expect([await update(made), await verdicts(made)]).toEqual([['new'], ['pass']]);
  made.write('now', now(5));
  expect(await verdicts(made)).toEqual(['fail']);
});

test('an update keeps a footer value that is within its tolerance', async () => {
  const files = {
    now: 'x,u\n0,1\n1,3\n\ndrag=1.2000000001\n\nlift=5\n',
    'g.csv': 'x,u\n0,1\n1,2\n\ndrag=1.2\n\nlift=4\n',
  };
  const made = project(copies({ file: 'g.csv' }), files);
  expect(await update(made)).toEqual(['changed']);
  expect(made.read('g.csv')).toMatch(/\n1,3\n\ndrag=1.2\n\nlift=5\n$/);
});

test('rows matched by a key keep their order in an update', async () => {
  const files = { now: 'id,u\n2,5\n1,3\n', 'g.csv': 'id,u\n1,3\n2,4\n' };
  const made = project(copies({ file: 'g.csv', key: 'id' }), files);
  expect([await update(made), await verdicts(made)]).toEqual([['changed'], ['pass']]);
  expect(made.read('g.csv')).toMatch(/\n1,3\n2,5\n$/);
});

test.each(['g.csv', 'g.json'])('%s holds a number under the table, which may not go missing', async (file) => {
  const made = project(copies({ file }), { now: 'x,u\n0,1\n1,2\n\ndrag = 4.2\n' });
  expect([await update(made), await verdicts(made)]).toEqual([['new'], ['pass']]);
  made.write('now', 'x,u\n0,1\n1,2\n');
  expect(await verdicts(made)).toEqual(['fail']);
});

const twoTables = (last) => `First\nn u v\n1 2 3\n2 3 4\n\nSecond\nn u v\n1 5 6\n2 7 ${last}\n`;
const STAMP = '# nudgecheck golden data, format version 1\n';

test.each([
  ['g.csv', twoTables(8), twoTables(9)],
  ['g.json', twoTables(8), twoTables(9)],
  ['g.csv', 'f,sum\na,9007199254740992\nb,6412873390215547097\n', 'f,sum\na,9007199254740993\nb,6412873390215547097\n'],
  ['g.json', 'f,sum\na,1\nb,6412873390215547097\n', 'f,sum\na,1\nb,6412873390215547098\n'],
])('%s holds all of %j', async (file, now, later) => {
  const made = project(copies({ file, rtol: 0 }), { now });
  expect([await update(made), await verdicts(made)]).toEqual([['new'], ['pass']]);
  made.write('now', later);
  expect(await verdicts(made)).toEqual(['fail']);
});

test.each([
  ['rounded integers', 'f,sum\na,1\nb,6412873390215547097\n', 'f,sum\na,1\nb,6412873390215547000\n'],
  ['two tables in one', twoTables(8), 'n,u,v\n1,2,3\n2,3,4\nThe,second,one\n1,5,6\n2,7,8\n'],
])('a stored file with %s passes', async (_, now, stored) => {
  const made = project(copies({ file: 'g.csv', rtol: 0 }), { now, 'g.csv': STAMP + stored });
  expect(await verdicts(made)).toEqual(['pass']);
});
