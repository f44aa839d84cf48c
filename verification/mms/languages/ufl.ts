import { InputError } from '../../core/errors.js';
import { header, operationsIn } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import { plainlyCalled, pythonFunctions } from './python.js';

/** What UFL lacks, or has renamed between its versions. */
const DEFINED: Record<string, string | undefined> = {
  atan2: 'atan2 = getattr(_ufl, "atan2", None) or _ufl.atan_2',
  erfc: 'erfc = lambda a: 1.0 - _ufl.erf(a)',
  log: 'log = _ufl.ln',
  asinh: 'asinh = lambda a: _ufl.ln(a + _ufl.sqrt(a*a + 1.0))',
  acosh: 'acosh = lambda a: _ufl.ln(a + _ufl.sqrt(a*a - 1.0))',
  atanh: 'atanh = lambda a: 0.5*_ufl.ln((1.0 + a)/(1.0 - a))',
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
  return [
    ...header(manufactured, '#'),
    'import ufl as _ufl',
    '',
    ...(used.has('min') || used.has('max') ? BRANCHING : []),
    ...plainlyCalled(used).map((name) => DEFINED[name] ?? `${name} = _ufl.${name}`),
    ...lines,
  ];
}
