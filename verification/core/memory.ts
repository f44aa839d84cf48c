// Memory that the system refuses. That is no bug and no fault of a file, so it gets a message with a way round.
import { readFileSync } from 'node:fs';

const SPARING = '--disable-wasm-trap-handler';
const REFUSED = /allocation failed|WebAssembly.*(?:out of memory|(?:not |unable to )(?:allocate|grow))/i;

/** The limit of `ulimit -v` in GiB, where the system tells. */
export function addressLimit(): number | undefined {
  try {
    const [, bytes] = /^Max address space\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1')) ?? [];
    return bytes ? Number(bytes) / 2 ** 30 : undefined;
  } catch {
    return undefined;
  }
}

export function memoryAdvice(): string {
  const limit = addressLimit();
  if (limit === undefined) return 'The system refused more memory. Use a smaller case, or a machine with more.';
  const isSparing = [...process.execArgv, process.env.NODE_OPTIONS].join().includes(SPARING);
  const limited = `Virtual memory is limited to ${limit.toFixed(1)} GiB (ulimit -v)`;
  if (isSparing) return `${limited}, which is too little. Raise the limit, or lift it with "ulimit -v unlimited".`;
  return (
    `${limited}, and Node reserves 10 GiB of addresses for each piece of WebAssembly, though it uses little. ` +
    `Lift the limit with "ulimit -v unlimited", or set NODE_OPTIONS=${SPARING}, with which 8 GiB will do for most work.`
  );
}

/** What to say of an error, if it is one of memory. */
export const memoryFailure = (message: string): string | undefined =>
  REFUSED.test(message) ? memoryAdvice() : undefined;
