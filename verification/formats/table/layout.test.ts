import { describe, expect, it } from 'vitest';
import { findFirstRow } from './first-row.js';
import { headerCells } from './header-line.js';
import { findHeader, findUnits } from './header.js';
import { rowShapes, surveyLines } from './survey.js';

const survey = (text: string, separator = ',') => surveyLines(text.split('\n'), separator, 'in');
const firstRow = (text: string, separator = ',') => findFirstRow(text.split('\n'), survey(text, separator));

describe('the steps that find a table', () => {
  it('takes the width from the rows, and tells whether they have labels', () => {
    expect(survey('Run 3,a,b\nh,e\n1,2\n3,4')).toMatchObject({ width: 2, labelled: false });
    const labelled = survey('name,value\ndrag,1\nlift,2');
    expect([labelled.labelled, rowShapes(labelled)]).toEqual([true, ['tn']]);
    expect(() => survey('# nothing')).toThrow('in: is empty');
  });

  it('counts a failed run as the first row, but not a line of a log', () => {
    expect(firstRow('h,error\n0.2,diverged\n0.1,1\n0.05,2')).toBe(1);
    expect(firstRow('h error\n400 cells\n0.1 1\n0.05 2', ' ')).toBe(2);
    expect(firstRow('a,b\nc,d')).toBe(Infinity);
  });

  it('keeps the words of one name together', () => {
    expect(headerCells('h [m] L2 error', ' ', 2)).toEqual(['h [m]', 'L2 error']);
  });

  it.each([
    ['under a title', 'Study,\nh,e\n1,2\n3,4', ',', 2, ['h', 'e']],
    ['in a comment', '# h e\n1 2\n3 4', ' ', 1, ['h', 'e']],
    ['with numbers for names', 'h,0.1\n1,2\n3,4', ',', 1, ['h', '0.1']],
    ['without a name for the row numbers', 'h e\n0 4 2\n1 3 1', ' ', 1, ['', 'h', 'e']],
    ['without names for the rates', 'n e\n4 2 -\n8 1 1.0', ' ', 1, ['n', 'e', 'rate']],
    ['nowhere, if there is only a title', 'Study\n5;2\n3;4', ';', 1, undefined],
  ])('finds the header %s', (_, text, separator, row, names) => {
    expect(findHeader(survey(text, separator), row, 'in')?.names).toEqual(names);
  });

  it('tells the units from the header', () => {
    const table = survey('h,t\nm,s\n1,2\n3,4');
    const header = findHeader(table, 2, 'in');
    expect([header?.names, header && findUnits(table, header)?.cells]).toEqual([
      ['h', 't'],
      ['m', 's'],
    ]);
  });
});
