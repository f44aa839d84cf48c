/** A k-d tree over some points in 3D, kept as one permutation. Distances are the largest along any axis. */
export class PointTree {
  private readonly axes: Uint8Array;

  /** It takes over `order`, the numbers of the points to hold. */
  constructor(
    private readonly points: Float64Array,
    readonly order: Int32Array,
  ) {
    this.axes = new Uint8Array(order.length);
    this.build(0, order.length);
  }

  /** Calls `visit` on each point within `radius` of point `index` of `from`. It returns the radius to go on with. */
  search(from: Float64Array, index: number, radius: number, visit: (point: number, distance: number) => number): void {
    const { points, order, axes } = this;
    const [x, y, z] = [from[3 * index], from[3 * index + 1], from[3 * index + 2]];
    const descend = (start: number, end: number): void => {
      if (start >= end) return;
      const middle = (start + end) >> 1;
      const at = 3 * order[middle];
      const distance = Math.max(Math.abs(points[at] - x), Math.abs(points[at + 1] - y), Math.abs(points[at + 2] - z));
      if (distance <= radius) radius = visit(order[middle], distance);
      const side = from[3 * index + axes[middle]] - points[at + axes[middle]];
      descend(side < 0 ? start : middle + 1, side < 0 ? middle : end);
      if (Math.abs(side) <= radius) descend(side < 0 ? middle + 1 : start, side < 0 ? end : middle);
    };
    descend(0, order.length);
  }

  private build(start: number, end: number): void {
    if (end - start < 2) return;
    const middle = (start + end) >> 1;
    this.axes[middle] = this.widestAxis(start, end);
    this.select(start, end - 1, middle, this.axes[middle]);
    this.build(start, middle);
    this.build(middle + 1, end);
  }

  private widestAxis(start: number, end: number): number {
    let [widest, width] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let k = start; k < end; k++) {
        const value = this.points[3 * this.order[k] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low > width) [widest, width] = [axis, high - low];
    }
    return widest;
  }

  /** Hoare's selection: puts the point of rank `rank` in its place, with none larger before it or smaller after it. */
  private select(left: number, right: number, rank: number, axis: number): void {
    const { points, order } = this;
    while (left < right) {
      // Pivots a golden section along the range: the rows of a structured mesh would defeat the middle one.
      const pivot = points[3 * order[left + Math.floor(0.618 * (right - left))] + axis];
      let [i, j] = [left, right];
      while (i <= j) {
        while (points[3 * order[i] + axis] < pivot) i++;
        while (points[3 * order[j] + axis] > pivot) j--;
        if (i > j) break;
        const swapped = order[i];
        order[i++] = order[j];
        order[j--] = swapped;
      }
      if (j < rank) left = i;
      if (rank < i) right = j;
    }
  }
}
