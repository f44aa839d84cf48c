// `verify --set name=value`
import { parseSetting, type Setting } from '../formats/document/settings.js';
import { InputError } from '../core/errors.js';
import { suggestion } from '../core/nearest.js';
import type { CheckSpec } from './schema.js';

const namesOf = ({ set, grid, sweep, forall }: CheckSpec): string[] =>
  Object.keys({ ...set, ...grid, ...sweep, ...forall });

function without<T>(parameters: Record<string, T> | undefined, name: string): Record<string, T> | undefined {
  if (!parameters || !Object.hasOwn(parameters, name)) return parameters;
  const others = Object.entries(parameters).filter(([other]) => other !== name);
  return others.length > 0 ? Object.fromEntries(others) : undefined;
}

/** A list replaces the list of a grid or a sweep. Any other value holds in every run, so the parameter no longer varies. */
function overridden(spec: CheckSpec, { key, value }: Setting): CheckSpec {
  if (!namesOf(spec).includes(key)) return spec;
  const lists = (['grid', 'sweep'] as const).find((owner) => Object.hasOwn(spec[owner] ?? {}, key));
  if (Array.isArray(value) && lists) {
    if (value.length === 0) throw new InputError(`--set: the list of ${key} is empty`);
    return { ...spec, [lists]: { ...spec[lists], [key]: value } };
  }
  const forall = without(spec.forall, key);
  const runs = spec.forall && !forall ? undefined : spec.runs;
  return {
    ...spec,
    set: { ...spec.set, [key]: value },
    grid: without(spec.grid, key),
    sweep: without(spec.sweep, key),
    forall,
    runs,
  };
}

/** Each assignment changes the checks that have its parameter, and there must be one. */
export function withOverrides(checks: CheckSpec[], assignments: string[]): CheckSpec[] {
  const settings = assignments.map(parseSetting);
  const known = [...new Set(checks.flatMap(namesOf))];
  for (const { key } of settings) {
    if (known.includes(key)) continue;
    const advice = known.length > 0 ? suggestion(key, known) : 'it has none at all';
    throw new InputError(`--set: the suite has no parameter "${key}"; ${advice}`);
  }
  return checks.map((spec) => settings.reduce(overridden, spec));
}
