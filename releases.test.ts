// The two promises of a release: what it stored still opens whole, and every name that it offered still exists.
// Each fixture holds a release's names, and files that it shipped or wrote. Never edit one.
import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { LATE_FLAGS } from './cli/check/command.js';
import { COMMANDS } from './cli/commands.js';
import * as library from './index.js';
import { project } from './verification/check/suite.testkit.js';
import { loadSuite } from './verification/check/load.js';
import { formatJson, readResults } from './verification/formats/results/file.js';
import { readStore } from './verification/history/store.js';
import { runParts } from './verification/runner/run.js';
import { openSession } from './verification/runner/session.js';
import './vitest.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const flagsOf = (command, path) => [
  [path, command.options.flatMap(({ short, long }) => [short, long].filter(Boolean))],
  ...command.commands.flatMap((below) => flagsOf(below, `${path} ${below.name()}`)),
];

/** Each path of a JSON schema, with the keys and the fixed values that it takes. */
function keysOf(schema, path, root = schema) {
  if (schema.$ref) return keysOf(root.$defs[schema.$ref.split('/').at(-1)], path, root);
  const properties = Object.entries(schema.properties ?? {});
  const inner = [schema.anyOf, schema.oneOf, schema.allOf, schema.items, schema.additionalProperties].flat();
  return [
    [path, [...properties.map(([key]) => key), ...(schema.enum ?? []), ...('const' in schema ? [schema.const] : [])]],
    ...properties.flatMap(([key, below]) => keysOf(below, `${path}.${key}`, root)),
    ...inner.filter(Boolean).flatMap((below) => keysOf(below, path, root)),
  ];
}

const program = new Command().version('0', '--version');
for (const register of Object.values(COMMANDS).flat()) register(program);
for (const command of program.commands) await LATE_FLAGS.get(command)?.();
const TODAY = [
  ...flagsOf(program, 'nudgecheck'),
  ...['case', 'suite'].flatMap((name) => keysOf(readJson(`schemas/${name}.schema.json`), name)),
  ['exports', Object.keys(library)],
  ['matchers', Object.getOwnPropertyNames(Object.getPrototypeOf(expect(0)))],
];
const spelled = (entries) => entries.flatMap(([path, names]) => [path, ...names.map((name) => `${path}: ${name}`)]);

describe.each(readdirSync('fixtures/releases'))('the release %s', (fixture) => {
  const { names, files } = readJson(`fixtures/releases/${fixture}`);

  test('has no command, flag, key, export or matcher that is gone', () => {
    const today = new Set(spelled(TODAY));
    expect(spelled(Object.entries(names)).filter((name) => !today.has(name))).toEqual([]);
  });

  test('has cases that still open', () => {
    const { path } = project([], files);
    const cases = Object.keys(files).filter((name) => name.startsWith('cases/'));
    expect(cases.length).toBeGreaterThan(0);
    // A number that stands for a formula is read as text.
    const asText = (json) => JSON.parse(json, (_, value) => (typeof value === 'number' ? String(value) : value));
    for (const name of cases)
      expect(asText(JSON.stringify(library.loadCase(path(name))))).toMatchObject(asText(files[name]));
  });

  test('has a suite that still passes, and golden files that still judge', async () => {
    const { path, write } = project([], files);
    const verdicts = async (only) => {
      const suite = path('nudgecheck.yaml');
      const session = openSession(loadSuite(suite), { suite, only, seed: 1 });
      return (await runParts(session.plan, session)).map(({ verdict }) => verdict);
    };
    expect(await verdicts()).toEqual(Array(5).fill('pass'));
    write('now.json', '{"drag": 1.51, "u": [1, 2]}');
    expect(await verdicts(['stored'])).toEqual(['fail']);
  });

  test('has results and a history that lose nothing when read', () => {
    const { path } = project([], files);
    expect(JSON.parse(formatJson(readResults(path('out'))))).toMatchObject(readJson(path('out/results.json')));
    expect(readStore(path('history'))).toMatchObject(
      readdirSync(path('history')).map((name) => readJson(path(`history/${name}`))),
    );
  });
});
