import { readFileSync } from 'node:fs';
import { OutOfMemory } from '../errors.js';

type Routine = (...operands: number[]) => number;

/** The exports of kernel/index.as.ts, where each is described. */
export type Kernel = Record<
  | 'addBlock'
  | 'addCellProducts'
  | 'addGathered'
  | 'addRows'
  | 'addSpread'
  | 'addSquares'
  | 'addThenDot'
  | 'addTwo'
  | 'backward'
  | 'clear'
  | 'condense'
  | 'eliminate'
  | 'extendAdd'
  | 'forward'
  | 'gather'
  | 'lookUp'
  | 'narrow'
  | 'notePlaces'
  | 'packFactors'
  | 'rowErrors'
  | 'scaleCells'
  | 'scatter'
  | 'scatterAdd'
  | 'simplexErrors'
  | 'spread'
  | 'subtractProduct'
  | 'sweep'
  | 'unweigh'
  | 'weigh',
  Routine
>;

/** Node's type declarations leave WebAssembly to the browser's. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel & { memory: Memory } };
};
interface Memory {
  buffer: SharedArrayBuffer;
  grow(pages: number): number;
}

const PAGE = 65536;
const MAX_BYTES = 2 ** 32 - PAGE;
/** Kernels may read, but never write, this far past an array. */
const OVERREAD = 16;

let compiled: object | undefined;
/** Fresh pages are slow to touch, so a twin's two workspaces wait for the next run, unless they are large. */
const released: Workspace[] = [];
const MOST_KEPT = { count: 2, bytes: 2 ** 28 };

/**
 * An instance of the SIMD kernel with a memory of its own, which the garbage collector frees with it. Arrays in it are
 * known by their byte address.
 */
export class Workspace {
  readonly kernel: Kernel;
  /** The first free address. Setting it back to an earlier value frees everything allocated since. */
  top = 0;
  private readonly memory: Memory;
  private buffer: SharedArrayBuffer;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(new URL('kernel.wasm', import.meta.url)));
    const { exports } = new WebAssembly.Instance(compiled);
    this.kernel = exports;
    this.memory = exports.memory;
    this.buffer = this.memory.buffer;
  }

  /** An empty workspace: a released one, if there is one. */
  static take(): Workspace {
    return released.pop() ?? new Workspace();
  }

  /** Its owner must not use it again. */
  release(): void {
    this.top = 0;
    if (released.length < MOST_KEPT.count && this.buffer.byteLength <= MOST_KEPT.bytes) released.push(this);
  }

  /** Fails at once if `count` more numbers would not fit. */
  expect(count: number): void {
    if (this.top + 8 * count > MAX_BYTES) throw new OutOfMemory();
  }

  /** Room for `count` numbers, with arbitrary content. */
  allocate(count: number): number {
    const address = this.top;
    this.top += 16 * Math.ceil(count / 2);
    const needed = this.top + OVERREAD;
    if (needed > this.buffer.byteLength) {
      if (needed > MAX_BYTES) throw new OutOfMemory();
      // Pages cost nothing until they are touched, while every growth prompts a garbage collection.
      const wanted = Math.min(MAX_BYTES, 4 * needed);
      this.memory.grow(Math.floor((wanted - this.buffer.byteLength) / PAGE) + (wanted < MAX_BYTES ? 1 : 0));
      this.buffer = this.memory.buffer;
    }
    return address;
  }

  /** Allocates a copy. */
  store(values: Float64Array | Int32Array): number {
    const address = this.allocate(values.byteLength / 8);
    if (values instanceof Float64Array) this.numbers(address, values.length).set(values);
    else this.indices(address, values.length).set(values);
    return address;
  }

  /** Allocates a copy, and gives a view of it, whose `byteOffset` is its address. */
  hold<Values extends Int32Array | Float32Array>(values: Values): Values {
    const { byteOffset, length } = this.singles(values.length, false);
    const view =
      values instanceof Int32Array
        ? this.indices(byteOffset, length)
        : new Float32Array(this.buffer, byteOffset, length);
    view.set(values);
    return view as Values;
  }

  singles(count: number, clears = true): Float32Array {
    const address = this.allocate(count / 2);
    const view = new Float32Array(this.buffer, address, count);
    return clears ? view.fill(0) : view;
  }

  numbers(address: number, count: number): Float64Array {
    return new Float64Array(this.buffer, address, count);
  }

  indices(address: number, count: number): Int32Array {
    return new Int32Array(this.buffer, address, count);
  }
}
