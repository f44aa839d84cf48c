// How the parameters of a check and the keys of its case meet.
import { resolve } from 'node:path';
import type { Parameters } from '../../check/parameters.js';
import { fillIn } from '../../check/template.js';
import type { Case } from './case.js';
import { caseSchema } from './schema.js';
import type { Setting } from '../../formats/document/settings.js';

/** Any other parameter is auxiliary: formulas and settings may use it, and the case never sees it. */
export const isSetting = (name: string): boolean => Object.hasOwn(caseSchema.shape, name.split(/[.[]/)[0]);

const isKeyed = (value: unknown): value is Parameters => value?.constructor === Object;

/** Every text within a value. */
export const textsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(value instanceof Object ? value : {}).flatMap(textsIn);

/** A text that is one `{name}` and no more keeps the type of that parameter. A file is relative to the suite. */
function filled(key: string, value: unknown, parameters: Parameters, folder: string): unknown {
  if (Array.isArray(value)) return value.map((entry) => filled('', entry, parameters, folder));
  if (isKeyed(value))
    return Object.fromEntries(Object.entries(value).map(([k, entry]) => [k, filled(k, entry, parameters, folder)]));
  if (typeof value !== 'string') return value;
  const whole = /^\{(.+)\}$/.exec(value)?.[1];
  const own = whole && Object.hasOwn(parameters, whole) ? parameters[whole] : fillIn(value, parameters, folder);
  return /(^|\.)(gmsh|data|sensors)$/.test(key) && typeof own === 'string' ? resolve(folder, own) : own;
}

export const settingsOf = (parameters: Parameters, folder: string): Setting[] =>
  Object.entries(parameters)
    .filter(([key]) => isSetting(key))
    .map(([key, value]) => ({ key, value: filled(key, value, parameters, folder) }));

const leavesOf = (data: object, prefix = ''): [string, unknown][] =>
  Object.entries(data).flatMap(([key, value]): [string, unknown][] =>
    isKeyed(value) ? leavesOf(value, `${prefix}${key}.`) : Array.isArray(value) ? [] : [[prefix + key, value]],
  );

/** Each single value of a case by its key path, with what leaving a key out means, and `dt` and `h`. */
export function namesOf(flowCase: Case): Parameters {
  const { time, mesh, cavity } = flowCase;
  const divisions = 'square' in mesh ? mesh.square : 'cube' in mesh ? mesh.cube : undefined;
  return {
    ...(time && { dt: time.end / time.steps, 'time.dt': time.end / time.steps, 'time.spinUp': 0 }),
    ...(divisions && { h: 1 / divisions, 'mesh.grading': 0 }),
    ...(cavity && { viscosity: cavity.prandtl }),
    'omitted.omega': 0,
    'omitted.viscosity': 0,
    'nudging.noise.sigma': 0,
    ...Object.fromEntries(leavesOf(flowCase)),
  };
}
