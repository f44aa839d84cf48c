import { isRelation } from '../../../solver/formula/expr.js';
import { argumentList, C_LIKE, header, operationsIn, type Routine, routinesOf, starPower } from '../code.js';
import { componentsOf, type Manufactured, type Tensor } from '../manufactured.js';
import type { Notation } from '../print.js';

const KEYWORDS =
  `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/);

const ERROR_FUNCTIONS = [
  'import math as _math',
  'try:',
  '    from numpy import vectorize as _vectorize',
  '    erf, erfc = _vectorize(_math.erf, [float]), _vectorize(_math.erfc, [float])',
  'except ImportError:',
  '    erf, erfc = _math.erf, _math.erfc',
];

/** These have an underscore in the code, since a field may have such a name. */
const PREFIXED = ['min', 'max', 'floor'];

const BRANCHING = [
  'try:',
  '    from numpy import floor as _floor, maximum as _max, minimum as _min, where as _pick',
  '    _where = lambda condition, a, b: _pick(condition, a, b)[()]',
  'except ImportError:',
  '    from builtins import max as _max, min as _min',
  '    _floor = lambda a: a // 1.0',
  '    _where = lambda condition, a, b: a if condition else b',
];

/** The functions that code calls by their own names. */
export const plainlyCalled = (used: Set<string>): string[] =>
  [...used].filter((op) => /^\w/.test(op) && !['constant', 'variable', 'abs', 'if', ...PREFIXED].includes(op)).sort();

const hasBranches = (used: Set<string>): boolean =>
  [...used].some((op) => op === 'if' || isRelation(op) || PREFIXED.includes(op));

function imports(used: Set<string>): string[] {
  const names = plainlyCalled(used).filter((op) => !['sign', 'erf', 'erfc'].includes(op));
  const inNumpy = names.map((name) => (name.startsWith('a') ? `arc${name.slice(1)} as ${name}` : name));
  const lines = [
    'try:',
    `    from numpy import ${inNumpy.join(', ')}`,
    'except ImportError:',
    `    from math import ${names.join(', ')}`,
  ];
  return [
    ...(names.length > 0 ? lines : []),
    ...(used.has('erf') || used.has('erfc') ? ERROR_FUNCTIONS : []),
    ...(hasBranches(used) ? BRANCHING : []),
  ];
}

const definition = (name: string, body: string[]): string[] => [
  '',
  '',
  `def ${name}:`,
  ...body.map((line) => `    ${line}`),
];

/** A real exponent serves for a negative whole one, which NumPy refuses for arrays of integers. */
const NOTATION: Notation = {
  ...C_LIKE,
  power: (base, exponent, whole) => starPower(base, exponent, whole !== undefined && whole > 0 ? whole : undefined),
  call: (name, args) => `${PREFIXED.includes(name) ? '_' : ''}${name}(${args.join(', ')})`,
  choose: (relation, a, b, yes, no) => `_where(${a} ${relation} ${b}, ${yes}, ${no})`,
};

/** One function for each component, and one for each vector or matrix, which `wrap` makes from tuples. */
export function pythonFunctions(
  manufactured: Manufactured,
  wrap = (tuples: string): string => tuples,
  choose = NOTATION.choose,
): { routines: Routine[]; lines: string[] } {
  const vectors = [...manufactured.fields].filter(([, tensor]) => Array.isArray(tensor));
  const taken = new Set(KEYWORDS);
  const vectorNames = vectors.map(([field]) => {
    let name = field;
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  });
  // The function of a vector calls those of its components.
  const called = vectors.flatMap(([field, tensor]) => componentsOf(tensor).map(([index]) => field + index));
  const routines = routinesOf(
    manufactured,
    { ...NOTATION, choose },
    {
      reserved: [...taken],
      isKept: (name) => KEYWORDS.includes(name) || called.includes(name),
    },
  );
  const routineOf = (field: string, index?: string): Routine =>
    routines.find((each) => each.field === field && each.index === (index ?? each.index)) as Routine;
  const callOf = (routine: Routine, name = routine.name): string => `${name}(${argumentList(routine)})`;

  function tuple(field: string, tensor: Tensor, index = ''): string {
    if (!Array.isArray(tensor)) return callOf(routineOf(field, index));
    const items = tensor.map((item, k) => tuple(field, item, `${index}${k + 1}`));
    return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
  }

  const lines = [
    ...routines.flatMap((routine) =>
      definition(callOf(routine), [...routine.temporaries.map((pair) => pair.join(' = ')), `return ${routine.result}`]),
    ),
    ...vectors.flatMap(([field, tensor], k) =>
      definition(callOf(routineOf(field), vectorNames[k]), [`return ${wrap(tuple(field, tensor))}`]),
    ),
  ];
  return { routines, lines };
}

/** A module that takes NumPy arrays if NumPy is there, and needs only the standard library if not. */
export function toPython(manufactured: Manufactured): string[] {
  const { routines, lines } = pythonFunctions(manufactured);
  const used = operationsIn(routines);
  return [
    ...header(manufactured, '#'),
    ...imports(used),
    ...(used.has('sign') ? definition('sign(a)', ['return 1.0*(a > 0) - 1.0*(a < 0)']) : []),
    ...lines,
  ];
}
