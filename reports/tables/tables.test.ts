import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { codeBlock, escapeMarkdown } from '../markdown.js';
import { showTable } from './cells.js';
import { tableToCsv, tableToLatex, tableToMarkdown, tableToText } from './index.js';

const RATES = {
  title: 'Rates',
  columns: ['Δt', '‖e‖', 'note'],
  rows: [
    [0.5, 0.0123456789, null],
    [0.25, -3.0864e-4, 'a|b'],
  ],
};
const column = (...cells) => ({ title: '', columns: ['x'], rows: cells.map((cell) => [cell]) });
const shown = (...cells) => showTable(column(...cells)).rows.flat();

test('a column has one notation, with as many digits as tell its values apart', () => {
  expect(shown(1, 0.5, 0.015625)).toEqual(['1', '0.5', '0.015625']);
  expect(shown(1.9, 1.987, 2)).toEqual(['1.900', '1.987', '2.000']);
  expect(shown(2.244812, 2.244814)).toEqual(['2.244812', '2.244814']);
  expect(shown(0.731, 1.02)).toEqual(['0.731', '1.02']);
  expect(shown(0.0021, 3e-6)).toEqual(['2.1e-3', '3.0e-6']);
  expect(shown(43266, 1.23456e-7, NaN, null)).toEqual(['4.3266e4', '1.2346e-7', 'NaN', '']);
});

test('plain text and Markdown are aligned', () => {
  expect(tableToText(RATES)).toBe('  Δt         ‖e‖  note\n 0.5   1.2346e-2\n0.25  -3.0864e-4  a|b\n');
  expect(tableToMarkdown(RATES).split('\n').slice(1, 4)).toEqual([
    '| ---: | ---------: | ---- |',
    '|  0.5 |  1.2346e-2 |      |',
    '| 0.25 | -3.0864e-4 | a\\|b |',
  ]);
});

test('text stays text in Markdown', () => {
  expect(escapeMarkdown('<b>*a*\n[x](y) $z$')).toBe('\\<b\\>\\*a\\* \\[x\\](y) \\$z\\$');
  expect(['- a', '1. a', '-1.5'].map(escapeMarkdown)).toEqual(['\\- a', '1\\. a', '-1.5']);
  expect(codeBlock('a\n```\nb')).toBe('````\na\n```\nb\n````');
});

test('CSV keeps every digit and negative numbers, and starts no formula', () => {
  const csv = tableToCsv(column(-0.1234567890123, '-2e-3', '=1+1', ' @SUM(A1)', '-a', 'a;=1', 'x,"y"'));
  expect(parse(csv).flat()).toEqual(['x', '-0.1234567890123', '-2e-3', "'=1+1", "' @SUM(A1)", "'-a", 'a;=1', 'x,"y"']);
  expect(csv).toContain('"a;=1"');
  expect(tableToCsv(RATES)).toMatch(/^\uFEFFΔt,/);
});

test('LaTeX sets numbers and symbols as mathematics, and runs no command of the user', () => {
  expect(tableToLatex(RATES)).toContain('$-3.0864 \\times 10^{-4}$');
  expect(tableToLatex(column('χ⁻¹ v₀'))).toContain('\\ensuremath{\\chi}\\ensuremath{^{-1}} v\\ensuremath{_{0}}');
  expect(tableToLatex(column('[a]\\input{b_c} 5% & $'))).toContain(
    '{[}a{]}\\textbackslash{}input\\{b\\_c\\} 5\\% \\& \\$',
  );
  expect(tableToLatex({ ...RATES, title: 'a\n\\input{b}' })).toMatch(/^% a \\input\{b\}\n\\begin/);
});

test('LaTeX prints the formulas of an inequality as a paper does, and no other headings', () => {
  const table = { columns: ['C*eps*h^2', 'steps*h^2.5'], rows: [[1e-7, 'x']] };
  const latex = tableToLatex({ ...table, title: 'e <= C*eps*h^2' });
  expect(latex).toContain(String.raw`C\ensuremath{\cdot}\ensuremath{\varepsilon}\ensuremath{\cdot}h\ensuremath{^{2}}`);
  expect(latex).toContain(String.raw`steps\ensuremath{\cdot}h\textasciicircum{}2.5`);
  expect(latex).toContain('$10^{-7}$');
  expect(tableToLatex({ ...table, title: 'Rates' })).toContain('C{*}eps{*}h');
});
