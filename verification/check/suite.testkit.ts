import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runParts } from '../runner/run.js';
import { closeSession, openSession } from '../runner/session.js';
import { checkGiven } from './direct.js';
import { loadSuite } from './load.js';

/** A stand-in solver. The shell starts in a fraction of the time that Node takes. */
export const sh = (script) => ['sh', '-c', script];

/** A temporary folder with a suite of these checks, and other files. */
export function project(checks, files = {}, extra = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'suite-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  const write = (name, text) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  const suite = path('suite.json');
  write(
    'suite.json',
    JSON.stringify({ ...extra, checks: [checks].flat().map((check) => ({ id: 'a', ...check })) }, null, 1),
  );
  for (const [name, text] of Object.entries(files)) write(name, text);
  const verify = async ({ seed = 1, jobs = 2, solver = undefined } = {}) => {
    const session = openSession(loadSuite(suite, [], solver), { suite, seed });
    return closeSession(session, await runParts(session.plan, { ...session, jobs })).checks.map(
      ({ parts }) => parts[0],
    );
  };
  return { folder, suite, path, write, read: (name) => readFileSync(path(name), 'utf8'), verify };
}

/** The evaluation of these keys on datasets. */
export const evaluated = (keys, ...datasets) => checkGiven(keys, { results: datasets.map((data) => () => data) });
