import { loadCase } from '../../verification/case/load.js';
import { fromCase } from '../../verification/case/manufactured.js';
import { InputError } from '../../verification/core/errors.js';
import { emit, fromPde, type Lang } from '../../verification/mms/index.js';
import type { Manufactured } from '../../verification/mms/manufactured.js';

export interface MmsOptions {
  lang: Lang;
  pde?: string;
  define?: string[];
  set?: string[];
}

function solutionOf(path: string | undefined, { pde, define, set }: MmsOptions): Manufactured {
  if (path !== undefined && pde === undefined && !define) return fromCase(loadCase(path, set), path);
  if (path === undefined && pde !== undefined && !set) return fromPde(pde, define ?? []);
  throw new InputError('mms takes either a case file, with any --set, or --pde, with any --define');
}

export function mms(path: string | undefined, options: MmsOptions): void {
  process.stdout.write(emit(solutionOf(path, options), options.lang));
}
