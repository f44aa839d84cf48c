import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fixture, WAVE } from '../../verification/fields/fields.testkit.js';
import { run } from './commands.testkit.js';

const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-tools-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const table = file('cells.csv', 'cells,error\n4,16\n16,4\n64,1\n256,0.9\n');
const order = (...options) => run('order', table, '--json', ...options);

test('every option of order reaches the judge', async () => {
  expect(await order('--expect', '1')).toMatchObject({ exit: 1, verdict: 'fail' });
  const floor = ['--floor', '0.95'];
  expect(await order('--expect', '2', '--dimension', '2', ...floor)).toMatchObject({
    exit: 0,
    order: expect.closeTo(2, 9),
    pairs: [expect.closeTo(2, 9), expect.closeTo(2, 9), expect.closeTo(0.152, 3)],
  });
  expect(await order('--expect', '1/2', ...floor)).toMatchObject({ exit: 1 });
  expect(await order('--expect', '1/2', '--at-least', ...floor)).toMatchObject({ exit: 0 });
  const wide = ['--expect', '1/2', '--tolerance', '0.6', ...floor];
  expect(await order(...wide, '--dimension', '1')).toMatchObject({ exit: 0 });
  expect(await order(...wide)).toMatchObject({ exit: 1, summary: expect.stringContaining('--dimension 2') });
  expect(await order('--expect', '1', '--x-is', 'size')).toMatchObject({ exit: 1, order: expect.closeTo(-1, 9) });
  expect(await order('--expect', '1', '--floor', '2')).toMatchObject({ exit: 1, verdict: 'inconclusive' });
  await expect(order('--expect', 'two')).rejects.toThrow(/must be a number/);
});

test('order writes its table in three formats and its plot, but never over its input', async () => {
  const out = join(folder, 'out');
  await order('--expect', '1', '--out', out);
  expect(readdirSync(out).sort()).toEqual(['order.csv', 'order.md', 'order.svg', 'order.tex']);
  expect(readFileSync(join(out, 'order.csv'), 'utf8')).toContain('0.0625,4,1,');
  await expect(run('order', join(out, 'order.csv'), '--expect', '1', '--out', out)).rejects.toThrow(/overwritten/);
});

test('gci exits 0 on converging values and 1 on diverging ones', async () => {
  const converging = file('g.csv', 'h,drag\n4,26\n2,14\n1,11\n');
  expect(await run('gci', converging, '--json')).toMatchObject({ exit: 0, extrapolated: expect.closeTo(10, 9) });
  expect((await run('gci', converging)).text).toContain('11.4%');
  expect(await run('gci', file('d.csv', 'h,drag\n1,26\n2,14\n4,11\n'))).toMatchObject({ exit: 1 });
});

test('compare takes tolerances for all columns and for one, across formats', async () => {
  const files = [file('a.json', '{"u": 1.01, "a=b": 2.2, "p": NaN}'), file('b.csv', 'u,a=b,p\n1,2,nan\n')];
  const differing = async (...options) =>
    (await run('compare', ...files, '--json', ...options)).differences.map((d) => d.column);
  expect(await differing()).toEqual(['u', 'a=b', 'p']);
  expect(await differing('--rtol', '0.02', '--allow-nan', 'p')).toEqual(['a=b']);
  expect(await run('compare', ...files)).toMatchObject({ exit: 1 });
  expect(await run('compare', ...files, '--rtol', 'u=0.02', '--atol', 'a=b=0.3', '--allow-nan', 'p')).toMatchObject({
    exit: 0,
  });
});

test('diagnose expects one order less of errorH1, and takes --of only on a ladder', async () => {
  const files = [4, 8, 16].map((n) => fixture(`right/${n}.vtu`));
  const flags = ['--pde', 'laplacian(u)', '--define', `u=${WAVE}`, '--of', 'errorH1'];
  expect((await run('diagnose', ...files, ...flags)).exit).toBe(0);
  await expect(run('diagnose', files[0], ...flags)).rejects.toThrow(/needs three files/);
});
