// The thread in which HDF5 runs. The library sees only the one file, so nothing in it can reach another.
import { readSync } from 'node:fs';
import { type MessagePort, workerData } from 'node:worker_threads';
import type { Dataset, File, Reference } from 'h5wasm';
import { attributesOf } from './attributes.js';
import type { Entry, Listing, Reply, Request } from './file.js';

const { port, answered } = workerData as { port: MessagePort; answered: Int32Array };
Atomics.store(answered, 1, 1);
Atomics.notify(answered, 1);

function reply(message: Reply): void {
  const { result } = message;
  port.postMessage(message, result instanceof Uint8Array ? [result.buffer as ArrayBuffer] : []);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

const fail = (error: unknown): void => reply({ failure: String((error as Error).message ?? error) });

// If the library cannot start, the thread that waits must hear of it. What the library prints then says no more.
console.error = console.warn = (): void => undefined;
process.on('uncaughtException', (error) => port.once('message', () => fail(error)));
const h5 = await import('h5wasm');
const library = await h5.ready;
library.activate_throwing_error_handler();

/** The library's memory never shrinks, so an array passes through it in slabs of about this size. */
const SLAB_BYTES = 2 ** 23;
const NAME = 'data.h5';
/** Filters with higher numbers are plug-ins. */
const LAST_OWN_FILTER = 255;

let file: File | undefined;
/** The library searches the whole file for the path of a reference, so each is sought once. */
const scalePaths = new Map<string, string | undefined>();

/** What we use of a file in the library's own file system. */
interface FileNode {
  usedBytes: number;
  stream_ops: object;
}

function open({ handle, size }: NonNullable<Request['file']>): File {
  file?.close();
  scalePaths.clear();
  library.FS.writeFile(NAME, new Uint8Array(0));
  const node = library.FS.lookupPath(NAME, {}).node as unknown as FileNode;
  const read = (_: unknown, heap: Int8Array, at: number, wanted: number, position: number): number => {
    const length = Math.max(Math.min(wanted, size - position), 0);
    if (typeof handle === 'number') return readSync(handle, heap, at, length, position);
    heap.set(new Int8Array(handle.buffer, handle.byteOffset + Math.min(position, size), length), at);
    return length;
  };
  node.usedBytes = size;
  node.stream_ops = { ...node.stream_ops, read };
  try {
    return new h5.File(NAME, 'r');
  } finally {
    library.FS.unlink(NAME);
  }
}

function scalesOf(dataset: Dataset): Entry['scales'] {
  const shape = dataset.metadata.shape ?? [];
  const list = dataset.attrs.DIMENSION_LIST;
  const references = list?.metadata.vlen_type?.ref_type === 'object' ? (list.value as unknown as Reference[][]) : [];
  return shape.map((_, axis) => {
    const key = references[axis]?.[0]?.ref_data.join();
    if (key === undefined) return undefined;
    if (!scalePaths.has(key)) scalePaths.set(key, dataset.get_attached_scales(axis).at(0));
    return scalePaths.get(key);
  });
}

function entryOf(dataset: Dataset): Entry {
  const { path, metadata } = dataset;
  if (metadata.virtual_sources?.length) throw new Error(`${path} is a virtual dataset, whose data lies in other files`);
  return { path, metadata, scales: scalesOf(dataset), attributes: attributesOf(dataset) };
}

function list(root: File): Listing {
  const listing: Listing = { entries: [], groups: [{ path: '/', attributes: attributesOf(root) }], others: [] };
  const paths = new Set(root.paths());
  for (const path of paths) {
    const object = root.get(path);
    // The library enters each group once, and follows no soft link.
    if (object instanceof h5.Group && object.keys().some((key) => !paths.has(`${path}/${key}`)))
      listing.others.push(`"${path}" (a link to a group, which is read under its other name)`);
    if (object instanceof h5.ExternalLink) throw new Error(`${path} is a link to another file`);
    if (object instanceof h5.Dataset) listing.entries.push(entryOf(object));
    else if (object instanceof h5.Group) listing.groups.push({ path: object.path, attributes: attributesOf(object) });
    else if (object instanceof h5.Datatype)
      listing.groups.push({ path: object.path, attributes: attributesOf(object) });
    else listing.others.push(`"${path}" (a link that leads nowhere)`);
  }
  for (const { path, metadata } of listing.entries)
    if (metadata.enum_type && Object.keys(metadata.enum_type.members).join() !== 'FALSE,TRUE')
      listing.others.push(`the names of the values of "${path.slice(1)}"`);
  return listing;
}

/** Little-endian, whatever order the file has. Slabs end where chunks do, so that none is unpacked twice. */
function bytesOf({ file_id: id }: File, { path, box, itemBytes, chunks }: Request & { task: 'read' }): Uint8Array {
  const bytes = new Uint8Array(box.count.reduce((length, size) => length * size, itemBytes));
  const axis = Math.max(
    box.count.findIndex((size) => size > 1),
    0,
  );
  const [first = 0, planes = 1, chunk = 1] = [box.start[axis], box.count[axis], chunks?.[axis]];
  const planeBytes = bytes.length / planes;
  const step = chunk * Math.ceil(SLAB_BYTES / (chunk * planeBytes));
  const along = (all: readonly number[], own: number): bigint[] | null =>
    all.length > 0 ? all.with(axis, own).map(BigInt) : null;
  const strides = along(
    box.count.map(() => 1),
    1,
  );
  const pointer = library._malloc(Math.min(step, planes) * planeBytes) >>> 0;
  if (pointer === 0) throw new Error('allocation failed');
  try {
    for (let done = 0; done < planes;) {
      const count = Math.min(step - ((first + done) % chunk), planes - done);
      const start = along(box.start, first + done);
      library.get_dataset_data(id, path, along(box.count, count), start, strides, BigInt(pointer));
      bytes.set(library.HEAPU8.subarray(pointer, pointer + count * planeBytes), done * planeBytes);
      done += count;
    }
    return bytes;
  } catch (error) {
    const filter = library.get_dataset_filters(id, path).find((each) => each.id > LAST_OWN_FILTER);
    if (!filter) throw error;
    const name = filter.name.split(/[:;]/)[0] || filter.id;
    throw new Error(`${path} needs the plug-in filter ${name}; write it with gzip, or use h5repack -f GZIP=1`, {
      cause: error,
    });
  } finally {
    library._free(pointer);
  }
}

function answer(request: Request): Reply['result'] {
  if (request.file) file = open(request.file);
  if (!file) throw new Error('no file is open');
  if (request.task === 'read') return bytesOf(file, request);
  if (request.task === 'list') return list(file);
  const object = file.get(request.path);
  return object instanceof h5.Dataset ? entryOf(object) : undefined;
}

port.on('message', (request: Request) => {
  try {
    reply({ result: answer(request) });
  } catch (error) {
    fail(error);
  }
});
