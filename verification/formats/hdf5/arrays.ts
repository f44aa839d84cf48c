// Plain HDF5: each dataset is an array, named by its path.
import type { Arrays, Column } from '../../core/dataset.js';
import { decodeNumbers } from '../files/binary.js';
import { storedArray } from '../files/slabs.js';
import { type Attributes, type Entry, type Hdf5File, isOfMixedOrder, type Listing, numberType } from './file.js';

export const nameOf = (path: string): string => path.replace(/^\/+/, '');

/** A compound, such as a complex number, gives an array for each member that is a number. */
function columnsOf(file: Hdf5File, entry: Entry): Column[] {
  const { path, metadata, scales } = entry;
  const shape = metadata.shape ?? [0];
  const axes = shape.map((size, axis) => ({ size, name: scales[axis] && nameOf(scales[axis]) }));
  if (numberType(metadata))
    return [storedArray(shape, (box) => ({ name: nameOf(path), axes, ...file.numbersOf(entry, box) }))];
  const members = metadata.compound_type?.members ?? [];
  if (members.length === 0 || members.some((member) => member.vlen || member.type === 9)) return [];
  return members.flatMap((member) => {
    const type = numberType(member);
    if (!type) return [];
    const { size, offset } = member;
    return storedArray(shape, (box) => {
      const records = file.bytesOf(entry, box);
      const count = records.length / metadata.size;
      const bytes = new Uint8Array(count * size).map(
        (_, at) => records[Math.floor(at / size) * metadata.size + offset + (at % size)],
      );
      return {
        name: `${nameOf(path)}.${member.name}`,
        axes,
        ...decodeNumbers(bytes, type, count, member.littleEndian || !isOfMixedOrder(metadata)),
      };
    });
  });
}

const areNumbers = (values: Attributes[string] = []): boolean =>
  values.length > 0 && values.every((value) => typeof value === 'number');

/** Texts mostly describe the data and are many, so they share one entry, after the others. */
export function unreadAttributes(
  owners: { name: string; attributes: Attributes }[],
  separator: string,
  isRead: (owner: string, key: string, values: Attributes[string]) => boolean,
): string[] {
  const unread = owners.flatMap(({ name, attributes }) => {
    const marksScale = (key: string): boolean =>
      attributes.CLASS?.[0] === 'DIMENSION_SCALE' && (key === 'CLASS' || key === 'NAME');
    return Object.entries(attributes)
      .filter(([key, values]) => !marksScale(key) && !isRead(name, key, values))
      .map(([key, values]) => ({ label: name + separator + key, isText: typeof values?.[0] === 'string' }));
  });
  const texts = unread.filter(({ isText }) => isText).map(({ label }) => label);
  const listed = texts.slice(0, 20).join(', ') + (texts.length > 20 ? ` and ${texts.length - 20} more` : '');
  return [
    ...unread.filter(({ isText }) => !isText).map(({ label }) => `the attribute ${label}`),
    ...(texts.length > 0 ? [`the text of the attribute${texts.length > 1 ? 's' : ''} ${listed}`] : []),
  ];
}

/** An attribute that holds numbers, such as a time or a drag, is a value like any other. */
function attributeColumns({ groups, entries }: Listing): Column[] {
  return [...groups, ...entries].flatMap(({ path, attributes }) =>
    Object.entries(attributes)
      .filter(([, values]) => areNumbers(values))
      .map(([name, values]) => ({
        name: `${nameOf(path)}@${name}`.replace(/^@/, ''),
        values: Float64Array.from(values as number[]),
      })),
  );
}

export function readArrays(file: Hdf5File, listing: Listing): Arrays {
  const { source } = file;
  const each = listing.entries.map((entry) => columnsOf(file, entry));
  const skipped = listing.entries
    .filter(({ metadata }, k) => each[k].length < (metadata.compound_type?.members.length ?? 1))
    .map(({ path }) => `"${nameOf(path)}" (not numbers of a type that is read)`);
  const owners = [...listing.groups, ...listing.entries].map(({ path, attributes }) => ({
    name: nameOf(path),
    attributes,
  }));
  skipped.push(...listing.others, ...unreadAttributes(owners, '@', (_owner, _key, values) => areNumbers(values)));
  const arrays = each.flat();
  const attributes = attributeColumns(listing).map((column) =>
    arrays.some(({ name }) => name === column.name) ? { ...column, name: `@${column.name}` } : column,
  );
  return { kind: 'arrays', source, columns: [...arrays, ...attributes], skipped };
}
