import { BUILT_IN_CHECKS } from '../../verification/nudging/checks/index.js';
import type { Results } from '../../verification/core/results.js';
import type { Change } from './catalogue.js';

export const LEAST_SHARE = 0.95;

/** The checks that raised an alarm, apart by whether a new solver would have them. */
export interface Alarms {
  scored: string[];
  stored: string[];
}

export function alarmsIn({ checks }: Pick<Results, 'checks'>): Alarms {
  const raised = checks.filter(({ verdict }) => verdict === 'fail' || verdict === 'inconclusive').map(({ id }) => id);
  const isStored = (id: string): boolean => BUILT_IN_CHECKS.some((check) => check.id === id && check.usesStoredOutput);
  return { scored: raised.filter((id) => !isStored(id)), stored: raised.filter(isStored) };
}

/** A change that compiled, and whether it was noticed: by a scored check, or for a judge by a test. */
export interface Trial {
  change: Change;
  noticed: boolean;
}

export function score(trials: Record<'solver' | 'harmless' | 'judges', Trial[]>): { passed: boolean; lines: string[] } {
  const { solver, harmless, judges } = trials;
  const noticed = (list: Trial[]): number => list.filter((trial) => trial.noticed).length;
  const survivors = [...solver, ...judges].filter((trial) => !trial.noticed).map(({ change }) => change);
  const share = noticed(solver) / solver.length;
  const lines = [
    ...survivors.map(
      ({ id, noError }) => `${id} survives${noError ? `, and is no error: ${noError}` : ' unexplained'}`,
    ),
    harmless.length > 0 && `False alarms: ${noticed(harmless)} of ${harmless.length} harmless changes`,
    judges.length > 0 && `Judges: the tests caught ${noticed(judges)} of ${judges.length} faults`,
    solver.length > 0 && `Score: ${noticed(solver)} of ${solver.length} faults caught (${Math.floor(100 * share)}%)`,
  ].filter((line) => line !== false);
  // A small sample says little about the share, so only a survivor counts against it.
  const enough = solver.length < 1 / (1 - LEAST_SHARE) || share >= LEAST_SHARE;
  const passed = lines.length > 0 && enough && noticed(harmless) === 0 && survivors.every(({ noError }) => noError);
  return { passed, lines };
}
