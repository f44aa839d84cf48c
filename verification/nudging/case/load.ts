import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Case } from './case.js';
import { completeCase } from './complete.js';
import { applySettings, parseSetting, type Setting } from '../../formats/document/settings.js';
import { readDocument } from '../../formats/document/read.js';
import { PACKAGE_ROOT } from '../../core/package-root.js';

const MAX_CASE_BYTES = 2 ** 18;

/** Reads a JSON or YAML case. Each override is `key.path=value`. */
export function loadCase(path: string, overrides: string[] = []): Case {
  return loadCases(path, [overrides.map(parseSetting)])[0];
}

/** One case for each list of settings, from one reading of the file. */
export function loadCases(path: string, variants: Setting[][]): Case[] {
  const document = readDocument(path, MAX_CASE_BYTES);
  return variants.map((settings) => completeCase(applySettings(document, settings.map(fromHere)), dirname(path)));
}

/** A file named on the command line is sought in the working folder first, and then beside the case. */
function fromHere({ key, value }: Setting): Setting {
  return {
    key,
    value:
      /\.(?:gmsh|data|sensors)$/.test(key) && typeof value === 'string' && existsSync(value) ? resolve(value) : value,
  };
}

/** Validates data as a case. Messages call it `source`, and Gmsh files are sought from `folder`. */
export function parseCase(data: unknown, source: string, folder = '.'): Case {
  return completeCase({ data, locate: () => source }, folder);
}

/** A validated copy with some keys changed, such as `{ 'time.steps': 8 }`. `undefined` removes a key. */
export function withSettings(flowCase: Case, settings: Record<string, unknown>): Case {
  const changes = Object.entries(settings).map(([key, value]) => ({ key, value }));
  return completeCase(applySettings({ data: flowCase, locate: () => 'case' }, changes), '.');
}

/** A case of examples/cases/, such as `table1`. */
export function builtInCase(name: string): Case {
  return loadCase(join(PACKAGE_ROOT, 'examples', 'cases', `${name.replace(/\.json$/, '')}.json`));
}
