// The thread in which HDF5 runs. The library sees only the one file, in memory, so nothing in it can reach another.
import { type MessagePort, workerData } from 'node:worker_threads';
import * as h5 from 'h5wasm';
import { attributesOf } from './attributes.js';
import type { Entry, Listing, Reply, Request } from './file.js';

const { port, answered } = workerData as { port: MessagePort; answered: Int32Array };
const library = await h5.ready;
library.activate_throwing_error_handler();
let file: h5.File | undefined;

function entryOf(dataset: h5.Dataset): Entry {
  const { path, metadata } = dataset;
  if (metadata.virtual_sources?.length) throw new Error(`${path} is a virtual dataset, whose data lies in other files`);
  const scales = (metadata.shape ?? []).map((_, axis) => dataset.get_attached_scales(axis).at(0));
  return { path, metadata, scales, attributes: attributesOf(dataset) };
}

function list(root: h5.File): Listing {
  const listing: Listing = { entries: [], groups: [{ path: '/', attributes: attributesOf(root) }], others: [] };
  for (const path of root.paths()) {
    const object = root.get(path);
    if (object instanceof h5.ExternalLink) throw new Error(`${path} is a link to another file`);
    if (object instanceof h5.Dataset) listing.entries.push(entryOf(object));
    else if (object instanceof h5.Group) listing.groups.push({ path: object.path, attributes: attributesOf(object) });
    else if (object instanceof h5.Datatype)
      listing.groups.push({ path: object.path, attributes: attributesOf(object) });
    else listing.others.push(`"${path}" (a link that leads nowhere)`);
  }
  return listing;
}

/** Little-endian, whatever order the file has. */
function bytesOf({ file_id: id }: h5.File, { path, length, start, count }: Request & { task: 'read' }): Uint8Array {
  const pointer = library._malloc(length);
  try {
    const strides = count?.map(() => 1n) ?? null;
    library.get_dataset_data(
      id,
      path,
      count?.map(BigInt) ?? null,
      start?.map(BigInt) ?? null,
      strides,
      BigInt(pointer),
    );
    return library.HEAPU8.slice(pointer, pointer + length);
  } finally {
    library._free(pointer);
  }
}

function answer(request: Request): Reply['result'] {
  if (request.bytes) {
    file?.close();
    library.FS.writeFile('data.h5', request.bytes);
    file = new h5.File('data.h5', 'r');
  }
  if (!file) throw new Error('no file is open');
  if (request.task === 'read') return bytesOf(file, request);
  if (request.task === 'list') return list(file);
  const object = file.get(request.path);
  return object instanceof h5.Dataset ? entryOf(object) : undefined;
}

port.on('message', (request: Request) => {
  try {
    const result = answer(request);
    port.postMessage({ result }, result instanceof Uint8Array ? [result.buffer as ArrayBuffer] : []);
  } catch (error) {
    port.postMessage({ failure: String((error as Error).message ?? error) });
  }
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
