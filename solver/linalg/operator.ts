import type { CellMatrices, Layout, Term } from './layout.js';
import { storeNegated } from './product.js';
import { concatenate } from './vector.js';
import type { Workspace } from './workspace.js';

/** Cells taken at a time, so that their vectors, and matrices that several terms share, stay in cache. */
const BATCH = 2048;

/** Evaluated cell matrices, and the rows and columns of a local vector that they connect. */
interface Block {
  address: number;
  row: number;
  rows: number;
  column: number;
  columns: number;
}

/**
 * A sum of terms, applied cell by cell and never assembled. With P the map from free unknowns to all, it acts on free
 * vectors as Pᵀ A P. Every vector here is an address in the workspace.
 */
export class CellOperator {
  /** The operator holds nothing in the workspace from this address on. */
  end: number;
  private blocks: (Block & Pick<Term, 'parts'>)[] = [];
  /** The blocks of P and of Pᵀ, negated, since the product kernel subtracts. */
  private readonly prolongation: Block[];
  private readonly restriction: Block[];
  private readonly index: Record<'full' | 'owned' | 'free' | 'independent' | 'kept', number>;
  /** The local vectors of all cells, before and after the product. */
  private readonly input: number;
  private readonly output: number;
  private readonly locals: number;
  private storage = { address: 0, count: 0 };

  constructor(
    private readonly workspace: Workspace,
    private readonly layout: Layout,
  ) {
    const { cells, width, fields, localStarts, prolongations, full, owned, independent, free, kept } = layout;
    this.locals = cells * width;
    this.input = workspace.allocate(this.locals);
    this.output = workspace.allocate(this.locals);
    this.index = {
      full: workspace.store(full),
      owned: workspace.store(owned),
      free: workspace.store(free),
      independent: workspace.store(independent),
      kept: workspace.store(kept),
    };
    const evaluated = (shape: Omit<Block, 'address'>, part: CellMatrices): Block => {
      const block = { ...shape, address: workspace.allocate(cells * shape.rows * shape.columns) };
      this.evaluate(block, [{ ...part, scale: -(part.scale ?? 1) }]);
      return block;
    };
    this.prolongation = prolongations.map(({ row, column, forward }) => {
      const rows = fields[row].dependent ?? 0;
      const columns = fields[column].perCell - (fields[column].dependent ?? 0);
      return evaluated({ row: localStarts[row + 1] - rows, rows, column: localStarts[column], columns }, forward);
    });
    this.restriction = this.prolongation.map(({ row, rows, column, columns }, i) =>
      evaluated({ row: column, rows: columns, column: row, columns: rows }, prolongations[i].transposed),
    );
    this.end = workspace.top;
  }

  /** Makes the operator the sum of these terms. Terms that share their `parts`, here or with the last sum, share their matrices. */
  set(terms: readonly Term[]): void {
    const { cells, fields, localStarts } = this.layout;
    const offsets = new Map<Term['parts'], number>();
    let count = 0;
    for (const { row, column, parts } of terms) {
      if (offsets.has(parts)) continue;
      offsets.set(parts, count);
      count += cells * fields[row].perCell * fields[column].perCell;
    }
    if (count > this.storage.count) {
      this.storage = { address: this.workspace.allocate(count), count };
      this.end = this.workspace.top;
    }
    const evaluated = [...this.blocks];
    this.blocks = terms.map(({ row, column, parts }) => {
      const address = this.storage.address + 8 * (offsets.get(parts) ?? 0);
      const [rows, columns] = [fields[row].perCell, fields[column].perCell];
      const block = { address, row: localStarts[row], rows, column: localStarts[column], columns, parts };
      if (!evaluated.some((old) => old.parts === parts && old.address === address)) this.evaluate(block, parts);
      evaluated.push(block);
      return block;
    });
  }

  /** The sum of the absolute entries of one term, over a few cells. */
  sample(term: number): number {
    const { address, rows, columns } = this.blocks[term];
    const { cells } = this.layout;
    let sum = 0;
    for (let cell = 0; cell < cells; cell += Math.ceil(cells / 11)) {
      const matrix = this.workspace.numbers(address + 8 * cell * rows * columns, rows * columns);
      for (let i = 0; i < matrix.length; i++) sum += Math.abs(matrix[i]);
    }
    return sum;
  }

  /** The column-major matrices of one term, cell after cell. */
  matricesOf(term: number): Float64Array {
    const { address, rows, columns } = this.blocks[term];
    return this.workspace.numbers(address, this.layout.cells * rows * columns);
  }

  /** For each free row or column, the sum of the squares of its entries in all cells, each times the other side's weight. */
  squares(side: 'rows' | 'columns', weights: Float64Array): Float64Array {
    const { cells, width, free } = this.layout;
    const sums = new Float64Array(weights.length);
    this.blocks.forEach(({ row, rows, column, columns }, term) => {
      const matrices = this.matricesOf(term);
      const [own, count, step, other, others, stride] =
        side === 'rows' ? [row, rows, 1, column, columns, rows] : [column, columns, rows, row, rows, 1];
      const local = new Float64Array(others);
      for (let cell = 0; cell < cells; cell++) {
        for (let j = 0; j < others; j++)
          local[j] = free[cell * width + other + j] < 0 ? 0 : weights[free[cell * width + other + j]];
        for (let i = 0; i < count; i++) {
          let sum = 0;
          for (let j = 0, at = cell * rows * columns + i * step; j < others; j++, at += stride)
            sum += matrices[at] * local[j] * (matrices[at] * local[j]);
          if (free[cell * width + own + i] >= 0) sums[free[cell * width + own + i]] += sum;
        }
      }
    });
    return sums;
  }

  /** y = A x on full vectors. */
  multiply(x: number, y: number): void {
    const { kernel } = this.workspace;
    kernel.gather(this.locals, this.index.full, x, this.input);
    kernel.clear(this.locals, this.output);
    this.addProducts(this.blocks, 1, this.input, this.output);
    kernel.clear(this.layout.size, y);
    kernel.scatterAdd(this.locals, this.index.full, this.output, y);
  }

  /** y = Pᵀ A P z on free vectors. */
  multiplyFree(z: number, y: number): void {
    this.prolong(this.index.free, z);
    this.workspace.kernel.clear(this.locals, this.output);
    this.addProducts(this.blocks, 1, this.input, this.output);
    this.restrict(y);
  }

  /** Fills in the dependent values of the full vector x, and puts Pᵀ(load − A x) in the free vector r. */
  residual(load: number, x: number, r: number): void {
    const { kernel } = this.workspace;
    this.prolong(this.index.independent, x);
    kernel.scatter(this.locals, this.index.owned, this.input, x);
    kernel.gather(this.locals, this.index.owned, load, this.output);
    this.addProducts(this.blocks, -1, this.input, this.output);
    this.restrict(r);
  }

  /** Writes each cell's share of Pᵀ A P, as `layout.pattern` describes it. */
  condense(matrices: number): void {
    const { workspace, blocks, prolongation, restriction, index } = this;
    const { cells, width, pattern } = this.layout;
    const mark = workspace.top;
    const entries = [...blocks, ...prolongation, ...restriction].flatMap((b) => [
      b.address,
      b.row,
      b.rows,
      b.column,
      b.columns,
    ]);
    const table = workspace.store(new Int32Array(entries));
    const sum = workspace.allocate(width * width);
    workspace.kernel.condense(
      cells,
      width,
      table,
      blocks.length,
      prolongation.length,
      index.kept,
      pattern.width,
      sum,
      matrices,
    );
    workspace.top = mark;
  }

  private prolong(index: number, vector: number): void {
    this.workspace.kernel.gather(this.locals, index, vector, this.input);
    this.addProducts(this.prolongation, -1, this.input, this.input);
  }

  private restrict(free: number): void {
    this.addProducts(this.restriction, -1, this.output, this.output);
    this.workspace.kernel.clear(this.layout.pattern.size, free);
    this.workspace.kernel.scatterAdd(this.locals, this.index.free, this.output, free);
  }

  private addProducts(blocks: Block[], scale: number, from: number, to: number): void {
    const { cells, width } = this.layout;
    const stride = 8 * width;
    for (let first = 0; first < cells; first += BATCH) {
      const count = Math.min(BATCH, cells - first);
      for (const { address, row, rows, column, columns } of blocks) {
        const matrices = address + 8 * first * rows * columns;
        const [x, y] = [from + first * stride + 8 * column, to + first * stride + 8 * row];
        this.workspace.kernel.addCellProducts(count, rows, columns, scale, matrices, x, y, stride);
      }
    }
  }

  /** (Tensors side by side) × (coefficients, one column for each cell). */
  private evaluate({ address, rows, columns }: Block, parts: Term['parts']): void {
    const { workspace } = this;
    const { kernel } = workspace;
    const { cells } = this.layout;
    const entries = rows * columns;
    const depths = parts.map(({ tensor }) => tensor.length / entries);
    const depth = depths.reduce((sum, own) => sum + own, 0);
    const mark = workspace.top;
    const [tensors, weights, copy] = [entries, BATCH, BATCH].map((count) => workspace.allocate(count * depth));
    storeNegated(workspace, concatenate(parts.map(({ tensor }) => tensor)), tensors);
    for (let first = 0; first < cells; first += BATCH) {
      const count = Math.min(BATCH, cells - first);
      kernel.clear(depth * count, weights);
      let k = 0;
      parts.forEach(({ coefficients, scale = 1 }, part) => {
        const own = depths[part];
        workspace.numbers(copy, own * count).set(coefficients.subarray(own * first, own * (first + count)));
        kernel.addBlock(own, count, scale, copy, 8 * own, weights + 8 * k, 8 * depth);
        k += own;
      });
      const matrices = address + 8 * first * entries;
      kernel.clear(entries * count, matrices);
      kernel.subtractProduct(entries, count, depth, tensors, 8 * entries, weights, 8 * depth, matrices, 8 * entries);
    }
    workspace.top = mark;
  }
}
