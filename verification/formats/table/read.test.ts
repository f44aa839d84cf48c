import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { datasetRows } from '../../core/dataset.js';
import { parseNumber } from '../files/number.js';
import { parseTable } from './read.js';

const rowsOf = (text) => datasetRows(parseTable(text, 't.csv'));
const cellsOf = (text) => rowsOf(text).map(Object.values);
const CLEAN = [
  { h: 0.5, error: 0.002 },
  { h: 0.25, error: 0.0005 },
];

test.each([
  ['1.5D-03', 1.5e-3],
  ['1.0-100', 1e-100],
  ['-.5+120', -0.5e120],
  ['1/8', 0.125],
  ['$\\frac{1}{8}$', 0.125],
  ['2^-3', 0.125],
  ['$2^{-3}$', 0.125],
  ['−1.5 × 10⁻³', -1.5e-3],
  ['$1.5\\times 10^{-3}$', 1.5e-3],
  ['\\num{1.5e-3}', 1.5e-3],
  ['1.5(-3)', 1.5e-3],
  ['**1.5**', 1.5],
  ['１２', 12],
  ['16\u202f384', 16384],
  ['-nan(ind)', NaN],
  ['*****', NaN],
  ['#DIV/0!', NaN],
  ['-1.#INF00', -Infinity],
  ['+Infinity', Infinity],
  ...['', '-', '0x10', '1e', '3.1e-', '1-2', '(0.5)', '1/2/3', '1.2.3', 'info', '5%'].map((text) => [text, undefined]),
])('%j is %s', (text, value) => expect(parseNumber(text)).toBe(value));

test.each(
  Object.entries({
    plain: 'h,error\n0.5,2e-3\n0.25,5e-4',
    provenance: '# format: 1\n# made by: a, b\nh,error\n0.5,2e-3\n# note, this\n0.25,5e-4\n',
    spreadsheet: 'Study;\n;\nh;error;\n0,5;2,0E-03;\n;\n0,25;5,0E-04;\n;\n',
    declared: 'sep=;\nh;error\n0.5;2e-3\n0.25;5e-4',
    quoted: '"h", "error"\n"0,5", "0,002"\n"0,25", "0,0005"',
    metadata: 'Author,Someone\nRe,100\n\nh,error\n0.5,2e-3\n0.25,5e-4\nMade on a laptop',
    groups: 'Mesh,Result\nh,error\n0.5,2e-3\n0.25,5e-4',
    units: 'h,error\nm,m/s\n0.5,2e-3\n0.25,5e-4',
    bracketedUnits: 'h error\n[m] [-]\n0.5 2e-3\n0.25 5e-4',
    unitsInCells: 'h,error\n0.5 m,2e-3\n0.25 m,5e-4',
    fortran: 'My study\n#  h   error\n 5.0D-01  2.0D-03\n 2.5D-01  5.0D-04\nAll done\n',
    blanksAndCommas: 'h error\n0,5 0,002\n0,25 0,0005',
    alignedByTabs: 'h\t\terror\n0.5\t\t2e-3\n0.250000\t5e-4',
    commaAndTab: 'h,\terror\n0.5,\t2e-3\n0.25,\t5e-4',
    log: 'step 1 of 2\nstep 2 of 2\nsolved 400 cells, 2 steps\nh,error\n0.5,2e-3\n0.25,5e-4\nElapsed: 3.2 s',
    markdown: '```\n| **h** | error |\n|:--|--:|\n| 1/2 | 2e-3 |\n| 1/4 | `5e-4` |\n```\nOverall rate: 2.00',
    boxed: '┌───┬───┐\n│ h │ error │\n├───┼───┤\n│ 0.5 │ 2e-3 │\n│ 0.25 │ 5e-4 │\n└───┴───┘',
    latex:
      '\\begin{tabular}{|c|c|}\\hline\n$h$ & error \\\\ \\hline\n$1/2$ & $2\\cdot10^{-3}$ \\\\\n0.25 & 5e-4 \\\\\n\\bottomrule\n\\end{tabular}',
    logThenTable: 'step = 1\nstep = 2\nh error\n0.5 2e-3\n0.25 5e-4',
    savetxt: '# h error\n0.5,2e-3\n0.25,5e-4',
    harmlessFooter: 'h error\n0.5 2e-3\n0.25 5e-4\nSolver: default\nmax divergence: 1e-15\nDone with 0 failures',
    pairs: 'Study of 2 meshes\nh = 0.5, error = 2e-3\nsolving\nh = 0.25, error = 5.0D-04\ndone',
    tightPairs: 'h=0.5 error=2e-3\nh=0.25\terror=5e-4',
    pairsOnTheirOwnLines: 'h: 0.5 m\nerror: 2e-3\n\nh: 0.25 m\nerror: 5e-4',
    repeatedHeader: 'h,error\n0.5,2e-3\nh,error\n0.25,5e-4',
  }),
)('a table reads like a clean one: %s', (_, text) => expect(rowsOf(text)).toEqual(CLEAN));

describe('a row that could be data is never dropped', () => {
  test.each([
    ['NaN,NaN', [NaN, NaN]],
    ['*****,*****', [NaN, NaN]],
    ['*****', [NaN, null]],
    ...['#DIV/0!', '#NULL!', '#SPILL!', '#NV', '#BEZUG!', '#VALEUR!', '#¡NUM!'].map((cell) => [`${cell},1`, [NaN, 1]]),
    ['0.125', [0.125, null]],
    ['0.125,1.2e-', [0.125, '1.2e-']],
    ['-,-', ['-', '-']],
    ['~0.1,3', ['~0.1', 3]],
    ['Total,3', ['Total', 3]],
    ['diverged', ['diverged', null]],
    ['Timeout', ['Timeout', null]],
  ])('the last row %j', (row, cells) => {
    for (const separator of [',', ';', ' ', '\t', ' | '])
      for (const gap of ['', '\n'])
        expect(cellsOf(`h,error\n0.5,2e-3\n0.25,5e-4\n${gap}${row}`.replaceAll(',', separator))[2]).toEqual(cells);
  });

  test.each(['about 1,2', 'nan,nan', 'failed,failed', 'failed,oom', 'not,run', '1,', '1'])(
    'the first row %j',
    (row) => {
      expect(rowsOf(`h,error\n${row}\n0.5,2e-3\n0.25,5e-4`).slice(1)).toEqual(CLEAN);
      expect(rowsOf(`h,error\n${row}\n0.5,2e-3\n0.25,5e-4`)).toHaveLength(3);
    },
  );

  test('a failed level followed by a row of words', () => {
    expect(cellsOf('h,error\n1,diverged\nsolver,stopped\n0.5,2e-3\n0.25,5e-4')).toHaveLength(4);
  });

  test('rows of words among labelled data', () => {
    expect(cellsOf('name,value\nscheme,bdf2\nelement,P2\nerror,0.5\nstatus,done')).toHaveLength(4);
  });

  test.each([
    ['drag 1.2\nlift 0.3\nstatus ok\niterations 5', 4],
    ['run1,ok,1\nrun2,failed,x\nrun3,ok,3', 3],
    ['name a b\nx 1 2\ny z w\n1 3 4\n2 5 6', 4],
    ['name value\ndrag 1.2\nlift 0.3\n\ncd: 4', 3],
    ['case h error\ncoarse 0.5 1\nfine 0.25 0.2\n\nfinest 0.1', 3],
    ['h,error\n0.5,1\n0.25,0.2\nNewton did not converge', 3],
    ['h,error\n0.5,1\n0.25,0.2\nOut of memory', 3],
  ])('%j', (text, count) => expect(cellsOf(text)).toHaveLength(count));

  test('every number of any block of rows is read, with or without a header, labels and rows of words', () => {
    const tables = fc.record({
      kinds: fc.array(fc.constantFrom('numbers', 'numbers', 'labelled', 'labelled', 'words'), {
        minLength: 1,
        maxLength: 6,
      }),
      width: fc.integer({ min: 2, max: 4 }),
      separator: fc.constantFrom(',', ';', '\t', ' '),
      header: fc.boolean(),
    });
    fc.assert(
      fc.property(tables, ({ kinds, width, separator, header }) => {
        // "Re,100" above words and then bare numbers is how a title over a table looks.
        fc.pre((header && width > 2) || !/labelled.*words.*numbers/.test(kinds.join()));
        const cell = (kind, row, k) =>
          kind === 'words' || (kind === 'labelled' && k === 0) ? `w${row}${'abcd'[k]}` : 10 * row + k + 0.5;
        const rows = kinds.map((kind, row) => Array.from({ length: width }, (_, k) => cell(kind, row, k)));
        const lines = header ? [['p', 'q', 'r', 's'].slice(0, width), ...rows] : rows;
        const numbers = (cells) => cells.flat().filter((value) => typeof value === 'number');
        const text = lines.map((cells) => cells.join(separator)).join('\n');
        let read;
        try {
          // A name may be a number too, and names are compared.
          read = [parseTable(text, 't').columns.map(({ name }) => parseNumber(name)), ...cellsOf(text)];
        } catch (error) {
          return expect(error.name).toBe('InputError');
        }
        expect(numbers(read), text).toEqual(numbers(rows));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('what is skipped is reported', () => {
    expect(parseTable('Study\nh,error\n1,2\n3,4\nThe end', 't').notes).toEqual([
      'skipped 1 line as a title, starting with "Study"',
      'skipped 1 line as a footer, starting with "The end"',
    ]);
  });
});

test('between blanks, names may have several words and the first row may lack its rates', () => {
  expect(rowsOf('h   L2 error   rate   H1 error   rate\n0.5 1 2\n0.25 3 4 5 6\n0.1 7 8 9 10')[0]).toEqual({
    h: 0.5,
    'L2 error': 1,
    rate: null,
    'H1 error': 2,
    'rate (2)': null,
  });
  expect(rowsOf('   h  error\n0  0.5  2e-3\n1  0.25  5e-4')).toMatchObject(CLEAN);
});

test("deal.II's rates have no names", () => {
  expect(rowsOf('n cells H1 L2\n0 4 12 - - 5 -\n1 16 6 2 1 1.25 2')[1]).toEqual({
    ...{ n: 1, cells: 16, H1: 6, rate: 2, 'rate (2)': 1, L2: 1.25, 'rate (3)': 2 },
  });
});

test('a log of named values keeps each of them', () => {
  expect(rowsOf('Level 1: L2 error = 1, status = ok\nLevel 2: L2 error = nan, rate = 2, rate = 3')).toEqual([
    { Level: 1, 'L2 error': 1, status: 'ok', rate: null, 'rate (2)': null },
    { Level: 2, 'L2 error': NaN, status: null, rate: 2, 'rate (2)': 3 },
  ]);
  expect(cellsOf('case,steps\nRe=100,5\nRe=200,7')[0]).toEqual(['Re=100', 5]);
});

test('the bars of a norm do not split its name', () => {
  expect(rowsOf('| h | ||e|| |\n| 1 | 2 |\n| 3 | 4 |')[0]).toEqual({ h: 1, '||e||': 2 });
});

test('a header may be absent, alone, or partly numbers', () => {
  expect(rowsOf('1 2\n3 4')[0]).toEqual({ 'column 1': 1, 'column 2': 2 });
  expect(parseTable('a,b\n', 't').columns.map(({ name, values }) => [name, values.length])).toEqual([
    ['a', 0],
    ['b', 0],
  ]);
  expect(rowsOf('h,0.1\n1,2\n3,4')[0]).toEqual({ h: 1, '0.1': 2 });
  expect(rowsOf('u\n1\n2')).toEqual([{ u: 1 }, { u: 2 }]);
});

test('the other numbers decide whether a mark groups thousands', () => {
  expect(cellsOf('n;e\n1,024;0.5')).toEqual([[1024, 0.5]]);
  expect(cellsOf('n;e\n1,024;0,5')).toEqual([[1.024, 0.5]]);
  expect(cellsOf('n;e\n1.024;1.234,5')).toEqual([[1024, 1234.5]]);
  expect(cellsOf('n;e\n1.024;2')).toEqual([[1.024, 2]]);
});

test.each(
  [
    ['n;e\n1,024;2', /t\.csv:2: "1,024" is ambiguous/],
    ['n;e\n1.024;0,5', /t\.csv:2: "1.024" is ambiguous/],
    ['h,error\n0,5,0,002\n0,25,0,0005', /t\.csv:2: has 4 cells.*decimal/],
    ['h,error\n1,2\n3,4\n5,6,7', /t\.csv:4: has 3 cells/],
    ['N,e\n500,1\n1,000,2\n2,000,3', /t\.csv:3: has 3 cells/],
    ['a b c\n1 2 3\n4 5\n6 7 8', /t\.csv:3: has 2 cells/],
    ['a,b\n1,2\n3,"4\n5,6', /t\.csv:3: a quote/],
    ['name,value\ndrag,1.2\n% error,0.3\nlift,3', /t\.csv:3: starts like a comment/],
    ['h error\n1 2\n3 4\nNewton did not converge', /t\.csv:4: .* went wrong/],
    ['h = 1, e = 2\nstep 3 of 4\nh = 2, e = 3\nh = 4, e = 5', /t\.csv:2: has a number without a name/],
    ['h = 1, e = 2\nh = 2, e = 3\nSolver failed', /t\.csv:3: may tell of a run/],
    ['# only this\n', /is empty/],
    ['\n'.repeat(5_000_001), /5,000,000 lines/],
    ['1,'.repeat(20_001), /20,000 columns/],
    ['1'.repeat(1_000_001), /characters in a line/],
  ].map(([text, message]) => [message, text]),
)('refusal: %s', (message, text) => expect(() => rowsOf(text)).toThrow(message));

test('whatever csv-stringify writes reads back', () => {
  const number = fc.tuple(fc.integer(), fc.integer({ min: -200, max: 200 })).map(([m, e]) => Number(`${m}e${e}`));
  const label = fc.string({ unit: fc.constantFrom(...'ab ,;|"\n\t1') }).map((text) => `x${text}z`);
  const rows = fc.array(fc.record({ t: number, label, u: number }), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom(',', ';', '\t'), (given, delimiter) => {
      const text = stringify(given, { header: true, delimiter, quoted_string: true });
      expect(rowsOf(text)).toEqual(given.map((row) => ({ ...row, label: expect.stringMatching(/^x.*z$/s) })));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('any text is either read or refused as bad input', () => {
  const piece = fc.constantFrom(
    ...',;|&"\t \n\n\n#-',
    '1',
    '0,5',
    '1.234',
    'nan',
    'h',
    'rate',
    '\\\\',
    '[m]',
    'sep=',
    '$',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 40, size: 'max' }), (text) => {
      try {
        return new Set(parseTable(text, 't').columns.map(({ values }) => values.length)).size === 1;
      } catch (error) {
        return error.name === 'InputError';
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
