import { SolveError } from '../errors.js';
import type { FrontPlan, Pattern } from './symbolic.js';
import type { Workspace } from './workspace.js';

/** In a matrix whose rows and columns have unit size, a pivot this small is rounding noise. */
const TINY_PIVOT = 1e-14;

type Side = 'rows' | 'columns';

interface Front {
  size: number;
  pivots: number;
  /** Addresses of the lists of unknowns, in pivot order, and of the packed L and U. */
  rows: number;
  columns: number;
  factors: number;
}

interface Buffer {
  address: number;
  capacity: number;
}

/** A front whose Schur complement still waits for its parent. Its first `delayed` unknowns found no stable pivot. */
interface Contribution {
  front: Front;
  buffer: Buffer;
  delayed: number;
}

/** The numbers that an LU holds at least: its factors, and the fronts that are open at one time. */
export function leastStorage(root: FrontPlan): number {
  let [factors, open, peak] = [0, 0, 0];
  function visit({ children, complete, border }: FrontPlan): number {
    const ofChildren = children.reduce((sum, child) => sum + visit(child), 0);
    const own = (complete.length + border.length) ** 2;
    factors += own - border.length ** 2;
    peak = Math.max(peak, open + own);
    open += own - ofChildren;
    return own;
  }
  visit(root);
  return factors + peak;
}

/**
 * Multifrontal LU with threshold pivoting: P A Q = L U. An unknown without a stable pivot is delayed to the parent
 * front, so saddle points need no regularisation. A is the sum of the column-major cell matrices at `matrices`, and
 * should be equilibrated. The factors are allocated at the top of the workspace.
 */
export class SparseLu {
  /** Numbers in L and U, and multiplications spent on them. */
  entries = 0;
  operations = 0;
  /** Bytes in each of those numbers. */
  private bytes = 8;
  private readonly fronts: Front[] = [];
  private readonly idle: Buffer[] = [];
  private readonly work: number;
  /** Addresses: the cells' unknowns; the row and column of each unknown in the present front; room for two lists. */
  private readonly unknowns: number;
  private readonly places: Record<Side, number>;
  private readonly found: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly pattern: Pattern,
    plan: FrontPlan,
    private readonly matrices: number,
    describe: (unknown: number) => string = (unknown) => `unknown ${unknown}`,
  ) {
    this.work = workspace.allocate(pattern.size);
    this.unknowns = workspace.store(pattern.unknowns);
    this.places = { rows: workspace.allocate(pattern.size / 2), columns: workspace.allocate(pattern.size / 2) };
    this.found = workspace.allocate(Math.max(pattern.size, pattern.width));
    const { front, delayed } = this.factorise(plan);
    if (delayed > 0) {
      const stuck = workspace.indices(front.columns, front.size)[front.pivots];
      throw new SolveError(`the linear system is singular: it does not determine ${describe(stuck)}`);
    }
  }

  /** Solves A x = b, given their addresses. b is overwritten. */
  solve(b: number, x: number): void {
    const { fronts, bytes, work } = this;
    const { forward, backward } = this.workspace.kernel;
    for (const { size, pivots, factors, rows } of fronts) forward(size, pivots, bytes, factors, rows, b, work);
    for (let f = fronts.length - 1; f >= 0; f--) {
      const { size, pivots, factors, rows, columns } = fronts[f];
      backward(size, pivots, bytes, factors, rows, columns, b, x, work);
    }
  }

  /** Rounds the factors to single precision. A solve is then approximate, and reads half the memory. */
  narrow(): void {
    if (this.bytes === 4) return;
    for (const { size, pivots, factors } of this.fronts)
      this.workspace.kernel.narrow(pivots * (2 * size - pivots), factors);
    this.bytes = 4;
  }

  private factorise(plan: FrontPlan): Contribution {
    const { workspace } = this;
    const children = plan.children.map((child) => this.factorise(child));
    const complete = children.reduce((count, child) => count + child.delayed, plan.complete.length);
    const size = complete + plan.border.length;
    const rows = this.listUnknowns(plan, children, size, 'rows');
    const columns = this.listUnknowns(plan, children, size, 'columns');
    const buffer = this.borrow(size * size);
    workspace.kernel.clear(size * size, buffer.address);

    const { width } = this.pattern;
    plan.cells.forEach((cell) => {
      const unknowns = this.unknowns + 4 * cell * width;
      this.add(width, unknowns, unknowns, this.matrices + 8 * cell * width * width, width, buffer.address, size);
    });
    children.forEach(({ front: { size: stride, pivots, rows, columns }, buffer: used }) => {
      const rest = used.address + 8 * pivots * (stride + 1);
      this.add(stride - pivots, rows + 4 * pivots, columns + 4 * pivots, rest, stride, buffer.address, size);
      this.idle.push(used);
    });

    const pivots = workspace.kernel.eliminate(size, complete, buffer.address, rows, columns, TINY_PIVOT, this.work);
    const entries = pivots * (2 * size - pivots);
    const front = { size, pivots, rows, columns, factors: workspace.allocate(entries) };
    workspace.kernel.packFactors(size, pivots, buffer.address, front.factors);
    if (pivots > 0) this.fronts.push(front);
    this.entries += entries;
    this.operations += (size ** 3 - (size - pivots) ** 3) / 3;
    return { front, buffer, delayed: complete - pivots };
  }

  /** Adds a square block, whose unknowns are in two lists, into the present front. */
  private add(
    count: number,
    rows: number,
    columns: number,
    block: number,
    stride: number,
    front: number,
    size: number,
  ): void {
    const { found, places } = this;
    const { kernel } = this.workspace;
    kernel.lookUp(count, rows, places.rows, found);
    kernel.lookUp(count, columns, places.columns, found + 4 * count);
    kernel.extendAdd(count, found, found + 4 * count, block, 8 * stride, front, 8 * size);
  }

  /** Stores a front's rows or columns (its own, the delayed, then the border) and notes the place of each. */
  private listUnknowns(plan: FrontPlan, children: Contribution[], size: number, side: Side): number {
    const address = this.workspace.allocate(size / 2);
    const list = this.workspace.indices(address, size);
    list.set(plan.complete);
    let count = plan.complete.length;
    for (const { front, delayed } of children) {
      list.set(this.workspace.indices(front[side] + 4 * front.pivots, delayed), count);
      count += delayed;
    }
    list.set(plan.border, size - plan.border.length);
    this.workspace.kernel.notePlaces(size, address, this.places[side]);
    return address;
  }

  /** The smallest idle buffer that is large enough, or else a new one with some room to spare. */
  private borrow(count: number): Buffer {
    let best = -1;
    this.idle.forEach(({ capacity }, i) => {
      if (capacity >= count && (best < 0 || capacity < this.idle[best].capacity)) best = i;
    });
    if (best >= 0) return this.idle.splice(best, 1)[0];
    const capacity = Math.ceil(1.2 * count);
    return { address: this.workspace.allocate(capacity), capacity };
  }
}
