import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { readDataset } from '../formats/read.js';
import type { Session } from '../runner/session.js';
import { companionsOf, hasOwnFormat } from './own-files.js';
import { allGoldenFiles } from './review.js';
import { BASELINE_FOLDER, realPath, versionOf } from './store.js';

function filesIn(folder: string, recursive: boolean): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => /\.(?:csv|tsv|dat|txt|json|vtu)$/i.test(name) || hasOwnFormat(name))
    .map((name) => join(folder, name));
}

function partsOf(path: string): string[] {
  try {
    return hasOwnFormat(path) ? companionsOf(readDataset(path)) : [];
  } catch {
    return []; // Its own check says what is wrong with it.
  }
}

/**
 * Data files that no check uses, in golden/ and beside any golden file. The suite's own folder holds much else, so
 * there a file counts only if `golden update` wrote it, or it is a table or mesh like a golden file beside it.
 */
export function unusedFiles(session: Session): string[] {
  const golden = allGoldenFiles(session).map(({ path }) => path);
  const home = session.suite === undefined ? undefined : dirname(resolve(session.suite));
  const atHome = golden.filter((path) => dirname(path) === home).map(extname);
  const looksGolden = (path: string): boolean =>
    dirname(path) !== home ||
    versionOf(path) !== undefined ||
    (/\.(?:csv|vtu)$/.test(path) && atHome.includes(extname(path)));
  const found = [
    ...filesIn(home ? join(home, 'golden') : BASELINE_FOLDER, true),
    ...[...new Set([home ?? [], golden.map(dirname)].flat())].flatMap((folder) => filesIn(folder, false)),
  ];
  const used = new Set(
    [...golden, ...golden.flatMap(partsOf), ...(session.subject.mentioned ?? [])].filter(existsSync).map(realPath),
  );
  return [...new Set(found)].filter((path) => !used.has(realPath(path)) && looksGolden(path)).sort();
}
