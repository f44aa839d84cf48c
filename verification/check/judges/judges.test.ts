import { describe, expect, test } from 'vitest';
import { parseDataset } from '../../formats/read.js';
import { evaluated } from '../suite.testkit.js';

const table = (text) => parseDataset(text.replaceAll('/ ', '\n'), 't');
const said = ({ verdict, summary, hint }) => `${verdict}: ${summary} ${hint}`;

describe('studies', () => {
  const judged = (spec, text) => said(evaluated(spec, table(text)).outcome);
  const values = 'k,J/ 8,1.64/ 4,1.16/ 2,1.04/ 1,1.01';
  const study = { of: 'J', against: 'k', againstIs: 'size' };
  test.each([
    [{ gci: { ...study, atMost: 0.013 } }, values, /^pass/],
    [{ gci: { ...study, atMost: 0.012 } }, values, /^fail: GCI/],
    [{ gci: { of: 'J', against: 'k' } }, values, /^fail.*againstIs: size/],
    [{ order: { ...study, expect: 2, differences: true } }, values, /^pass/],
    [
      { order: { of: 'e', against: 'mesh_size', expect: 2 } },
      'mesh_size,e/ 8,16/ 16,4/ 32,1',
      /^fail.*againstIs: count/,
    ],
    [{ order: { of: 'e', against: 'h', expect: 2 } }, 'h,e/ 4,0.024/ 2,0.006/ 1,0.002', /digits/],
    [{ order: { of: 'e', against: 'p', exponential: true } }, 'p,e/ 1,1000/ 2,100/ 3,10/ 4,1', /^pass/],
  ])('%j', (spec, text, answer) => expect(judged(spec, text)).toMatch(answer));

  test('an order has one expectation', () => {
    expect(() => judged({ order: study }, values)).toThrow(/"expect": is missing/);
    expect(() => judged({ order: { ...study, expect: 2, exponential: true } }, values)).toThrow(/takes no "expect"/);
  });
});
