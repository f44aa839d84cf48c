// Reads a legacy .vtk file of version 1 to 5.1, as text or binary.
import { type Column, countOn, type Mesh } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { LegacyCursor } from './legacy-cursor.js';
import { legacyGrid, readSection, type Sections } from './legacy-grid.js';

export const LEGACY_START = /^(?:\xef\xbb\xbf)?\s*# vtk DataFile/i;

/** The attributes whose line is "KEYWORD name type", with their numbers of components. */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

/** VTK writes blanks and other bytes of a name as %20. */
function unescaped(name = 'unnamed'): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

function readArray(cursor: LegacyCursor, name: string, type: string, components: number, tuples: number): Column[] {
  cursor.latest = { name: unescaped(name), components };
  const count = components * tuples;
  return cursor.skips(type, count) ? [] : [{ ...cursor.latest, ...cursor.numbers(type, count) }];
}

function readFieldData(cursor: LegacyCursor, count: number): Column[] {
  enforceLimit(cursor.source, 'columns', count);
  return Array.from({ length: count }).flatMap(() => {
    const [name, components, tuples, type] = cursor.line(true);
    return name === 'NULL_ARRAY' ? [] : readArray(cursor, name, type, cursor.count(components), cursor.count(tuples));
  });
}

function readAttribute(cursor: LegacyCursor, [keyword, name, ...words]: string[], tuples: number): Column[] {
  const colour = cursor.binary ? 'unsigned_char' : 'float';
  const fixed = COMPONENTS.get(keyword);
  if (fixed) return readArray(cursor, name, words[0], fixed, tuples);
  switch (keyword) {
    case 'FIELD':
      return readFieldData(cursor, cursor.count(words[0]));
    case 'SCALARS':
      cursor.optional('LOOKUP_TABLE');
      return readArray(cursor, name, words[0], cursor.count(words[1] ?? '1'), tuples);
    case 'TEXTURE_COORDINATES':
      return readArray(cursor, name, words[1], cursor.count(words[0]), tuples);
    case 'COLOR_SCALARS': {
      const [column] = readArray(cursor, name, colour, cursor.count(words[0]), tuples);
      // Text has fractions of 255.
      return [cursor.binary ? column : { ...column, values: column.values.map((value) => Math.round(255 * value)) }];
    }
    case 'LOOKUP_TABLE':
      cursor.numbers(colour, 4 * cursor.count(words[0]));
      cursor.skipped.add(`LOOKUP_TABLE "${unescaped(name)}" (colours)`);
      return [];
    default:
      return cursor.refuse(`has "${keyword.slice(0, 40)}" where a keyword of VTK is expected`);
  }
}

export function parseLegacy(bytes: Buffer, source: string): Mesh {
  const cursor = new LegacyCursor(bytes, source);
  cursor.line();
  cursor.rawLine(); // The title, which may be empty.
  const [encoding] = cursor.line();
  if (encoding !== 'ASCII' && encoding !== 'BINARY') cursor.refuse('must say ASCII or BINARY on its third line');
  cursor.binary = encoding === 'BINARY';
  const [, type = ''] = cursor.optional('DATASET') ?? cursor.refuse('has no DATASET');
  const sections: Sections = { arrays: new Map(), lists: new Map() };
  const columns: Column[] = [];
  let on: Column['on'];
  let tuples = 0;
  for (let words = cursor.line(); words.length > 0; words = cursor.line()) {
    if (words[0] === 'POINT_DATA' || words[0] === 'CELL_DATA') {
      on = words[0] === 'POINT_DATA' ? 'points' : 'cells';
      tuples = cursor.count(words[1]);
    } else if (!readSection(cursor, words, sections))
      for (const column of readAttribute(cursor, words, tuples)) columns.push({ ...column, ...(on && { on }) });
    enforceLimit(source, 'columns', columns.length);
  }
  const grid = legacyGrid(type.toUpperCase(), sections, cursor);
  const counts = { points: countOn(grid, 'points'), cells: countOn(grid, 'cells') };
  const seen = new Set<string>();
  for (const { name, on, values, components = 1 } of columns) {
    if (seen.has(`${on} ${name}`)) throw new InputError(`${source}: the field "${name}" is repeated`);
    seen.add(`${on} ${name}`);
    if (on && values.length !== components * counts[on])
      throw new InputError(
        `${source}: the field "${name}" has ${values.length / components} values for ${counts[on]} ${on}`,
      );
  }
  return { kind: 'mesh', source, grid, columns, skipped: [...cursor.skipped] };
}
