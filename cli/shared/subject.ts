import type { Subject } from '../../verification/runner/session.js';

/** The checks of a suite, or else the built-in ones. */
export async function loadSubject(suite?: string, overrides?: string[]): Promise<Subject> {
  if (suite === undefined) return (await import('../../verification/nudging/subject.js')).PAPER;
  const { NUDGING } = await import('../../verification/nudging/case/source.js');
  return (await import('../../verification/check/load.js')).loadSuite(suite, overrides, NUDGING);
}
