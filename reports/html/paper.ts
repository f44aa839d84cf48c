// The two sections that read the results against the paper. A suite of one's own has neither.
import type { CheckResult, Finding } from '../../verification/core/results.js';
import { type Content, type Markup, markup } from '../markup.js';
import type { Anchors } from './anchors.js';
import { badge, dataTable, grid } from './elements.js';
import { partList } from './overview.js';
import type { Section } from './page.js';

const naturally = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

/** Numbered statements come in the paper's order, whatever their kind. Assumptions and sections follow. */
function inPaperOrder(a: string, b: string): number {
  const [first, second] = [a, b].map((statement) => /^(?!Section).*?(\d+\.\d+)/.exec(statement)?.[1] ?? 'unnumbered');
  return naturally(first, second) || naturally(a, b);
}

export function statementSection(checks: CheckResult[], anchors: Anchors): Section | false {
  const statements = [...new Set(checks.flatMap((check) => check.statements ?? []))].sort(inPaperOrder);
  const rows = statements.flatMap((statement) =>
    checks
      .filter((check) => check.statements?.includes(statement))
      .map((check, k) => ({
        cells: [
          markup`<strong${k > 0 && markup` class="unseen"`}>${statement}</strong>`,
          badge(check.verdict),
          [anchors.link(check), check.finding && markup` <a href="#findings">(see ${check.finding.id})</a>`],
          check.title,
        ],
      })),
  );
  const columns = [
    { title: 'Statement' },
    { title: 'Verdict' },
    { title: 'Check' },
    { title: 'What it tests', style: 'optional' },
  ];
  const content = grid(columns, rows, { wide: true });
  return rows.length > 0 && { id: 'statements', title: 'The paper, statement by statement', content };
}

function findingCard({ id, title, statement }: Finding, carriers: CheckResult[], anchors: Anchors): Markup {
  const parts = carriers.flatMap((check) => check.parts);
  const table = parts.flatMap((part) => part.tables ?? []).at(0);
  const confirmed = carriers.every(({ verdict }) => verdict === 'pass' || verdict === 'refuted');
  return markup`<div class="card ${confirmed ? 'refuted' : 'inconclusive'}">
    <h3>${id}. ${title}</h3>
    <p>${statement}</p>
    <p><strong>${confirmed ? 'Evidence from this run:' : 'This run does not confirm it:'}</strong>
    ${carriers.map((check) => markup`${anchors.link(check)} ${badge(check.verdict)} `)}</p>
    ${table && dataTable(table)}${partList(parts, anchors)}
    </div>\n`;
}

/** These are errors in statements. The others rest on our reading of the experiments. */
const ERRORS = ['F4', 'F5'];

export function findingSection(checks: CheckResult[], anchors: Anchors): Section | false {
  const findings = [...new Map(checks.flatMap(({ finding }) => (finding ? [[finding.id, finding]] : []))).values()];
  const group = (lead: string, areErrors: boolean): Content => {
    const cards = findings
      .filter(({ id }) => ERRORS.includes(id) === areErrors)
      .sort((a, b) => naturally(a.id, b.id))
      .map((finding) =>
        findingCard(
          finding,
          checks.filter((check) => check.finding?.id === finding.id),
          anchors,
        ),
      );
    return cards.length > 0 && [markup`<p><strong>${lead}</strong></p>`, cards];
  };
  const content = [
    group('Statements that do not hold as printed:', true),
    group('Remarks on the experiments. They rest on our reading, and are not places where the paper is false:', false),
  ];
  return findings.length > 0 && { id: 'findings', title: 'Findings on the paper', content };
}
