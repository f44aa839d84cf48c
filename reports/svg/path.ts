export type Point = [x: number, y: number];

/** Douglas–Peucker: the fewest points that keep the line within `tolerance` of the original. */
export function simplify(points: Point[], tolerance: number): Point[] {
  const keep = new Uint8Array(points.length);
  keep[0] = keep[points.length - 1] = 1;
  const spans = [[0, points.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    if (last - first < 2) continue;
    const [x0, y0] = points[first];
    const [dx, dy] = [points[last][0] - x0, points[last][1] - y0];
    const lengthSquared = dx * dx + dy * dy || 1;
    let farthest = -1;
    let worst = tolerance ** 2;
    for (let k = first + 1; k < last; k++) {
      const x = points[k][0] - x0;
      const y = points[k][1] - y0;
      const along = Math.max(0, Math.min(1, (x * dx + y * dy) / lengthSquared));
      const distanceSquared = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (distanceSquared > worst) {
        farthest = k;
        worst = distanceSquared;
      }
    }
    if (farthest < 0) continue;
    keep[farthest] = 1;
    spans.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, k) => keep[k]);
}

/** Of neighbours in one column of the given width, keeps the first, the last and both extremes: no spike is lost. */
export function thin(points: Point[], columnWidth: number): Point[] {
  const kept: Point[] = [];
  for (let first = 0, last = 0; first < points.length; first = ++last) {
    let [low, high] = [first, first];
    while (last + 1 < points.length && Math.abs(points[last + 1][0] - points[first][0]) < columnWidth) {
      last++;
      if (points[last][1] < points[low][1]) low = last;
      if (points[last][1] > points[high][1]) high = last;
    }
    for (const k of new Set([first, Math.min(low, high), Math.max(low, high), last])) kept.push(points[k]);
  }
  return kept;
}

/** Path data in relative steps, rounded to 1/`perUnit`. Positions are rounded first, so no error accumulates. */
export function pathData(points: Point[], perUnit = 1): string {
  const grid = points.map(([x, y]) => [Math.round(x * perUnit), Math.round(y * perUnit)]);
  const steps = grid.slice(1).map(([x, y], k) => `${(x - grid[k][0]) / perUnit} ${(y - grid[k][1]) / perUnit}`);
  // A step of no length makes a lone point show as a dot.
  const moves = steps.filter((step) => step !== '0 0').join(' ') || '0 0';
  return `M${grid[0][0] / perUnit} ${grid[0][1] / perUnit}l${moves}`.replaceAll(' -', '-');
}

/** The unbroken stretches of a line whose missing points are `undefined`. */
export function stretches(points: (Point | undefined)[]): Point[][] {
  const found: Point[][] = [[]];
  for (const point of points) {
    if (point) found[found.length - 1].push(point);
    else found.push([]);
  }
  return found.filter((stretch) => stretch.length > 0);
}
