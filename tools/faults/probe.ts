// `probe.js record FILE` stores the numbers of a broad set of cases. `probe.js compare FILE` exits 3 once one has moved.
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { builtInCase, withSettings } from '../../verification/nudging/case/load.js';
import { solveCase } from '../../verification/nudging/case/solve.js';
import type { Measurements } from '../../verification/core/check.js';
import { OWN_FRAME, withCase } from '../../verification/nudging/oracle/case-of.js';
import { recipes, scenarioOf } from '../../verification/nudging/oracle/scenario.js';

const MOVED = 3;
const SMALL = { 'mesh.square': 4, 'nudging.cells': { square: 2 } };

/** These add formulas that are no polynomials, continuation, and a march to a steady state. */
const EXAMPLES: [string, Record<string, unknown>][] = [
  ['table1', { ...SMALL, 'time.steps': 12 }],
  ['time-order', { 'time.steps': 12 }],
  ['model-error', SMALL],
  ['cold-start', { ...SMALL, 'time.steps': 4 }],
  ['outflow', { 'mesh.square': 4 }],
  ['lid', { 'mesh.square': 8, 'mesh.grading': 0.5, viscosity: 0.002 }],
  ['space-order-cube', { 'mesh.cube': 2 }],
  ['double-pane', SMALL],
  ['double-pane', { ...SMALL, scheme: 'bdf2', time: { end: 2, steps: 200, steadyTolerance: 0.5 } }],
];

const random = fc.sample(recipes, { seed: 20_504, numRuns: 45, unbiased: true }).map((recipe, k) => {
  const scenario = scenarioOf(
    recipe,
    k % 9 === 8 ? 3 : 2,
    k % 2 === 0 || k % 9 === 8 ? 'taylor-hood' : 'scott-vogelius',
  );
  return (): Measurements => withCase(scenario, OWN_FRAME, solveCase);
});
const solves = [
  ...random,
  ...EXAMPLES.map(
    ([name, settings]) =>
      (): Measurements =>
        solveCase(withSettings(builtInCase(name), settings)),
  ),
];

const [task, path] = process.argv.slice(2);
if (task === 'record') writeFileSync(path, JSON.stringify(solves.map((solve) => solve())));
else
  (JSON.parse(readFileSync(path, 'utf8')) as Measurements[]).forEach((before, k) => {
    const now = solves[k]();
    if (
      Object.entries(before).some(
        ([name, value]) => !(Math.abs(now[name] - value) <= 1e-8 * Math.max(1, Math.abs(value))),
      )
    )
      process.exit(MOVED);
  });
