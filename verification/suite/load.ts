import { createHash } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { CASE_WORKER } from '../case/worker.js';
import { documentError, readDocument, validate } from '../formats/document/read.js';
import { canonicalJson } from '../runner/pool.js';
import { runProgram } from '../runner/program.js';
import type { Subject } from '../runner/session.js';
import { suiteCheck } from './check.js';
import { Gate } from './gate.js';
import { DEFAULTS, suiteSchema, type Refuse } from './schema.js';
import { fillIn, refuseUnknownNames } from './template.js';

/** Reads a suite. Every mistake in it is an InputError here, before anything runs. */
export function loadSuite(path: string): Subject {
  const document = readDocument(path);
  const suite = validate(document, suiteSchema);
  const folder = dirname(resolve(path));
  const refuser =
    (...prefix: PropertyKey[]): Refuse =>
    (keys, cause) => {
      throw documentError(document, [...prefix, ...keys], cause);
    };

  const setup = suite.setup?.map(String);
  setup?.forEach((word, index) => refuseUnknownNames(word, [], (cause) => refuser('setup')([index], cause)));
  const gate = new Gate();
  const checks = suite.checks.map((spec, index) => {
    const first = suite.checks.findIndex(({ id }) => id === spec.id);
    if (first < index)
      refuser('checks', index)(
        ['id'],
        `duplicate id "${spec.id}"; it is also at ${document.locate(['checks', first, 'id'])}`,
      );
    return suiteCheck(spec, folder, gate, refuser('checks', index));
  });

  const inputs = [resolve(path), ...suite.checks.flatMap((spec) => (spec.case ? resolve(folder, spec.case) : []))];
  const precious = new Set([...inputs, ...checks.flatMap(({ part }) => part.goldenFiles.map((file) => file.path))]);
  checks.forEach(({ fixedResults }, index) => {
    if (fixedResults.some((result) => precious.has(result)))
      refuser('checks', index)(
        ['result'],
        'is a golden file, a case or the suite itself, which a run must not overwrite',
      );
  });

  const words = suite.checks.flatMap(({ command = [] }) => command.map((word) => resolve(folder, String(word))));
  return {
    checks,
    worker: CASE_WORKER,
    digest: createHash('sha256').update(canonicalJson(suite)).digest('hex').slice(0, 16),
    mentioned: [...inputs, ...words, ...checks.flatMap(({ fixedResults }) => fixedResults)],
    ...(setup && {
      async setup(signal) {
        const timeout = suite.setupTimeout ?? DEFAULTS.setupTimeout;
        await runProgram(
          setup.map((word) => fillIn(word, {})),
          { cwd: folder, timeout, signal },
        );
      },
    }),
  };
}
