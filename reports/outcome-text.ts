import type { Outcome } from '../verification/core/results.js';
import { oneLine } from './markup.js';
import { tableToText } from './tables/index.js';
import { verdictText } from './wording.js';

/** An outcome for a terminal: its tables, any remarks, and last the verdict with its hint. */
export function outcomeToText(
  { verdict, summary, tables = [], warnings = [], hint }: Omit<Outcome, 'measures'>,
  remarks: string[] = [],
  judged = true,
): string {
  const unsaid = warnings.filter((warning) => !summary.includes(warning));
  const sentences = [
    ...remarks,
    ...unsaid.map((warning) => `Warning: ${warning}`),
    judged ? `${verdictText(verdict)}: ${summary}` : summary,
    ...(hint ? [hint] : []),
  ];
  return [...tables.map(tableToText), sentences.map(oneLine).join('\n')].join('\n');
}
