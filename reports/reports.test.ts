import { appendFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { atMost, within } from '../verification/judge/measure.js';
import { uniqueNames } from './file-names.js';
import { renderReport } from './html/report.js';
import { writeReports } from './index.js';
import { renderJunit } from './junit.js';
import { bounded, checkOf, resultsOf, sampleResults } from './results.testkit.js';
import { renderSummary } from './summary.js';
import { headline, measuredValue, percent } from './wording.js';
import { elementsOf } from './xml.testkit.js';

const named = (xml, name) => elementsOf(xml).filter((element) => element.name === name);

test('a run removes the tables of the one before, but nothing that the user added or edited', () => {
  const folder = mkdtempSync(join(tmpdir(), 'reports-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeReports(sampleResults(), folder);
  for (const file of ['report.html', 'junit.xml', 'summary.md', 'measures.csv', 'figures/double-pane.svg'])
    expect(existsSync(join(folder, file))).toBe(true);
  expect(readFileSync(join(folder, 'tables/time-order-cnle.csv'), 'utf8')).toContain('0.0625,0.0012451171875');
  writeFileSync(join(folder, 'tables/mine.csv'), 'a\n');
  appendFileSync(join(folder, 'tables/time-order-bdf2.csv'), 'my note\n');
  writeReports(resultsOf([checkOf('other', { '': bounded(0.5) })]), folder);
  expect(readdirSync(join(folder, 'tables'))).toEqual(['mine.csv', 'time-order-bdf2.csv']);
  expect(readdirSync(join(folder, 'figures'))).toEqual([]);
});

test('file names are safe and distinct', () => {
  const names = ['../../x', 'X', 'theorem-3.2/é', 'χ', 'ω', 'NUL', 'a'.repeat(300)].map(uniqueNames());
  expect(names).toEqual(['x', 'x-2', 'theorem-3.2-e', 'untitled', 'untitled-2', 'nul-', 'a'.repeat(100)]);
});

test('JUnit counts failures and skips, and gives the evidence', () => {
  const xml = renderJunit(sampleResults(1));
  // Jenkins's xUnit schema (junit-10.xsd) allows these attributes on the root, and no others.
  expect(named(xml, 'testsuites')[0].attributes).toEqual({
    name: 'nudgecheck',
    tests: '6',
    failures: '1',
    errors: '0',
    time: expect.stringMatching(/^\d+\.\d{3}$/),
  });
  expect(named(xml, 'testsuite').filter(({ attributes }) => attributes.skipped === '1')).toHaveLength(1);
  expect(named(xml, 'failure')[0].text).toMatch(/must be 2 ± 0.2[^]*--only time-order\/cnle/);
});

test('no report shows an interrupted run, or one in which nothing applied, as green', () => {
  const interrupted = { ...sampleResults(), verdict: 'inconclusive', incomplete: ['space-order/cube'] };
  expect(named(renderJunit(interrupted), 'error')).toHaveLength(1);
  for (const report of [renderSummary(interrupted), renderReport(interrupted)])
    expect(report).toMatch(/Incomplete run: 1 part did not finish[^]*space-order\/cube/);
  const skipped = resultsOf([checkOf('a', { '': { verdict: 'not-applicable', summary: 'A3', measures: [] } })]);
  expect(named(renderJunit(skipped), 'error')).toHaveLength(1);
  expect(headline(skipped)).toBe('No check applied');
});

test('the summary opens with the verdict and the failure', () => {
  expect(renderSummary(sampleResults(1))).toMatch(
    /^## nudgecheck: 1 of 4 checks failed\n\n### ✗ fail: time-order\/cnle/,
  );
  expect(headline(sampleResults())).toBe('3 checks passed, 1 refuted as expected');
});

test('text from users stays text', () => {
  const text = `<i a="b">&]]>\u0000\u001b[31mred\ud800`;
  const tables = [{ title: text, columns: [text], rows: [[text]] }];
  const outcome = { ...bounded(2), summary: text, details: text, hint: text, tables };
  const results = resultsOf([checkOf(text, { [text]: outcome }, { formula: `\\href{x}{y} ${text}` })]);
  expect(named(renderJunit(results), 'failure')[0].attributes.message).toBe('<i a="b">&]]>\uFFFDred\uFFFD');
  expect(renderReport(results)).not.toMatch(/<i |href="x"/);
  expect(renderSummary(results).replace(/```[^]*?```/g, '')).not.toMatch(/[^\\]</);
});

test('a finding whose check fails is not presented as confirmed', () => {
  const finding = { id: 'F9', title: 'A finding', statement: 'It is so.' };
  const page = (value) => renderReport(resultsOf([checkOf('a', { '': bounded(value) }, { finding })]));
  expect(page(0.5)).toContain('Evidence from this run');
  expect(page(2)).toContain('This run does not confirm it');
});

test('rounding never hides on which side of its limit a value lies', () => {
  expect(measuredValue(atMost('a', 1.0000003, 1))).toBe('1.0000003');
  expect(measuredValue(within('a', 2.2448153, 2.24481, 1e-5))).toBe('2.2448153');
  expect([0.9999, 1, -3e-5, NaN].map((margin) => percent(margin))).toEqual(['>99%', '100%', '−0.003%', 'none']);
});
