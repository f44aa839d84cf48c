import fc from 'fast-check';
import { solveCase } from '../case/solve.js';
import type { Check } from '../../core/check.js';
import type { Measure } from '../../core/results.js';
import { atMost } from '../../judge/measure.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { type Frame, OWN_FRAME, withCase } from '../oracle/case-of.js';
import { recipes, type Scenario, scenarioOf } from '../oracle/scenario.js';
import { decades, variants } from '../random/numbers.js';
import { propertyParts } from '../random/parts.js';

const frames: fc.Arbitrary<Frame> = fc.record(
  {
    length: fc.noBias(decades(-6, 6)),
    time: fc.noBias(decades(-7, 7)),
    shift: fc.constantFrom(0, -3, 17),
    mirror: fc.array(fc.constantFrom(1, -1), { minLength: 3, maxLength: 3 }),
    renumbering: fc.option(variants, { nil: undefined, freq: 3 }),
  },
  { noNullPrototype: true },
);

/** What a reported number is multiplied by in another frame. */
function unitOf(name: string, dim: number, { length, time, mirror }: Frame): number {
  const speed = length / time;
  const root = length ** (dim / 2);
  const sign = mirror[Number(/\[(\d)\]$/.exec(name)?.[1])];
  const units: [RegExp, number][] = [
    [/^dofs$/, 1],
    [/^(?:errorL2|truthErrorL2)$/, speed * root],
    [/^(?:errorH1|divergenceL2)$/, root / time],
    [/^errorPressure$/, speed ** 2 * root],
    [/^modelErrorIndicator$/, (speed * root) / time],
    [/^energy$/, (speed * root) ** 2],
    [/^forces/, sign * speed ** 2 * length ** (dim - 1)],
    [/velocity/, sign * speed],
    [/pressure$/, speed ** 2],
    [/^misfit/, speed],
    [/^(?:chi|largestChi)$/, 1 / time],
  ];
  return units.find(([pattern]) => pattern.test(name))?.[1] ?? NaN;
}

function trial(drawn: Scenario, frame: Frame): Measure[] {
  // Noise goes by the sign of its axis, and on cells by their numbers, which a mesh is free to choose.
  const scenario = !drawn.sensors || frame.mirror.includes(-1) ? { ...drawn, sigma: 0 } : drawn;
  const [own, other] = [OWN_FRAME, frame].map((each) => withCase(scenario, each, solveCase));
  const gapOf = (name: string): number =>
    Math.abs(other[name] / unitOf(name, scenario.dim, frame) - own[name]) / Math.max(1, Math.abs(own[name]));
  // The square of a quadratic R is not integrated exactly, and an adaptive χ rests on a q₀ that is only enclosed.
  const isRough = (name: string): boolean =>
    scenario.chi === 'adaptive' || (name === 'modelErrorIndicator' && scenario.recipe.omitted === 'quadratic');
  // A count of iterations has no unit, and follows the numbering.
  const names = Object.keys({ ...own, ...other }).filter((name) => name !== 'iterations');
  return [
    atMost(
      'largest gap in a number that is exact',
      Math.max(0, ...names.filter((name) => !isRough(name)).map(gapOf)),
      1e-7,
    ),
    atMost(
      'largest gap in a number that rests on quadrature or an enclosure',
      Math.max(0, ...names.filter(isRough).map(gapOf)),
      1e-2,
    ),
  ];
}

export const similarity: Check = {
  id: 'similarity',
  title: 'No result depends on the units or the frame',
  claim:
    'When length and time are scaled over a dozen decades, and the velocity with them, and the domain is shifted, ' +
    'mirrored and renumbered, every reported number transforms as its units say. The cavity, which is fixed to the unit square, is left out.',
  hint: 'A gap that needs a scale is a missing factor of volume, length or time, or an absolute threshold. One that needs a mirror or a renumbering is a sign of orientation.',
  parts: ({ full }) =>
    propertyParts({ full, cases: [30, 6], cost: 1 }, ({ dim, element }, options) => {
      const cases = fc.record(
        { recipe: recipes.filter(({ source }) => source !== 'cavity'), frame: frames },
        { noNullPrototype: true },
      );
      const settings = { ...options, seed: options.seed + element.length, maxShrinks: 40 };
      return propertyOutcome(
        checkProperty(cases, ({ recipe, frame }) => trial(scenarioOf(recipe, dim, element), frame), settings),
      );
    }),
};
