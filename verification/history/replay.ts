// Holds new values against the bounds of recorded settings, with the evaluator's own formulas.
import { type Parameters, plannedRuns, variedOf } from '../check/parameters.js';
import { placeOf } from '../check/rows.js';
import { type CheckSpec, checkSchema } from '../check/schema.js';
import { keysOf, type Settings } from '../check/settings.js';
import { parseRowFormula } from '../check/statement/formula.js';
import { type Inequality, isMet, parseInequalities } from '../check/statement/inequality.js';
import { hypothesesOf, premisesOf, valueFor, withDefinitions } from '../check/statement/premises.js';
import type { HypothesisSpec } from '../check/run-schema.js';
import { InputError } from '../core/errors.js';
import type { Quantity } from './quantities.js';

/** Settings come from a file, which another version may have written. What cannot be read decides nothing. */
function withSpec<T>(settings: Settings, work: (spec: CheckSpec) => T): T | undefined {
  const keys = Object.entries(keysOf(settings)).filter(([key]) => key !== 'setup');
  const { data } = checkSchema.safeParse({ ...Object.fromEntries(keys), id: 'recorded' });
  try {
    return data && work(data);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The value of a formula, if `set` and `let` decide it. */
export const constantOf = (formula: string, settings: Settings): number | undefined =>
  withSpec(settings, (spec) => valueFor(parseRowFormula(formula), withDefinitions(spec, { ...spec.set })));

/** The runs of the old settings that break one of their bounds now. Only runs of one row leave their values. */
export function brokenRuns(
  bound: Settings,
  settings: Settings,
  readings: Quantity[],
): Pick<Quantity, 'name' | 'value'>[] {
  const reported = new Map(readings.flatMap(({ name, value, limit }) => (limit === undefined ? [[name, value]] : [])));
  const found = withSpec(settings, (spec) => {
    if (spec.forall) return [];
    const { lags, hypotheses, definitions } = premisesOf(spec);
    const own = hypothesesOf(bound.assume as HypothesisSpec, lags, (_, cause) => {
      throw new InputError(cause);
    });
    const [link] = parseInequalities(String(bound.holds), lags);
    const formulas = [...[link, ...hypotheses, ...own].flatMap(({ sides }) => sides), ...definitions.values()];
    return plannedRuns(spec).flatMap((parameters) => {
      const place = placeOf({ parameters, varied: variedOf(spec) });
      const columns = formulas.flatMap(({ names }) => names).filter((name) => reported.has(name + place));
      const given: Parameters = Object.fromEntries(columns.map((name) => [name, reported.get(name + place)]));
      const row = withDefinitions(spec, { ...parameters, ...given });
      const sidesOf = ({ sides }: Inequality): number[] => sides.map((side) => valueFor(side, row) ?? NaN);
      const holds = (each: Inequality): boolean | undefined => isMet(each, sidesOf(each)[0], sidesOf(each)[1]);
      if (holds(link) !== false || ![...hypotheses, ...own].every(holds)) return [];
      const side = link.sides[0].names.length > 0 ? 0 : 1;
      return { name: link.sides[side].text + place, value: sidesOf(link)[side] };
    });
  });
  return found ?? [];
}
