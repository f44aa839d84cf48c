import type { Results } from '../../verification/core/results.js';
import { headline, runFacts } from '../wording.js';
import { anchorsFor } from './anchors.js';
import { checkSection } from './check.js';
import { sign } from './elements.js';
import { overviewSection, problemSection, warningSection } from './overview.js';
import { renderPage, UNFOLD_BUTTON } from './page.js';
import { findingSection, statementSection } from './paper.js';

export function renderReport(results: Results): string {
  const { checks } = results;
  const anchors = anchorsFor(checks);
  const evidence = checks.map((check) => checkSection(check, anchors));
  return renderPage({
    kind: 'verification report',
    verdict: results.verdict,
    headline: headline(results),
    facts: runFacts(results.provenance),
    sections: [
      problemSection(results, anchors),
      warningSection(results, anchors),
      overviewSection(results, anchors),
      findingSection(checks, anchors),
      statementSection(checks, anchors),
      checks.length > 0 && { id: 'checks', title: 'The checks', content: evidence, control: UNFOLD_BUTTON },
    ],
    links: checks.map((check) => anchors.link(check, [sign(check.verdict), ' ', check.id])),
  });
}
