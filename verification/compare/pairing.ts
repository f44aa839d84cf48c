// Pairs the points or cells of two meshes that have equal keys.
import type { Column } from '../core/dataset.js';
import { hashSlots, mix } from '../fields/sites.js';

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

/** So many keys are fetched together, and are still in the cache when they are compared. */
const BATCH = 256;

function hashesOf({ values, offsets }: Keys): Int32Array {
  const hashes = new Int32Array(offsets.length - 1);
  for (let item = 0; item < hashes.length; item++) {
    let hash = 1;
    for (let k = offsets[item]; k < offsets[item + 1]; k++) hash = mix(hash, values[k]);
    hashes[item] = hash;
  }
  return hashes;
}

/**
 * For each item, the first golden item with its key, or −1. A slot is −1, or an item with more bits of its
 * hash above it. Each step has a loop of its own, in which the processor can wait for many reads at once.
 */
function lookUp(keys: Keys, golden: Keys, slots: Int32Array): Int32Array {
  const hashes = hashesOf(keys);
  const mask = slots.length - 1;
  const spare = ~mask & 0x7fffffff;
  const groups = new Int32Array(hashes.length);
  for (let item = 0; item < hashes.length; item++) groups[item] = slots[hashes[item] & mask];
  const probe = (item: number, exactly: boolean): number => {
    const hash = hashes[item];
    let slot = hash & mask;
    while (
      slots[slot] >= 0 &&
      ((slots[slot] ^ hash) & spare || (exactly && !isEqual(keys, item, golden, slots[slot] & mask)))
    )
      slot = (slot + 1) & mask;
    if (keys === golden && slots[slot] < 0) slots[slot] = item | (hash & spare);
    return slots[slot] < 0 ? -1 : slots[slot] & mask;
  };
  for (let item = 0; item < hashes.length; item++) {
    const isHit = groups[item] >= 0 && ((groups[item] ^ hashes[item]) & spare) === 0;
    groups[item] = isHit ? groups[item] & mask : probe(item, keys === golden);
  }
  if (keys === golden) return groups;
  const leading = new Int32Array(BATCH);
  for (let start = 0; start < hashes.length; start += BATCH) {
    const end = Math.min(start + BATCH, hashes.length);
    for (let item = start; item < end; item++) leading[item - start] = golden.offsets[Math.max(groups[item], 0)];
    for (let k = 0; k < end - start; k++) leading[k] = golden.values[leading[k]];
    for (let item = start; item < end; item++) {
      const isRight =
        groups[item] < 0 ||
        (leading[item - start] === keys.values[keys.offsets[item]] && isEqual(keys, item, golden, groups[item]));
      if (!isRight) groups[item] = probe(item, true);
    }
  }
  return groups;
}

/** For each item of each side, the first golden item with its key, or −1. */
export function groupsOf(golden: Keys, ...others: Keys[]): Int32Array[] {
  const slots = hashSlots(golden.offsets.length - 1);
  return [golden, ...others].map((keys) => lookUp(keys, golden, slots));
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
