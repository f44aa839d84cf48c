import { requirement } from '../verification/judge/measure.js';
import type { PartResult, Results } from '../verification/core/results.js';
import { type Markup, markup, oneLine } from './markup.js';
import { tableToText } from './tables/index.js';
import { excerpt, measuredValue, needsAttention, marginText, runFacts } from './wording.js';

function evidence(part: PartResult): string {
  return [
    `${part.verdict}: ${part.summary}`,
    ...(part.warnings ?? []).map((warning) => `Warning: ${warning}`),
    ...part.measures.map(
      (measure) =>
        `${measure.name} = ${measuredValue(measure)}, must be ${requirement(measure)} (margin ${marginText(measure)})`,
    ),
    ...(part.tables ?? []).map((table) => excerpt(table, 30)).map((table) => `${table.title}\n${tableToText(table)}`),
    part.details,
    part.hint,
    `Repeat with: ${part.command}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function outcome(part: PartResult): Markup {
  const message = oneLine(part.summary);
  if (needsAttention(part))
    return markup`<failure type="${part.verdict}" message="${message}">${evidence(part)}</failure>`;
  if (part.verdict === 'not-applicable') return markup`<skipped message="${message}"/>`;
  return markup`<system-out>${evidence(part)}</system-out>`;
}

function totals(parts: PartResult[], errors = 0): Markup {
  const seconds = parts.reduce((sum, part) => sum + part.seconds, 0);
  return markup`tests="${parts.length + errors}" failures="${parts.filter(needsAttention).length}" errors="${errors}" time="${seconds.toFixed(3)}"`;
}

/** Jenkins's xUnit schema allows this on a <testsuite>, but not on <testsuites>. */
function skips(parts: PartResult[]): Markup {
  return markup`skipped="${parts.filter((part) => part.verdict === 'not-applicable').length}"`;
}

/** What fails a run although no part failed. Without these entries a CI server would show such a run as green. */
function runErrors({ incomplete = [], verdict, provenance }: Results): { name: string; message: string }[] {
  if (incomplete.length > 0) return incomplete.map((name) => ({ name, message: 'The run was interrupted.' }));
  return verdict === 'not-applicable' && !provenance.shard ? [{ name: 'run', message: 'No check applied.' }] : [];
}

/** One test suite for each check, and one test case for each part. */
export function renderJunit(results: Results): string {
  const facts = runFacts(results.provenance).map(
    ([name, value]) => markup`<property name="${name}" value="${value}"/>`,
  );
  const suites = results.checks.map(
    ({ id, parts }) => markup`<testsuite name="${id}" ${totals(parts)} ${skips(parts)}>
      <properties>${facts}</properties>
      ${parts.map((part) => markup`<testcase classname="${id}" name="${part.id}" time="${part.seconds.toFixed(3)}">${outcome(part)}</testcase>\n`)}</testsuite>\n`,
  );
  const errors = runErrors(results);
  const unfinished = markup`<testsuite name="nudgecheck" ${totals([], errors.length)} ${skips([])}>
    ${errors.map(({ name, message }) => markup`<testcase classname="nudgecheck" name="${name}" time="0"><error message="${message}"/></testcase>\n`)}</testsuite>\n`;
  const parts = results.checks.flatMap((check) => check.parts);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="nudgecheck" ${totals(parts, errors.length)}>
    ${suites}${errors.length > 0 && unfinished}</testsuites>\n`.source;
}
