import { expect, test } from 'vitest';
import { datasetRows, tablesOf } from '../core/dataset.js';
import { parseDataset, readDataset } from '../formats/read.js';
import { formatGolden } from './format.js';

test.each(['modes', 'section'])('tables of a single row stay apart in a golden file (%s)', (name) => {
  const result = readDataset(`verification/formats/calculix/fixtures/${name}.dat`);
  const text = formatGolden('g.csv', result, { check: 'c', updated: 'today', nudgecheck: '0' });
  expect(tablesOf(parseDataset(text, 'g.csv')).map(datasetRows)).toEqual(tablesOf(result).map(datasetRows));
});
