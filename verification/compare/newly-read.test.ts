import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readDataset } from '../formats/read.js';
import { compareDatasets } from './compare.js';

test.each([
  ['drag-blocks.vtm', 'pass', /Not judged: "drag"/],
  ['extras-ascii.vtu', 'fail', /extra column "drag"/],
])('golden data without the FieldData of %s gives a %s, by whether releases read it', (name, verdict, summary) => {
  const data = readDataset(fileURLToPath(new URL(`../fields/fixtures/writers/${name}`, import.meta.url)));
  const { outcome } = compareDatasets(data, { ...data, columns: data.columns.filter(({ on }) => on) });
  expect(outcome).toMatchObject({ verdict, summary: expect.stringMatching(summary) });
});
