import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { dependencies } from './folder.js';
import { thirdPartyLicences } from './licences.js';

test('all that is bundled has its licence', () => {
  const text = thirdPartyLicences('.', dependencies());
  for (const name of ['lz4js.txt', 'saxes.txt', 'zlib.txt', 'libaec.txt']) expect(text).toContain(`: ${name} ====`);
});

test.each([
  [{ 'license.js': '' }, /has no licence file/],
  [{ LICENSE: '', 'lib/a.wasm': '' }, /holds compiled code/],
  [{ LICENSE: '', 'lib/a.js': 'load("AGFzbQEAAAA")' }, /holds compiled code/],
])('a dependency with %j needs a supplement for its version', (files, cause) => {
  const root = mkdtempSync(join(tmpdir(), 'nudgecheck-licences-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [name, text] of Object.entries({ ...files, 'package.json': '{"name": "a", "version": "2"}' }))
    write(`node_modules/a/${name}`, text);
  write('packaging/licences/a@1/a.txt', 'The old terms');
  expect(() => thirdPartyLicences(root, ['node_modules/a'])).toThrow(cause);
  write('packaging/licences/a@2/a.txt', 'The new terms');
  expect(thirdPartyLicences(root, ['node_modules/a'])).toContain('The new terms');
});
