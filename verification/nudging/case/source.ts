// The `case` of a check: the built-in solver as a source of rows.
import { type Parameters, plannedRuns } from '../../check/parameters.js';
import { DEFAULTS, type Refuse, type RunSpec } from '../../check/run-schema.js';
import type { Solver, Source } from '../../check/sources/source.js';
import { refuseUnknownNames } from '../../check/template.js';
import { InputError } from '../../core/errors.js';
import { suggestion } from '../../core/nearest.js';
import { builtModule } from '../../core/package-root.js';
import { toDataset } from '../../formats/json/read.js';
import type { Case } from './case.js';
import { loadCases } from './load.js';
import { isSetting, namesOf, settingsOf, textsIn } from './parameters.js';
import { caseSchema } from './schema.js';

const PROSE = ['id', 'title', 'case'];

function mentions(texts: string[], name: string): boolean {
  const word = new RegExp(`(?<![\\p{L}_.])${name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}(?![\\p{L}\\d_.])`, 'u');
  return texts.some((text) => word.test(text));
}

/** A misspelt key would leave the case as it is, and every run the same. */
function refuseIdleParameters(spec: RunSpec, parameters: Parameters, refuse: Refuse): void {
  const keys = spec as Parameters;
  const texts = textsIn(Object.entries(keys).flatMap(([key, value]) => (PROSE.includes(key) ? [] : [value])));
  const settings = textsIn([keys.let, keys.set, keys.sweep, keys.grid]);
  for (const name of Object.keys(parameters).filter((name) => !isSetting(name))) {
    const place = ['set', 'sweep', 'grid', 'forall', 'let'].find((key) => Object.hasOwn(keys[key] ?? {}, name));
    if (!place) continue;
    if (place !== 'let' && (name === 'dt' || name === 'h') && !mentions(settings, name))
      refuse([place, name], `would not change the case; use ${name === 'dt' ? 'time.dt' : 'mesh.square or mesh.cube'}`);
    if (mentions(texts, name)) continue;
    const advice = suggestion(name.split('.')[0], Object.keys(caseSchema.shape));
    refuse([place, name], `is an unknown key of a case, and nothing else in the check uses it; ${advice}`);
  }
}

const filesOf = ({ mesh, nudging }: Case): string[] =>
  ['gmsh' in mesh && mesh.gmsh, nudging.data, nudging.sensors].filter((file) => typeof file === 'string');

function caseSource(spec: RunSpec, path: string, folder: string, refuse: Refuse, isBuiltIn = false): Source {
  for (const key of ['extract', 'table', 'field'] as const)
    if (spec[key]) refuse([key], 'goes with a command, not with a case');
  const view = ['history', 'twin'].find((each) => each === spec.rows);
  const loaded = new Map<string, Case>();
  function caseFor(parameters: Parameters): Case {
    const settings = settingsOf(parameters, folder);
    const key = JSON.stringify(settings);
    if (!loaded.has(key)) loaded.set(key, loadCases(path, [settings])[0]);
    return loaded.get(key) as Case;
  }
  const runs = plannedRuns(spec);
  refuseIdleParameters(spec, runs[0], refuse);
  const timeout = spec.timeout ?? (isBuiltIn ? undefined : DEFAULTS.timeout);
  for (const run of isBuiltIn ? [] : runs) {
    const known = [...Object.keys(run), 'suite'];
    for (const [key, value] of Object.entries(run).filter(([name]) => isSetting(name)))
      for (const text of textsIn(value))
        refuseUnknownNames(text, known, (cause) => refuse(['case'], `${key}: ${cause}`));
    let flowCase: Case;
    try {
      flowCase = caseFor(run);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(['case'], error.message);
    }
    if (view === 'twin' && (!flowCase.truth || flowCase.nudging.sensors || flowCase.boundary))
      refuse(['rows'], 'twin needs a case with a "truth", and without "boundary" or sensors, as Theorem 3.2 does');
  }
  return {
    async run(parameters, context) {
      const job = [caseFor(parameters), timeout] as const;
      const result = await (view ? context.follow(view, ...job) : context.solve(...job));
      return { result: toDataset(result, `the result of ${spec.case}`) };
    },
    implied(parameters) {
      const names = Object.entries(namesOf(caseFor(parameters)));
      const isOpen = (name: string): boolean => !Object.hasOwn(parameters, name) || /\{/.test(String(parameters[name]));
      return Object.fromEntries(names.filter(([name]) => isOpen(name)));
    },
    inputs: [path],
    problem: [path, ...[...loaded.values()].flatMap(filesOf)],
  };
}

export const NUDGING: Solver = { worker: builtModule('verification/nudging/worker.js'), sourceOf: caseSource };

/**
 * For the shipped suite. A test validates its cases, so each is loaded only when it runs. They have the time limit of the
 * coded checks, and so share solves with them.
 */
export const BUILT_IN_NUDGING: Solver = {
  ...NUDGING,
  sourceOf: (spec, path, folder, refuse) => caseSource(spec, path, folder, refuse, true),
};
