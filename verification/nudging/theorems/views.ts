import type { Case } from '../case/case.js';

/** What `rows: twin` or `rows: history` gives of a case. */
export async function rowsOf(view: string, flowCase: Case): Promise<object[]> {
  if (view === 'twin') return (await import('./twin-rows.js')).twinRows(flowCase);
  return (await import('../case/history.js')).historyOf(flowCase);
}
