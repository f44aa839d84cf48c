import { C_LIKE, header, type Naming, operationsIn, realLiteral, routinesOf, starPower, wordsOf } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import type { Notation } from '../print.js';

const RENAMED: Record<string, string | undefined> = { sign: 'signum', floor: 'whole' };

const NOTATION: Notation = {
  ...C_LIKE,
  number: (value) => `${realLiteral(value)}_dp`,
  temporary: (index) => `s(${index})`,
  power: starPower,
  call: (name, args) => `${RENAMED[name] ?? name}(${args.join(', ')})`,
  // Compilers warn of == between reals.
  choose: (relation, a, b, yes, no) =>
    `merge(${yes}, ${no}, ${relation === '==' ? `abs(${a} - (${b})) <= 0` : `${a} ${relation} ${b}`})`,
};

/** Fortran reserves no keyword, but ignores case: these are the names that the code uses. */
const KEPT = wordsOf(`f s dp mms merge signum whole min max`);

const NAMING: Naming = {
  identity: (name) => name.toLowerCase(),
  isKept: (name) => KEPT.includes(name.toLowerCase()) || /^mms_.*[^_]$/i.test(name),
};

const SIGNUM = [
  '',
  '  elemental real(dp) function signum(a)',
  '    real(dp), intent(in) :: a',
  '    signum = merge(sign(1.0_dp, a), 0.0_dp, abs(a) > 0)',
  '  end function',
];

/** Fortran's own floor gives an integer, which overflows. */
const WHOLE = [
  '',
  '  elemental real(dp) function whole(a)',
  '    real(dp), intent(in) :: a',
  '    whole = aint(a) - merge(1.0_dp, 0.0_dp, aint(a) > a)',
  '  end function',
];

/** A free-form Fortran 2008 module of elemental functions. */
export function toFortran(manufactured: Manufactured): string[] {
  const routines = routinesOf(manufactured, NOTATION, NAMING);
  const used = operationsIn(routines);
  return [
    ...header(manufactured, '!'),
    'module mms',
    '  implicit none',
    '  private',
    ...routines.map(({ name }) => `  public :: mms_${name}`),
    '  integer, parameter :: dp = kind(1.0d0)',
    ...(used.has('pi') ? [`  real(dp), parameter :: pi = ${Math.PI}_dp`] : []),
    'contains',
    ...(used.has('sign') ? SIGNUM : []),
    ...(used.has('floor') ? WHOLE : []),
    ...routines.flatMap(({ name, args, temporaries, result }) => [
      '',
      `  elemental real(dp) function mms_${name}(x, y, z, t${args
        .slice(4)
        .map((arg) => `, &\n      ${arg.name}`)
        .join('')}) result(f)`,
      '    real(dp), intent(in) :: x, y, z, t',
      ...args.slice(4).map((arg) => `    real(dp), intent(in) :: ${arg.name}`),
      ...(temporaries.length > 0 ? [`    real(dp) :: s(${temporaries.length})`] : []),
      ...temporaries.map(([temporary, text]) => `    ${temporary} = ${text}`),
      `    f = ${result}`,
      '  end function',
    ]),
    'end module',
  ];
}
