import { join } from 'node:path';
import { loadSuite } from '../../check/load.js';
import type { Check } from '../../core/check.js';
import { PACKAGE_ROOT } from '../../core/package-root.js';
import { BUILT_IN_NUDGING } from '../case/source.js';
import { CODED_CHECKS, CONTENTS } from './coded.js';

const stated = loadSuite(join(PACKAGE_ROOT, 'verification/nudging/suite.yaml'), [], BUILT_IN_NUDGING);

function placeOf(check: Check): number {
  const place = CONTENTS.findIndex((entry) => entry === check || entry === check.id);
  return place < 0 ? CONTENTS.length : place;
}

/** What `nudgecheck verify` runs without a suite, in the order of the report. */
export const BUILT_IN_CHECKS: Check[] = [...stated.checks, ...CODED_CHECKS].sort((a, b) => placeOf(a) - placeOf(b));
