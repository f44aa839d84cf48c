// The thread in which LZMA blocks are unpacked.
import { type MessagePort, workerData } from 'node:worker_threads';
import xz from 'xz-decompress';

const { port, answered } = workerData as { port: MessagePort; answered: Int32Array };

/** It throws as soon as the block outgrows its size. */
async function unpack(packed: Uint8Array<ArrayBuffer>, size: number): Promise<Uint8Array> {
  const block = new Uint8Array(size);
  const reader = new xz.XzReadableStream(new Blob([packed]).stream() as ReadableStream<Uint8Array>).getReader();
  let length = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    block.set(part.value, length);
    length += part.value.length;
  }
  return block.subarray(0, length);
}

port.on('message', async ({ packed, size }: { packed: Uint8Array<ArrayBuffer>; size: number }) => {
  port.postMessage(await unpack(packed, size).catch(() => undefined));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
