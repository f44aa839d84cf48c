// Reads a VTK XML file that holds its own data. Several pieces are joined into one grid.
import { type Column, countOn, type Mesh } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { joinPieces, withDataOfWhole } from '../files/join.js';
import { enforceLimit } from '../files/limits.js';
import { childrenNamed, refusing, type XmlElement } from '../files/xml.js';
import { type ArrayReader, arrayReader, type Tally } from './arrays.js';
import type { VtkDocument } from './document.js';
import { arraysIn, countIn, GEOMETRIES } from './geometry.js';
import { unreadIn } from './unread.js';

const NOT_NUMBERS = ['String', 'Bit', 'Variant'];

/** Arrays on nothing state their own number of tuples. */
function readFields(
  arrays: XmlElement[],
  read: ArrayReader,
  source: string,
  on?: Column['on'],
  tuples?: number,
): Column[] {
  enforceLimit(source, 'columns', arrays.length);
  const names = new Set<string>();
  if (tuples === 0) for (const array of arrays) read.taken.add(array);
  const numeric = tuples === 0 ? [] : arrays.filter(({ attributes: { type = '' } }) => !NOT_NUMBERS.includes(type));
  return numeric.map((array) => {
    const { Name: name = 'unnamed' } = array.attributes;
    const refuse = refusing(source, array, `the field "${name}"`);
    if (names.has(name)) refuse('is repeated');
    names.add(name);
    const components = countIn(array, 'NumberOfComponents', refuse, '1') || 1;
    const count = components * (tuples ?? countIn(array, 'NumberOfTuples', refuse, '1'));
    return { name, components, ...read.numbers(array, count), ...(on && { on }) };
  });
}

/** A structured piece shows that there is more by an extent smaller than the whole. */
function isPartOfWhole(body: XmlElement, pieces: XmlElement[]): boolean {
  const numbers = (text?: string): string | undefined => text?.trim().split(/\s+/).map(Number).join();
  return (
    pieces.length === 1 &&
    numbers(body.attributes.WholeExtent ?? pieces[0].attributes.Extent) !== numbers(pieces[0].attributes.Extent)
  );
}

/** Adds the file's own FieldData, and lists all that is still unread. */
export function withRestOfFile(mesh: Mesh, { root }: VtkDocument, read: ArrayReader): Mesh {
  const arrays = [root, ...root.children].flatMap((parent) => arraysIn(parent, 'FieldData'));
  const newlyRead = !root.children.some(({ name }) => GEOMETRIES.has(name));
  const columns = readFields(arrays, read, mesh.source).map((column) => ({ ...column, newlyRead }));
  return withDataOfWhole(mesh, columns, unreadIn(root, read.taken));
}

export function readPieces(document: VtkDocument, source: string, tally: Tally): Mesh {
  const { root } = document;
  const body = root.children.find(({ name }) => GEOMETRIES.has(name));
  const gridOf = body && GEOMETRIES.get(body.name);
  if (!gridOf) throw new InputError(`${source}: holds a VTK ${root.attributes.type}, which is not read`);
  const read = arrayReader(document, source, tally);
  const elements = childrenNamed(body, 'Piece');
  const pieces = elements.map((piece) => {
    const grid = gridOf({ source, body, piece, read, refuse: refusing(source, piece, 'the piece') });
    const ofPoints = readFields(arraysIn(piece, 'PointData'), read, source, 'points', countOn(grid, 'points'));
    const ofCells = readFields(arraysIn(piece, 'CellData'), read, source, 'cells', countOn(grid, 'cells'));
    // Cells find their degrees under VTK's usual name.
    const degrees = childrenNamed(piece, 'CellData')[0]?.attributes.HigherOrderDegrees;
    const stated = degrees !== 'HigherOrderDegrees' && ofCells.find(({ name }) => name === degrees);
    if (stated) ofCells.push({ ...stated, name: 'HigherOrderDegrees', newlyRead: true });
    // The order of the file tells which of two fields of one name is the solution.
    const cellsFirst = piece.children.find(({ name }) => /^(?:Point|Cell)Data$/.test(name))?.name === 'CellData';
    return {
      kind: 'mesh' as const,
      source,
      grid,
      columns: cellsFirst ? [...ofCells, ...ofPoints] : [...ofPoints, ...ofCells],
    };
  });
  const whole = withRestOfFile(joinPieces(pieces, source, 'pieces'), document, read);
  const warnings = isPartOfWhole(body, elements) ? ['is one piece of a parallel run: its extent is not the whole'] : [];
  return { ...whole, warnings };
}
