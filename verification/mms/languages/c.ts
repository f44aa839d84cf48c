import { argumentList, C_LIKE, header, operationsIn, routinesOf } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import type { Notation } from '../print.js';

const RENAMED: Record<string, string | undefined> = { abs: 'fabs', sign: 'mms_sign', min: 'fmin', max: 'fmax' };
const NOTATION: Notation = { ...C_LIKE, call: (name, args) => `${RENAMED[name] ?? name}(${args.join(', ')})` };

/** C99, which is also C++. The prefix keeps names such as `gamma` and `y1` clear of the C library. */
export function toC(manufactured: Manufactured): string[] {
  const routines = routinesOf(manufactured, NOTATION);
  const sign = ['', 'static double mms_sign(double a) { return (a > 0) - (a < 0); }'];
  return [
    ...header(manufactured, '//'),
    '#include <math.h>',
    ...(operationsIn(routines).has('sign') ? sign : []),
    ...routines.flatMap((routine) => [
      '',
      `double mms_${routine.name}(${argumentList(routine, 'double ')}) {`,
      ...routine.args.filter(({ isUsed }) => !isUsed).map(({ name }) => `  (void)${name};`),
      ...(operationsIn([routine]).has('pi') ? [`  const double pi = ${Math.PI};`] : []),
      ...routine.temporaries.map(([name, text]) => `  const double ${name} = ${text};`),
      `  return ${routine.result};`,
      '}',
    ]),
  ];
}
