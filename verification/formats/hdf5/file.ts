// An HDF5 file. The library starts asynchronously and a damaged file can crash it, so it runs in a thread that we wait for.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Metadata } from 'h5wasm';
import type { Box } from '../../core/deferred.js';
import { InputError } from '../../core/errors.js';
import { addressLimit, memoryAdvice, memoryFailure } from '../../core/memory.js';
import { builtModule } from '../../core/package-root.js';
import { decodeNumbers, type Numbers, productOf, type ScalarType, scalarType } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { wholeBox } from '../files/slabs.js';
import type { Store } from '../files/store.js';

/** The members of a compound are `name.member`. An attribute of a type that is not read has a key and no value. */
export type Attributes = Record<string, (number | string)[] | undefined>;

export interface Entry {
  path: string;
  metadata: Metadata;
  /** By axis, the path of its dimension scale. */
  scales: (string | undefined)[];
  attributes: Attributes;
}

export interface Listing {
  entries: Entry[];
  groups: Pick<Entry, 'path' | 'attributes'>[];
  /** What is neither a dataset nor a group, in words. */
  others: string[];
}

type Task =
  | { task: 'list' }
  | { task: 'find'; path: string }
  | { task: 'read'; path: string; box: Box; itemBytes: number; chunks?: number[] };
/** With `file`, the thread opens that file first. */
export type Request = Task & { file?: { handle: Uint8Array | number; size: number } };
export interface Reply {
  result?: Listing | Entry | Uint8Array;
  failure?: string;
}

const PATIENCE_MS = 60_000;
/** A thread that the system has no room for never says so to one that is waiting. */
const PATIENCE_AT_START_MS = 8000;
const CLASSES = { integer: 0, float: 1, enumeration: 8 };

let thread: { worker: Worker; port: MessagePort; answered: Int32Array; open?: WeakRef<Hdf5File> } | undefined;

function startThread(): NonNullable<typeof thread> {
  const { port1, port2 } = new MessageChannel();
  // The first says that a request is answered, and the second that the thread runs.
  const answered = new Int32Array(new SharedArrayBuffer(8));
  const options = {
    workerData: { port: port2, answered },
    transferList: [port2],
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: 32 },
  };
  const worker = new Worker(builtModule('verification/formats/hdf5/worker.js'), options);
  worker.on('error', () => undefined).unref();
  if (addressLimit() !== undefined && Atomics.wait(answered, 1, 0, PATIENCE_AT_START_MS) === 'timed-out')
    throw new InputError(`The HDF5 library cannot start. ${memoryAdvice()}`);
  return { worker, port: port1, answered };
}

/** The signature stands at the start, or after a user block of 512, 1024, … bytes, as in MATLAB's files. */
export function isHdf5({ size, read }: Store): boolean {
  for (let at = 0; at < size; at = Math.max(512, 2 * at))
    if (read(at, 8).toString('latin1') === '\x89HDF\r\n\x1a\n') return true;
  return false;
}

export function numberType({ type, size, signed }: Metadata): ScalarType | undefined {
  if (type === CLASSES.float) return scalarType('Float', size);
  return type === CLASSES.integer || type === CLASSES.enumeration
    ? scalarType(signed ? 'Int' : 'UInt', size)
    : undefined;
}

const leavesOf = (type: Metadata): Metadata[] =>
  type.compound_type?.members.flatMap(leavesOf) ?? (type.array_type ? leavesOf(type.array_type) : [type]);

/** The library makes a compound little-endian only if all its numbers have one byte order. */
export function isOfMixedOrder(type: Metadata): boolean {
  const numbers = leavesOf(type).filter((leaf) => Object.values(CLASSES).includes(leaf.type));
  return new Set(numbers.map(({ littleEndian }) => littleEndian)).size > 1;
}

export class Hdf5File {
  /** By what the thread last knew this file. */
  private handle?: Buffer | number;

  constructor(
    private readonly store: Store,
    readonly source: string,
  ) {}

  private ask(task: Task): Reply['result'] {
    const current = (thread ??= startThread());
    const { handle: stored, size } = this.store;
    const handle = Buffer.isBuffer(stored) ? stored : stored.number();
    const isOpen = current.open?.deref() === this && handle === this.handle;
    this.handle = handle;
    Atomics.store(current.answered, 0, 0);
    current.port.postMessage(isOpen ? task : { ...task, file: { handle, size } });
    current.open = new WeakRef(this);
    Atomics.wait(current.answered, 0, 0, PATIENCE_MS);
    const reply: Reply = receiveMessageOnPort(current.port)?.message ?? { failure: 'the library did not answer' };
    if (!Buffer.isBuffer(stored)) stored.refuseChanged();
    if (reply.failure === undefined) return reply.result;
    void current.worker.terminate();
    thread = undefined;
    const advice = memoryFailure(reply.failure);
    if (advice) throw new InputError(`The HDF5 library has no memory to read ${this.source}. ${advice}`);
    // The last entry of the library's stack of errors is the cause.
    const cause = [...reply.failure.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? reply.failure;
    throw new InputError(`${this.source}: cannot be read as HDF5 (${cause.slice(0, 200)})`);
  }

  list(): Listing {
    const listing = this.ask({ task: 'list' }) as Listing;
    enforceLimit(this.source, 'columns', listing.entries.length);
    return listing;
  }

  find(path: string): Entry | undefined {
    return this.ask({ task: 'find', path }) as Entry | undefined;
  }

  /** All of a dataset, or a part. Its size is checked before anything is unpacked. */
  bytesOf({ path, metadata }: Entry, box = wholeBox(metadata.shape ?? [0])): Uint8Array {
    const { size: itemBytes, chunks } = metadata;
    const count = productOf(box.count);
    if (count * itemBytes === 0) return new Uint8Array(0);
    const held = Math.max(count, productOf(chunks ?? [])) * Math.max(itemBytes / 8, 1);
    enforceLimit(`${this.source}, ${path}`, 'values to hold at once', held);
    return this.ask({ task: 'read', path, box, itemBytes, chunks: chunks ?? undefined }) as Uint8Array;
  }

  numbersOf(entry: Entry, box?: Box): Numbers {
    const { metadata, path } = entry;
    const type = numberType(metadata);
    if (!type) throw new InputError(`${this.source}: ${path} does not hold numbers of a type that is read`);
    const bytes = this.bytesOf(entry, box);
    return decodeNumbers(bytes, type, bytes.length / metadata.size, true);
  }
}
