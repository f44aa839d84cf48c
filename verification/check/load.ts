import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import type { Check } from '../core/check.js';
import type { Demands } from '../core/results.js';
import { documentError, readDocument, validate } from '../formats/document/read.js';
import { canonicalJson } from '../runner/pool.js';
import { runProgram } from '../runner/program.js';
import type { Subject } from '../runner/session.js';
import { digester } from './contents.js';
import { type Settings, settingsOf } from './settings.js';
import { type SuiteCheck, suiteCheck } from './suite-check.js';
import { isWithin, type Paths } from './sources/command.js';
import { Gate } from './sources/gate.js';
import { expand } from './sources/input-files.js';
import { withOverrides } from './overrides.js';
import { ProtectedFiles } from './sources/protected-files.js';
import { WILDCARD } from './sources/result-file.js';
import { DEFAULTS, type Refuse } from './run-schema.js';
import { type Form, formsOf, suiteSchema, type WrittenCheck } from './suite-schema.js';
import type { Solver } from './sources/source.js';
import { fillIn, refuseUnknownNames } from './template.js';

const OVERWRITES = 'a golden file, a template, a case or the suite itself, which a run must not overwrite';

function refuseOverwriting({ result, templates }: Paths, protectedFiles: ProtectedFiles, refuse: Refuse): void {
  if (result && !isWithin(result)) {
    if (protectedFiles.matchedBy(result)) refuse(['result'], `matches ${OVERWRITES}`);
    if (!result.includes(WILDCARD) && protectedFiles.holds(result)) refuse(['result'], `is ${OVERWRITES}`);
  }
  const outside = templates.filter(({ target }) => !isWithin(target));
  const copies = outside.flatMap((copy) => (existsSync(copy.source) ? expand(copy) : copy));
  const clash = copies.find(({ target }) => protectedFiles.holds(target));
  if (clash) refuse(['templates'], `${clash.target} is ${OVERWRITES}`);
}

type Made = SuiteCheck & { form: Form; refuse: Refuse };

function joined({ id, title = id, claim, hint, formula, statements }: WrittenCheck, made: Made[]): Check {
  return {
    id,
    title,
    claim: claim ?? [...new Set(made.filter(({ form }) => !form.full).map((each) => each.claim))].join(' '),
    hint,
    formula,
    statements,
    usesStoredOutput: made.some((each) => each.usesStoredOutput),
    parts: ({ full }) =>
      made.filter(({ form }) => (form.full ?? full) === full).map(({ part, form }) => ({ ...part, name: form.name })),
  };
}

/** Reads a suite, changed by any `name=value`. Every mistake in it is an InputError here, before anything runs. */
export function loadSuite(path: string, overrides: string[] = [], solver?: Solver): Subject {
  const document = readDocument(path);
  const written = validate(document, suiteSchema);
  const forms = written.checks.flatMap(formsOf);
  const specs = forms.map(({ spec }) => spec);
  const suite = { ...written, checks: withOverrides(specs, overrides) };
  const folder = dirname(resolve(path));
  const refuser =
    (...prefix: PropertyKey[]): Refuse =>
    (keys, cause) => {
      throw documentError(document, [...prefix, ...keys], cause);
    };

  const setup = suite.setup?.map(String);
  setup?.forEach((word, index) => refuseUnknownNames(word, ['suite'], (cause) => refuser('setup')([index], cause)));
  const home = { folder, solver, gate: new Gate(), protectedFiles: new ProtectedFiles() };
  written.checks.forEach((spec, index) => {
    const first = written.checks.findIndex(({ id }) => id === spec.id);
    if (first < index)
      refuser('checks', index)(
        ['id'],
        `duplicate id "${spec.id}"; it is also at ${document.locate(['checks', first, 'id'])}`,
      );
  });
  const digestOf = digester();
  function settingsAt(index: number, files: string[]): Settings {
    const keysAt = (k: number): Settings => settingsOf({ ...suite.checks[k], setup }, folder);
    const contents = files.map((file) => [relative(folder, file).replaceAll(sep, '/'), digestOf(file)]);
    return {
      ...keysAt(index),
      ...(files.length > 0 && { contents: Object.fromEntries(contents.filter(([, digest]) => digest)) }),
      // A part's form under --full follows its quick one.
      ...(forms[index].full === false && { full: keysAt(index + 1) }),
    };
  }
  const checks = forms.map((form, index): Made => {
    const refuse: Refuse = (keys, cause) => {
      const place = form.locate(keys);
      const part = form.name && place[0] !== 'parts' ? ` (in the part ${form.name})` : '';
      return refuser('checks', form.check)(place, cause + part);
    };
    const made = suiteCheck(suite.checks[index], home, refuse);
    // What the setup is yet to make is built, and may differ from one build to the next.
    const files = made.problem.filter((file) => existsSync(file));
    const demands = (): Demands => ({ settings: settingsAt(index, files), ...made.part.demands?.() });
    return { ...made, part: { ...made.part, demands }, form, refuse };
  });

  const inputs = [resolve(path), ...checks.flatMap((check) => check.inputs)];
  const runs = checks.flatMap(({ paths }) => paths);
  const sources = runs.flatMap(({ templates }) => templates.map(({ source }) => source));
  const golden = checks.flatMap(({ part }) => part.goldenFiles.map((file) => file.path));
  for (const file of new Set([...inputs, ...sources, ...golden])) home.protectedFiles.add(file);
  checks.forEach(({ paths, refuse }) => {
    const missing = paths.flatMap(({ templates }) => templates).find(({ source }) => !existsSync(source));
    if (missing && !setup) refuse(['templates'], `there is no file or folder ${missing.source}; write TARGET: SOURCE`);
    for (const run of paths) refuseOverwriting(run, home.protectedFiles, refuse);
  });

  const words = suite.checks.flatMap(({ command = [] }) =>
    command.map((word) => resolve(folder, fillIn(String(word), {}, folder))),
  );
  const outputs = runs.flatMap(({ result = [], templates }) => [result, templates.map(({ target }) => target)].flat());
  return {
    checks: written.checks.map((check, index) =>
      joined(
        check,
        checks.filter(({ form }) => form.check === index),
      ),
    ),
    worker: solver?.worker,
    digest: createHash('sha256').update(canonicalJson(suite)).digest('hex').slice(0, 16),
    mentioned: [...inputs, ...words, ...sources, ...outputs],
    ...(setup && {
      async setup(signal) {
        const timeout = suite.setupTimeout ?? DEFAULTS.setupTimeout;
        await runProgram(
          setup.map((word) => fillIn(word, {}, folder)),
          { cwd: folder, timeout, signal },
        );
      },
    }),
  };
}
