import { argumentList, C_LIKE, header, type Naming, routinesOf, wordsOf } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import type { Notation } from '../print.js';

/** x, y and z are FreeFEM's own, so the arguments have other names. */
const NOTATION: Notation = { ...C_LIKE, name: (name) => (name === 'pi' ? name : name + name) };

/** FreeFEM allows no underscore in a name: rho_0 becomes rho0, and its function mmsRho0. */
const legal = (name: string): string => name.replace(/_(?=_*$)/g, 'x').replaceAll('_', '');
const spell = (name: string): string => `mms${name[0].toUpperCase()}${legal(name).slice(1)}`;

/** FreeFEM's keywords and types, and the names that the code uses. */
const KEPT =
  wordsOf(`Cmapmatrix Cmatrix R3 bool border break catch complex continue element else end fespace for func if ifstream
  include int load mapmatrix matrix mesh mesh3 meshL meshS ofstream problem real return solve string throw try
  varf vertex while xx yy zz tt min max floor
  macro NewMacro EndMacro IFMACRO ELSEIFMACRO ENDIFMACRO FILE LINE Stringification`);

const NAMING: Naming = { routine: spell, legal, isKept: (name) => KEPT.includes(name) };

export function toFreefem(manufactured: Manufactured): string[] {
  return [
    ...header(manufactured, '//'),
    ...routinesOf(manufactured, NOTATION, NAMING).flatMap((routine) => [
      '',
      `func real ${spell(routine.name)}(${argumentList(routine, 'real ')}) {`,
      ...routine.temporaries.map(([temporary, text]) => `  real ${temporary} = ${text};`),
      `  return ${routine.result};`,
      '}',
    ]),
  ];
}
