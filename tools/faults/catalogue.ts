import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';

const CHANGE = z.strictObject({
  id: z.string(),
  what: z.string(),
  file: z.string(),
  find: z.string(),
  put: z.string(),
  noError: z.string().optional(),
});

/** One edit of the source. Its `file` is relative to the project's root. */
export type Change = z.infer<typeof CHANGE>;

const FOLDERS = { solver: 'solver', harmless: 'solver', judges: 'verification' };
export type Group = keyof typeof FOLDERS;
export const GROUPS = Object.keys(FOLDERS) as Group[];

export function readCatalogue(group: Group): Change[] {
  const changes = z
    .array(CHANGE)
    .parse(parse(readFileSync(join(PACKAGE_ROOT, 'tools', 'faults', `${group}.yaml`), 'utf8')));
  return changes.map((change) => ({ ...change, file: `${FOLDERS[group]}/${change.file}` }));
}

/** The source with the change made. Spacing is ignored, so that reformatting does not outdate the catalogue. */
export function applyChange(source: string, { id, file, find, put }: Change): string {
  const pattern = new RegExp([...find.replace(/\s/g, '')].map((sign) => sign.replace(/\W/, '\\$&')).join('\\s*'), 'g');
  const places = source.match(pattern)?.length ?? 0;
  if (places !== 1) throw new Error(`${id}: "${find}" occurs ${places} times in ${file}, and must occur once.`);
  return source.replace(pattern, () => put);
}
