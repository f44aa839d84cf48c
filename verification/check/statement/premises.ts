// The `let` and `assume` of a check: reading them, and what parameters alone decide of them.
import { InputError } from '../../core/errors.js';
import { parseEitherWay } from '../../formats/files/number.js';
import type { Parameters } from '../parameters.js';
import type { HypothesisSpec, Refuse, RunSpec } from '../run-schema.js';
import { type Formula, parseRowFormula, valuesOf } from './formula.js';
import { type Inequality, isMet, parseInequalities } from './inequality.js';

export interface Hypothesis extends Inequality {
  name: string;
}

export interface Premises {
  definitions: Map<string, Formula>;
  lags: Map<string, number>;
  hypotheses: Hypothesis[];
}

/** Refuses at this place what `parse` cannot read. */
export function parsedAt<T>(path: PropertyKey[], refuse: Refuse, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(path, error.message);
  }
}

export function hypothesesOf(assume: HypothesisSpec | undefined, lags: Premises['lags'], refuse: Refuse): Hypothesis[] {
  return [assume ?? []].flat().flatMap((entry, index) => {
    const { holds, name = holds } = typeof entry === 'string' ? { holds: entry } : entry;
    const path = Array.isArray(assume) ? ['assume', index] : ['assume'];
    return parsedAt(path, refuse, () => parseInequalities(holds, lags)).map((link) => ({ ...link, name }));
  });
}

/** The names by which `name` leads back to `start`, if it does. */
function circleFrom(
  start: string,
  uses: Map<string, string[]>,
  name = start,
  seen = new Set<string>(),
): string[] | undefined {
  for (const next of uses.get(name) ?? []) {
    const rest = next === start ? [start] : seen.has(next) ? undefined : circleFrom(start, uses, next, seen.add(next));
    if (rest) return [name, ...rest];
  }
  return undefined;
}

function readPremises(spec: RunSpec, refuse: Refuse): Premises {
  const texts = Object.entries(spec.let ?? {}).map(([name, text]) => [name, String(text)]);
  const uses = new Map(
    texts.map(([name, text]) => [name, parsedAt(['let', name], refuse, () => parseRowFormula(text)).names]),
  );
  const [definitions, lags] = [new Map<string, Formula>(), new Map<string, number>()];
  for (const [name, text] of texts) {
    const owner = (['set', 'grid', 'sweep', 'forall'] as const).find((key) => Object.hasOwn(spec[key] ?? {}, name));
    if (owner) refuse(['let', name], `is also under ${owner}`);
    if (['pi', 'π', 'out'].includes(name)) refuse(['let', name], 'has a meaning already; choose another name');
    const later = uses.get(name)?.find((used) => uses.has(used) && !definitions.has(used));
    const circle = later && circleFrom(name, uses);
    if (circle) refuse(['let', name], `goes in a circle: ${circle.join(' → ')}`);
    if (later)
      refuse(['let', name], `uses "${later}", which is defined after it; a formula may use only the earlier ones`);
    const formula = parseRowFormula(text, lags);
    definitions.set(name, formula);
    lags.set(name, formula.lag);
  }
  return { definitions, lags, hypotheses: hypothesesOf(spec.assume, lags, refuse) };
}

const read = new WeakMap<RunSpec, Premises>();

const throwing: Refuse = (path, cause) => {
  throw new InputError(`${path.join('.')}: ${cause}`);
};

export function premisesOf(spec: RunSpec, refuse = throwing): Premises {
  const premises = read.get(spec) ?? readPremises(spec, refuse);
  read.set(spec, premises);
  return premises;
}

export const numberOf = (value: unknown): number =>
  typeof value === 'number' ? value : typeof value === 'string' ? (parseEitherWay(value) ?? NaN) : NaN;

/** Nothing if it needs the result. */
export function valueFor(formula: Formula, parameters: Parameters): number | undefined {
  if (formula.calls.length > 0 || !formula.names.every((name) => Object.hasOwn(parameters, name))) return undefined;
  return valuesOf(formula, (name) => Float64Array.of(numberOf(parameters[name])), 1)[0];
}

/** The parameters, with each definition that needs no more than them. */
export function withDefinitions(spec: RunSpec, given: Parameters): Parameters {
  const parameters = { ...given };
  const { definitions } = premisesOf(spec);
  for (const name of definitions.keys()) Reflect.deleteProperty(parameters, name);
  for (const [name, formula] of definitions) {
    const value = valueFor(formula, parameters);
    if (value === undefined) continue;
    // A count such as 0.3/0.1 must reach a program as a whole number.
    parameters[name] =
      Math.abs(value - Math.round(value)) < 4 * Number.EPSILON * Math.abs(value) ? Math.round(value) : value;
  }
  return parameters;
}

/** False only if the parameters alone show a hypothesis to be unmet. */
export function admits(spec: RunSpec, given: Parameters): boolean {
  const { hypotheses } = premisesOf(spec);
  const parameters = hypotheses.length > 0 ? withDefinitions(spec, given) : given;
  return hypotheses.every((hypothesis) => {
    const [left = NaN, right = NaN] = hypothesis.sides.map((side) => valueFor(side, parameters));
    return isMet(hypothesis, left, right) !== false;
  });
}
