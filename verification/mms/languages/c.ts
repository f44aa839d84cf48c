import { argumentList, C_LIKE, header, operationsIn, routinesOf, wordsOf } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import type { Notation } from '../print.js';

const RENAMED: Record<string, string | undefined> = { abs: 'fabs', sign: 'mms_sign', min: 'fmin', max: 'fmax' };
const NOTATION: Notation = { ...C_LIKE, call: (name, args) => `${RENAMED[name] ?? name}(${args.join(', ')})` };

/** The keywords of C and C++, the macros in lower case, and what the code calls. */
const KEPT =
  wordsOf(`alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class
  co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype default delete do
  double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable namespace new
  noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return
  short signed sizeof static static_assert static_cast struct switch template this thread_local throw true try typedef typeid
  typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq
  I complex errno linux math_errhandling unix fabs floor fmax fmin mms_sign`);

/** Headers define macros such as NAN and M_PI. */
const isKept = (name: string): boolean => KEPT.includes(name) || /^(?:[A-Z]{3}|M_|FP_)\w*(?<!_)$/.test(name);

/** C99, which is also C++. The prefix keeps names such as `gamma` and `y1` clear of the C library. */
export function toC(manufactured: Manufactured): string[] {
  const routines = routinesOf(manufactured, NOTATION, { isKept });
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
