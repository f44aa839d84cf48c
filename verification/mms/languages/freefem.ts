import { argumentList, C_LIKE, header, routinesOf } from '../code.js';
import type { Manufactured } from '../manufactured.js';
import type { Notation } from '../print.js';

/** x, y and z are FreeFEM's own, so the arguments have other names. */
const NOTATION: Notation = { ...C_LIKE, name: (name) => (name === 'pi' ? name : name + name) };

/** FreeFEM allows no underscore in a name: rho_0 becomes mmsRho0. */
const spell = (name: string): string =>
  `mms${name[0].toUpperCase()}${name
    .slice(1)
    .replace(/_(?=_*$)/g, 'x')
    .replaceAll('_', '')}`;

export function toFreefem(manufactured: Manufactured): string[] {
  return [
    ...header(manufactured, '//'),
    ...routinesOf(manufactured, NOTATION, spell).flatMap((routine) => [
      '',
      `func real ${spell(routine.name)}(${argumentList(routine, 'real ')}) {`,
      ...routine.temporaries.map(([temporary, text]) => `  real ${temporary} = ${text};`),
      `  return ${routine.result};`,
      '}',
    ]),
  ];
}
