import { expect, test } from 'vitest';
import { parseDataset } from '../formats/read.js';
import { compareOutcome } from './compare.js';

const verdict = (actual: string, golden: string) =>
  compareOutcome(parseDataset(actual, 'a'), parseDataset(golden, 'g')).verdict;

test.each([
  ['vectors cut at their blanks', '# t U\n0 (1 2)\n1 (3 4)', 'column 1,column 2,column 3\n0,(1,2)\n1,(3,4)'],
  ['complex values as text', 'k,z\n0,(1+2j)\n1,(3+4j)', '{"k": [0, 1], "z": ["(1+2j)", "(3+4j)"]}'],
  ['no names for ASPECT', '# 1: a\n# 2: b\n# 3: c\n# 4: d\n0 1 2 4', 'column 1,column 2,column 3,column 4\n0,1,2,4'],
  ['two tables as one', 'h e\n2 3\n1 1\n\nH1 error\nh e\n2 4\n1 2', 'h,e\n2,3\n1,1\nH1,error\n2,4\n1,2'],
])('a golden file with %s still judges the result', (_, actual, golden) => {
  expect(verdict(actual, golden)).toBe('pass');
  expect(verdict(actual.replace(/4(?!:)/, '5'), golden)).toBe('fail');
});
