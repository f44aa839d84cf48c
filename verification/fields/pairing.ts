// Pairs the points or cells of two meshes that have equal keys.
import type { Column } from '../core/dataset.js';
import { hashSlots, mix } from './sites.js';

/** Rows of integers that identify the items of one mesh, and the fields that order equal rows. */
export interface Keys {
  values: Int32Array;
  offsets: Int32Array;
  fields: Column[];
}

export interface Unpaired {
  side: 0 | 1;
  index: number;
}

function isEqual(a: Keys, i: number, b: Keys, j: number): boolean {
  const start = a.offsets[i];
  const shift = b.offsets[j] - start;
  if (b.offsets[j + 1] - a.offsets[i + 1] !== shift) return false;
  for (let k = start; k < a.offsets[i + 1]; k++) if (a.values[k] !== b.values[k + shift]) return false;
  return true;
}

/** For each item of each side, the first golden item with its key, or −1. */
export function groupsOf(golden: Keys, ...others: Keys[]): Int32Array[] {
  const slots = hashSlots(golden.offsets.length - 1);
  const mask = slots.length - 1;
  // The bits of a slot that its item leaves free hold more of the hash, which spares most looks at a wrong key.
  const spare = ~mask & 0x7fffffff;
  return [golden, ...others].map((keys) => {
    const groups = new Int32Array(keys.offsets.length - 1);
    for (let item = 0; item < groups.length; item++) {
      let hash = 1;
      for (let k = keys.offsets[item]; k < keys.offsets[item + 1]; k++) hash = mix(hash, keys.values[k]);
      let slot = hash & mask;
      while (slots[slot] >= 0 && ((slots[slot] ^ hash) & spare || !isEqual(keys, item, golden, slots[slot] & mask)))
        slot = (slot + 1) & mask;
      if (keys === golden && slots[slot] < 0) slots[slot] = item | (hash & spare);
      groups[item] = slots[slot] < 0 ? -1 : slots[slot] & mask;
    }
    return groups;
  });
}

function byFields({ fields }: Keys, i: number, j: number): number {
  for (const { values, components = 1 } of fields)
    for (let k = 0; k < components; k++) {
      const difference = values[i * components + k] - values[j * components + k];
      if (difference) return difference;
    }
  return 0;
}

/** For each golden item its partner, of as many. Without a full pairing, it gives an item that has none. */
export function pairUp(actual: Keys, golden: Keys): Int32Array | Unpaired {
  const [theirs, mine] = groupsOf(golden, actual);
  if (mine.includes(-1)) return { side: 0, index: mine.indexOf(-1) };
  const crowded = new Uint8Array(theirs.length);
  const partners = new Int32Array(theirs.length).fill(-1);
  for (let item = 0; item < theirs.length; item++) {
    if (theirs[item] !== item) crowded[theirs[item]] = 1;
    if (partners[mine[item]] >= 0) crowded[mine[item]] = 1;
    partners[mine[item]] = item;
  }
  if (!crowded.includes(1)) return partners;
  // Items that share a key pair up in the order of their values.
  const inOrder = (keys: Keys, groups: Int32Array): number[] =>
    [...groups.keys()]
      .filter((item) => crowded[groups[item]])
      .sort((i, j) => groups[i] - groups[j] || byFields(keys, i, j));
  const [left, right] = [inOrder(actual, mine), inOrder(golden, theirs)];
  for (let rank = 0; rank < Math.max(left.length, right.length); rank++) {
    const order = (mine[left[rank]] ?? Infinity) - (theirs[right[rank]] ?? Infinity);
    if (order !== 0) return order < 0 ? { side: 0, index: left[rank] } : { side: 1, index: right[rank] };
    partners[right[rank]] = left[rank];
  }
  return partners;
}
