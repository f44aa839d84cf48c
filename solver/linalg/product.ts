import { Workspace } from './workspace.js';

/** Rows taken at a time, so that they stay in cache between the copy and the kernel. */
const BATCH = 128;

let shared: Workspace | undefined;

/** The product kernel subtracts, so a factor that is to be added goes in with its sign changed. */
export function storeNegated(workspace: Workspace, values: Float64Array, address: number): void {
  const copy = workspace.numbers(address, values.length);
  for (let i = 0; i < values.length; i++) copy[i] = -values[i];
}

/** A B for row-major matrices, where A has `inner` columns and many rows, and B is small. */
export function product(a: Float64Array, b: Float64Array, inner: number, into?: Float64Array): Float64Array {
  const rows = a.length / inner;
  const width = b.length / inner;
  const result = into ?? new Float64Array(rows * width);
  shared ??= new Workspace();
  const workspace = shared;
  const { kernel } = workspace;
  workspace.top = 0;
  const [negated, left, out] = [b.length, BATCH * inner, BATCH * width].map((count) => workspace.allocate(count));
  storeNegated(workspace, b, negated);
  for (let first = 0; first < rows; first += BATCH) {
    const count = Math.min(BATCH, rows - first);
    workspace.numbers(left, count * inner).set(a.subarray(first * inner, (first + count) * inner));
    kernel.clear(count * width, out);
    // Row-major A B is column-major Bᵀ Aᵀ.
    kernel.subtractProduct(width, count, inner, negated, 8 * width, left, 8 * inner, out, 8 * width);
    result.set(workspace.numbers(out, count * width), first * width);
  }
  return result;
}

/** Swaps the two indices of each consecutive block of `slow` × `fast` numbers. */
export function transposeBlocks(blocks: Float64Array, slow: number, fast: number): Float64Array {
  const swapped = new Float64Array(blocks.length);
  for (let base = 0; base < blocks.length; base += slow * fast) {
    for (let i = 0; i < slow; i++)
      for (let j = 0; j < fast; j++) swapped[base + j * slow + i] = blocks[base + i * fast + j];
  }
  return swapped;
}
