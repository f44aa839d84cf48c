import { oneLine } from '../../reports/markup.js';
import { loadCase } from '../../verification/nudging/case/load.js';
import { fromCase } from '../../verification/nudging/case/manufactured.js';
import { InputError } from '../../verification/core/errors.js';
import { emit, fromPde, type Lang } from '../../verification/mms/index.js';
import type { Manufactured } from '../../verification/mms/manufactured.js';

export interface MmsOptions {
  lang: Lang;
  pde?: string[];
  define?: string[];
  set?: string[];
  parameter?: string[];
  axisymmetric?: boolean;
}

function solutionOf(path: string | undefined, { pde, define, set, parameter, axisymmetric }: MmsOptions): Manufactured {
  if (path !== undefined && pde === undefined && !define && !parameter && !axisymmetric)
    return fromCase(loadCase(path, set), path);
  if (path === undefined && pde !== undefined && !set)
    return fromPde(pde, define ?? [], { parameters: parameter, axisymmetric });
  throw new InputError(
    'mms takes either a case file, with any --set, or --pde, with any --define, --parameter and --axisymmetric',
  );
}

export function mms(path: string | undefined, options: MmsOptions): void {
  const solution = solutionOf(path, options);
  process.stdout.write(emit(solution, options.lang));
  for (const warning of solution.warnings ?? []) console.error(`Warning: ${oneLine(warning)}`);
}
