import { join } from 'node:path';
import type { Check, Context } from '../../core/check.js';
import { judgeCandidate, type Examination, type GoldenPart } from '../../golden/part.js';
import { BASELINE_FOLDER, goldenFile, readGolden } from '../../golden/store.js';
import { builtInCase, withSettings } from '../case/load.js';
import { toDataset } from '../../formats/json/read.js';

/** Far under any change of method, and far over what another order of summation or solver tolerance moves. */
const RTOL = 1e-7;

/** To add a case, add a line and run `nudgecheck golden update`. */
const CASES: [name: string, from: string, settings?: Record<string, unknown>][] = [
  ['cnle', 'time-order', { 'time.steps': 8 }],
  ['cnle-average', 'time-order', { 'time.steps': 8, 'nudging.sample': 'average', element: 'taylor-hood' }],
  ['bdf2', 'table1', { 'mesh.square': 8, 'nudging.cells.square': 4, 'time.steps': 8, scheme: 'bdf2' }],
  ['cold-start', 'cold-start', { 'mesh.square': 6, 'nudging.cells': 'full', 'time.steps': 8 }],
  ['steady', 'space-order', { element: 'taylor-hood', 'mesh.grading': 0.3 }],
  ['twin', 'model-error', { 'mesh.square': 8, 'nudging.cells.square': 4, twin: true }],
  ['cube', 'rotating-cube', { 'mesh.cube': 3, 'nudging.cells.cube': 1 }],
  ['cavity', 'double-pane', { 'mesh.square': 6, 'nudging.cells.square': 3 }],
];

function part([name, from, settings = {}]: (typeof CASES)[number]): GoldenPart {
  const file = goldenFile(join(BASELINE_FOLDER, `${name}.json`), `golden/baseline/${name}.json`, { rtol: RTOL });
  async function examine({ solve }: Context): Promise<Examination> {
    const flowCase = withSettings(builtInCase(from), settings);
    const measurements = { ...(await solve(flowCase)) };
    // With Scott–Vogelius it is round-off, which no tolerance could hold.
    if (flowCase.element === 'scott-vogelius') delete measurements.divergenceL2;
    return {
      judged: [],
      candidates: [{ file, stored: readGolden(file), actual: toDataset(measurements, 'the solution') }],
    };
  }
  const changes = Object.entries(settings).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  return {
    name,
    title: `${from}.json${changes.length > 0 ? ` with ${changes.join(', ')}` : ''}`,
    cost: 0.2,
    goldenFiles: [file],
    examine,
    async run(context) {
      const [candidate] = (await examine(context)).candidates;
      const values = Object.fromEntries(candidate.actual.columns.map(({ name, values }) => [name, values[0]]));
      return { ...judgeCandidate(candidate).outcome, values };
    },
  };
}

export const baseline: Check = {
  id: 'baseline',
  title: 'No number has moved',
  claim: `Small cases across the elements, schemes and flows give this solver's own earlier results, to a relative ${RTOL}.`,
  usesStoredOutput: true,
  parts: () => CASES.map(part),
};
