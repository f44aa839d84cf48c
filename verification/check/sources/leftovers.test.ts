import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatVtu } from '../../formats/vtk/write.js';
import { project, sh } from '../suite.testkit.js';

const LINE = { dim: 1, points: [0, 1], cells: [0, 1], nodesPerCell: 2 };
const PIECE = formatVtu({ ...LINE, fields: [{ name: 'u', components: 1, values: [0, 1] }] });
const listing = (type, entries) => `<VTKFile type="${type}"><${type}>${entries}</${type}></VTKFile>`;
const heavy = (file, shape, type = 'UChar') =>
  `<DataItem Format="Binary" NumberType="${type}" Precision="1" Dimensions="${shape}">${file}</DataItem>`;
const XDMF = `<Xdmf><Domain><Grid>
  <Topology TopologyType="Polyline" NodesPerElement="2" NumberOfElements="1">${heavy('cells', '1 2')}</Topology>
  <Geometry GeometryType="XY">${heavy('points', '2 2')}</Geometry>
  <Attribute Name="u">${heavy('part', 2)}</Attribute>
</Grid></Domain></Xdmf>`;
const judged = { field: { name: 'u', exact: 'x' }, bound: 'errorMax < 1e-10' };
const PLACES = [
  { cwd: 'case', result: 'case/r' },
  { cwd: '{out}', result: '{out}/r', templates: { '{out}': 'case' } },
];

test.each([
  ['pvd', listing('Collection', '<DataSet timestep="1" file="part"/>'), PIECE],
  ['pvtu', listing('PUnstructuredGrid', '<Piece Source="part"/>'), PIECE],
  ['vtm', listing('vtkMultiBlockDataSet', '<DataSet file="part"/>'), PIECE],
  ['xdmf, on a mesh that is an input,', XDMF, '\0\x01'],
])('a %s takes values only from files that its run wrote', async (_, index, part) => {
  const files = { 'case/index': index, 'case/part': part, 'case/new': part };
  const mesh = { 'case/cells': '\0\x01', 'case/points': '\0\0\x01\0' };
  for (const place of PLACES) {
    const checks = [
      { ...place, ...judged, id: 'whole', command: sh('cp index r; cp -p new part') },
      { ...place, ...judged, id: 'idle', command: sh('cp index r') },
    ];
    const [whole, idle] = await project(checks, { ...files, ...mesh }).verify();
    expect([whole.verdict, idle.verdict], whole.summary).toEqual(['pass', 'fail']);
    expect(idle.summary).toContain('takes values from part, which this run did not write');
  }
});

test('an earlier time must be new too, and a block without fields need not', async () => {
  const files = {
    'case/times': listing('Collection', '<DataSet timestep="1" file="old"/><DataSet timestep="2" file="part"/>'),
    'case/blocks': listing('vtkMultiBlockDataSet', '<DataSet file="wall"/><DataSet file="part"/>'),
    'case/old': PIECE,
    'case/wall': formatVtu({ ...LINE, points: [2, 3], fields: [] }),
  };
  const checks = ['times', 'blocks'].map((id) => ({
    ...PLACES[0],
    ...judged,
    id,
    command: sh(`cp ${id} r; cp old part`),
  }));
  const [times, blocks] = await project(checks, files).verify();
  expect([times.summary, blocks.verdict], blocks.summary).toEqual([expect.stringContaining('from old'), 'pass']);
});

const writer = async (rest, more) => {
  const command = sh(`cd {out}; printf 'e\\n0.1\\n' > r; ${rest}`);
  return (await project({ command, result: '{out}/r', bound: 'e < 1', ...more }).verify())[0];
};

test('a writer that outlives its command is waited for, or else named', async () => {
  const [wrong, right, slow] = await Promise.all([
    writer('(sleep 0.3; echo 50 >> r) > /dev/null 2>&1 &'),
    writer('(sleep 0.3; echo 0.2 >> r) &'),
    writer('sleep 100 &', { timeout: 1 }),
  ]);
  expect([wrong.verdict, right.verdict, slow.verdict]).toEqual(['fail', 'pass', 'fail']);
  expect(slow.summary).toContain('left sleep running');
  const [, wayRound] = /helper( & .*)/.exec(slow.summary);
  expect((await writer(`sleep 100${wayRound}`, { timeout: 2 })).verdict).toBe('pass');
});

test.skipIf(process.platform !== 'linux')('a writer in a session of its own is known by its open file', async () => {
  const rest = `setsid sh -c 'touch begun; sleep 0.5; echo 50' >> r 2> /dev/null & until [ -e begun ]; do sleep 0.01; done`;
  expect((await writer(rest)).verdict).toBe('fail');
});

test.each([
  ['r.csv', '', []],
  ['*.csv', 'echo half > r.csv;', ['r.csv.interrupted']],
])('after a SIGKILL, the next run puts %s back', async (result, first, kept) => {
  const command = sh(`[ -e killed ] && exit; touch killed; ${first} kill -9 $PPID`);
  const made = project({ command, result, bound: 'e < 1' }, { 'r.csv': 'e\n0.5\n' });
  expect(spawnSync(process.execPath, ['dist/cli/main.js', 'verify', made.suite]).signal).toBe('SIGKILL');
  expect((await made.verify())[0].summary).toContain('did not write');
  expect(made.read('r.csv')).toBe('e\n0.5\n');
  expect(readdirSync(made.folder).sort()).toEqual(['killed', 'r.csv', ...kept, 'suite.json']);
});

test('two runs of a suite take turns at a result outside {out}', async () => {
  const command = sh('mkdir busy && sleep 0.2 && echo \'{"e": 0}\' > r && rmdir busy');
  const made = project({ command, result: 'r', bound: 'e < 1' });
  expect((await Promise.all([made.verify(), made.verify()])).map(([{ verdict }]) => verdict)).toEqual(['pass', 'pass']);
});

test.runIf(process.platform === 'linux')('large results that have been judged do not stay on the disk', async () => {
  const small = readFileSync(new URL('../../formats/netcdf/fixtures/classic.nc', import.meta.url));
  const count = 'ls -l /proc/$PPID/fd | grep large.nc | wc -l >> open';
  const command = sh(`: {k}; cp small {out}/large.nc; truncate -s 300M {out}/large.nc; ${count}`);
  const check = { command, result: '{out}/large.nc', forall: { k: { min: 0, max: 1 } }, runs: 12, bound: 'y < 3' };
  const made = project(check, { small });
  expect((await made.verify({ jobs: 1 }))[0].verdict).toBe('pass');
  expect(Math.max(...made.read('open').split('\n').map(Number))).toBeLessThan(4);
});
