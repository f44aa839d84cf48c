import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from './index.js';
import './vitest.js';

const ROWS = [0.4, 0.2, 0.1].map((h) => ({ h, error: h * h }));
const GOLDEN = 'golden/reference/table1.csv';

test('the library exports these names and no others', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError SolveError formatOutcome gridConvergence judgeMatch judgeOrder loadCase measureField parseCase readRows solveCase withSettings',
  );
});

test('the judges take rows, columns and files', () => {
  expect(library.judgeOrder({ N: Float64Array.of(1, 2, 4), error: [16, 4, 1] }, 2).verdict).toBe('pass');
  expect(library.formatOutcome(library.judgeOrder(GOLDEN, 1, { y: 'bdf2' }))).toMatch(/judged: fails/);
  expect(library.judgeMatch(library.readRows(GOLDEN), GOLDEN).verdict).toBe('pass');
  expect(library.judgeMatch({ u: 1.1 }, { u: 1 }, { rtol: 0.09 }).verdict).toBe('fail');
  expect(library.judgeMatch({ u: 1.1 }, { u: 1 }, { rtol: 0.11 }).verdict).toBe('pass');
});

test.each([
  { rtol: -1 },
  { atol: NaN },
  { rtol: Infinity },
  { upTo: { u: 'scale' } },
  { norm: 'l1' },
  { key: 'u', interpolate: 'u' },
])('the options %j are refused', (options) =>
  expect(() => library.judgeMatch({ u: 1 }, { u: 1 }, options)).toThrow(library.InputError),
);

test('an option that is null is not given, and a bad one is named', () => {
  const levels = [0.4, 0.2, 0.1].map((h) => ({ h, error: h * h }));
  expect(library.judgeOrder(levels, 2, { atLeast: null }).verdict).toBe('pass');
  expect(() => library.judgeOrder(levels, 2, { table: 0 })).toThrow(/^"table": must/);
});

test('toConvergeAtOrder prints the table when it fails', () => {
  expect(ROWS).toConvergeAtOrder(2);
  expect(ROWS).toConvergeAtOrder(1, { atLeast: true });
  expect(ROWS).not.toConvergeAtOrder(1);
  expect(() => expect(ROWS).toConvergeAtOrder(3)).toThrow(/0\.1 +0\.01\d* +2 +judged: fails/);
  expect(() => expect(ROWS).not.toConvergeAtOrder(2)).toThrow(/not to converge/);
});

test('data that cannot decide fails with .not too', () => {
  expect(() => expect(ROWS.slice(1)).toConvergeAtOrder(2)).toThrow(/inconclusive/);
  expect(() => expect(ROWS.slice(1)).not.toConvergeAtOrder(2)).toThrow(/inconclusive/);
  expect(() => expect([]).toMatchGolden([])).toThrow(/nothing/);
  expect(() => expect([]).not.toMatchGolden([])).toThrow(/nothing/);
});

test('toMatchGolden names what differs, and never creates the file', () => {
  const rows = library.readRows(GOLDEN);
  const moved = rows.with(1, { ...rows[1], bdf2: 5.3e-4 });
  expect(rows).toMatchGolden(GOLDEN);
  expect(moved).toMatchGolden(GOLDEN, { rtol: { bdf2: 0.01 } });
  expect(() => expect(moved).toMatchGolden(GOLDEN)).toThrow(/bdf2 +1 of 6 +row 2/);
  expect(() => expect(rows).toMatchGolden('absent.csv')).toThrow(/absent\.csv: no such file/);
  expect(() => expect(rows).not.toMatchGolden('absent.csv')).toThrow(/no such file/);
  expect(existsSync('absent.csv')).toBe(false);
});
