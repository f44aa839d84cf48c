import { requirement } from '../verification/judge/measure.js';
import type { CheckResult, PartResult, Results } from '../verification/core/results.js';
import { codeBlock, escapeMarkdown, paragraphs } from './markdown.js';
import { tableToMarkdown } from './tables/index.js';
import {
  excerpt,
  headline,
  measuredValue,
  marginText,
  problems,
  runFacts,
  tightest,
  verdictText,
  warningsOf,
} from './wording.js';

/** GitHub drops a job summary over 1 MiB, so only so many failures are spelled out, and only so far. */
const MOST_PROBLEMS = 20;
const MOST_WARNINGS = 200;
const MOST_ROWS = 20;
const MOST_DETAIL = 3000;

function problem(part: PartResult): string {
  const table = part.tables?.[0] && excerpt(part.tables[0], MOST_ROWS);
  return paragraphs([
    `### ${verdictText(part.verdict)}: ${escapeMarkdown(part.id)}`,
    escapeMarkdown(part.summary),
    part.hint && `**What this usually means.** ${escapeMarkdown(part.hint)}`,
    table && escapeMarkdown(table.title),
    table && tableToMarkdown(table),
    part.details && codeBlock(part.details.slice(-MOST_DETAIL)),
    'Repeat it with:',
    codeBlock(part.command),
  ]);
}

function overviewRow({ id, verdict, parts }: CheckResult): string[] {
  const measure = tightest(parts);
  if (!measure) return [verdictText(verdict), id, parts[0]?.summary ?? '', '', '', ''];
  return [verdictText(verdict), id, measure.name, measuredValue(measure), requirement(measure), marginText(measure)];
}

/** Markdown for a CI job's summary: the verdict, the failures, then one row for each check. */
export function renderSummary(results: Results): string {
  const { checks, incomplete = [], provenance } = results;
  const failing = problems(results);
  const columns = ['Verdict', 'Check', 'Tightest measure', 'Value', 'Must be', 'Margin'];
  const findings = checks.flatMap(({ id, verdict, finding }) =>
    finding ? [`- **${escapeMarkdown(`${finding.id}. ${finding.title}`)}** (${escapeMarkdown(id)}: ${verdict})`] : [],
  );
  const warnings = warningsOf(results).map(({ id, warning }) => `- ${escapeMarkdown(`${id}: ${warning}`)}`);
  return paragraphs([
    `## nudgecheck: ${headline(results)}`,
    incomplete.length > 0 && `The run was interrupted. Not finished: ${escapeMarkdown(incomplete.join(', '))}.`,
    ...failing.slice(0, MOST_PROBLEMS).map(problem),
    failing.length > MOST_PROBLEMS && `${failing.length - MOST_PROBLEMS} more are in report.html.`,
    warnings.length > 0 && `### Warnings\n\n${warnings.slice(0, MOST_WARNINGS).join('\n')}`,
    warnings.length > MOST_WARNINGS && `${warnings.length - MOST_WARNINGS} more are in report.html.`,
    checks.length > 0 && '### Checks',
    checks.length > 0 && tableToMarkdown({ title: 'Checks', columns, rows: checks.map(overviewRow) }),
    findings.length > 0 && `### Findings\n\n${findings.join('\n')}`,
    runFacts(provenance)
      .map(([name, value]) => `${name}: ${escapeMarkdown(value)}`)
      .join(' · '),
  ]);
}
