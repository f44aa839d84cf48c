// VTK's LZMA blocks are xz streams. The library is asynchronous, so it runs in a thread that we wait for.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { builtModule } from '../../core/package-root.js';

const PATIENCE_MS = 60_000;

let thread: { worker: Worker; port: MessagePort; answered: Int32Array } | undefined;

function startThread(): NonNullable<typeof thread> {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const options = { workerData: { port: port2, answered }, transferList: [port2], execArgv: [] };
  const worker = new Worker(builtModule('verification/formats/vtk/lzma-worker.js'), options);
  worker.on('error', () => undefined).unref();
  return { worker, port: port1, answered };
}

export function unpackLzma(packed: Buffer, size: number): Buffer | undefined {
  const { worker, port, answered } = (thread ??= startThread());
  Atomics.store(answered, 0, 0);
  // A view would take the whole file along.
  port.postMessage({ packed: new Uint8Array(packed), size });
  Atomics.wait(answered, 0, 0, PATIENCE_MS);
  const block: Uint8Array | undefined = receiveMessageOnPort(port)?.message;
  if (block) return Buffer.from(block.buffer, 0, block.length);
  // The library may hold its lock after a broken block.
  void worker.terminate();
  thread = undefined;
  return undefined;
}
