// The attributes of an HDF5 object as lists of numbers or of texts. This runs in the library's thread.
import type { Attribute, Metadata } from 'h5wasm';
import { type Attributes, isOfMixedOrder } from './file.js';

const CLASSES = { integer: 0, float: 1, text: 3, enumeration: 8 };

/** How HDF5 ties a dataset to its dimension scales, which `Entry.scales` gives. */
const SCALE_LINKS = ['DIMENSION_LIST', 'REFERENCE_LIST'];

function isRead({ type, size, compound_type: compound, array_type: item }: Metadata): boolean {
  if (compound) return compound.members.every(isRead);
  if (item) return !item.compound_type && isRead(item);
  if (type === CLASSES.float) return size === 4 || size === 8;
  return (
    type === CLASSES.text || ([CLASSES.integer, CLASSES.enumeration].includes(type) && [1, 2, 4, 8].includes(size))
  );
}

/** The library gives a compound as a list of members, within a list of records unless it is a scalar. */
function flattened(name: string, metadata: Metadata, values: unknown[]): [string, Attributes[string]][] {
  const members = metadata.compound_type?.members;
  if (!members)
    return [[name, values.flat(Infinity).map((value) => (typeof value === 'string' ? value : Number(value)))]];
  const records = (metadata.shape?.length ? values.flat() : values) as unknown[][];
  return members.flatMap((member, k) =>
    flattened(
      `${name}.${member.name}`,
      member,
      records.map((record) => record[k]),
    ),
  );
}

export function attributesOf({ attrs }: { attrs: Record<string, Attribute> }): Attributes {
  const names = Object.keys(attrs).filter((name) => !SCALE_LINKS.includes(name));
  return Object.fromEntries(
    names.flatMap((name) => {
      const attribute = attrs[name];
      const { metadata } = attribute;
      if (!metadata.shape) return [[name, []]];
      return isRead(metadata) && !isOfMixedOrder(metadata)
        ? flattened(name, metadata, [attribute.json_value])
        : [[name, undefined]];
    }),
  );
}
