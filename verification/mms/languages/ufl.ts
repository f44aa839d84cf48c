import { InputError } from '../../core/errors.js';
import { header, operationsIn } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import { plainlyCalled, pythonFunctions } from './python.js';

/** Both branches are computed, so each must be finite everywhere. Plain numbers stay plain, as in UFL's own functions. */
const BELOW = `def _below(a, limit, yes, no):
    if isinstance(a, (int, float)):
        return yes if a < limit else no
    return _ufl.conditional(_ufl.lt(_ufl.real(a), limit), yes, no)
`;

const LOG1P = `def _log1p(a):
    # 1 + a would round a small a away. There ln(1 + a) = 2 atanh(v), by its series.
    v = a/(2.0 + a)
    w = v*v
    series = 2.0*v*(1.0 + w*(1/3 + w*(1/5 + w*(1/7 + w*(1/9 + w/11)))))
    return _below(a, 0.1, series, _ufl.ln(1.0 + a))
`;

const ERFC = `def erfc(a):
    # 1 - erf(a) cancels for a large a. There Laplace's continued fraction serves, in its even form.
    b = _below(a, 2.0, 2.0, a)
    tail = 0.0
    for n in range(24, 0, -1):
        tail = n*(n - 0.5)/(b*b + (2*n + 0.5) - tail)
    return _below(a, 2.0, 1.0 - _ufl.erf(a), ${1 / Math.sqrt(Math.PI)}*b*_ufl.exp(-b*b)/(b*b + 0.5 - tail))
`;

/** An odd function, from its value at b = |a|. UFL's own abs and sign would give it the slope 0 at 0. */
const odd = (name: string, value: string): string => `def ${name}(a):
    side = _below(a, 0.0, -1.0, 1.0)
    b = side*a
    return side*${value}
`;

/** What UFL lacks, or has renamed between its versions. */
const DEFINED: Record<string, string | undefined> = {
  atan2: 'atan2 = getattr(_ufl, "atan2", None) or _ufl.atan_2',
  erfc: ERFC,
  log: 'log = _ufl.ln',
  asinh: odd('asinh', '_log1p(b + b*b/(1.0 + _ufl.sqrt(1.0 + b*b)))'),
  acosh: 'acosh = lambda a: _log1p((a - 1.0) + _ufl.sqrt((a - 1.0)*(a + 1.0)))',
  atanh: odd('atanh', '0.5*_log1p(2.0*b/(1.0 - b))'),
};

const RELATIONS = { '<': 'lt', '<=': 'le', '==': 'eq' };

const BRANCHING = [
  '_min = lambda a, b: _ufl.conditional(_ufl.lt(a, b), a, b)',
  '_max = lambda a, b: _ufl.conditional(_ufl.gt(a, b), a, b)',
];

/** A module for FEniCSx and Firedrake, whose functions take and give UFL expressions. */
export function toUfl(manufactured: Manufactured): string[] {
  const { routines, lines } = pythonFunctions(
    manufactured,
    (items) => `_ufl.as_tensor(${items})`,
    (relation, a, b, yes, no) => `_ufl.conditional(_ufl.${RELATIONS[relation]}(${a}, ${b}), ${yes}, ${no})`,
  );
  const used = operationsIn(routines);
  if (used.has('floor'))
    throw new InputError('--lang ufl: UFL has no floor, ceil or mod; write the pieces with if(condition, a, b)');
  const definitions = plainlyCalled(used).map((name) => DEFINED[name] ?? `${name} = _ufl.${name}`);
  const needs = (helper: RegExp): boolean => definitions.some((text) => helper.test(text));
  return [
    ...header(manufactured, '#'),
    'import ufl as _ufl',
    '',
    ...(used.has('min') || used.has('max') ? BRANCHING : []),
    ...(needs(/_below|_log1p/) ? [BELOW] : []),
    ...(needs(/_log1p/) ? [LOG1P] : []),
    ...definitions,
    ...lines,
  ];
}
