// Finds the points that lie at one place, by hashing their rounded positions.

export interface Box {
  low: number[];
  high: number[];
}

export function boxOf(points: Float64Array): Box {
  const box = { low: [Infinity, Infinity, Infinity], high: [-Infinity, -Infinity, -Infinity] };
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < points.length; at += 3) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    box.low[axis] = low;
    box.high[axis] = high;
  }
  return box;
}

export const sizeOfBox = ({ low, high }: Box): number => Math.max(0, ...high.map((end, axis) => end - low[axis]));

/** One round of MurmurHash3's finaliser. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x85ebca6b);
  return Math.imul(product ^ (product >>> 15), 0xc2b2ae35) ^ (product >>> 13);
}

/** Slots for open addressing, at most half of which will be filled. −1 is empty. */
export const hashSlots = (count: number): Int32Array =>
  new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);

const MAX_PROBES = 64;

/** Quick, and never joins points that are apart. It may miss two that differ by round-off and are rounded apart. */
export class SiteTable {
  /** For each point, the first point at its place. */
  readonly sites: Int32Array;
  private readonly slots: Int32Array;
  private readonly low: number[];
  private readonly scale: number;

  constructor(
    private readonly points: Float64Array,
    private readonly radius: number,
  ) {
    const box = boxOf(points);
    this.low = box.low;
    this.scale = 2 ** 22 / (sizeOfBox(box) || 1);
    this.slots = hashSlots(points.length / 3);
    this.sites = new Int32Array(points.length / 3);
    for (let point = 0; point < this.sites.length; point++) this.sites[point] = this.find(points, point, true);
  }

  /** The site of a point of `from`, or −1. */
  find(from: Float64Array, point: number, add = false): number {
    const { points, slots, low, scale, radius } = this;
    const x = from[3 * point];
    const y = from[3 * point + 1];
    const z = from[3 * point + 2];
    // The shift keeps the points of a lattice away from where the rounding jumps.
    const hash = mix(
      mix(mix(1, (x - low[0]) * scale + 0.382), (y - low[1]) * scale + 0.382),
      (z - low[2]) * scale + 0.382,
    );
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (slots.length - 1);
      const site = slots[slot];
      if (site < 0) {
        if (add) slots[slot] = point;
        break;
      }
      const at = 3 * site;
      if (
        Math.abs(points[at] - x) <= radius &&
        Math.abs(points[at + 1] - y) <= radius &&
        Math.abs(points[at + 2] - z) <= radius
      )
        return site;
    }
    return add ? point : -1;
  }
}
