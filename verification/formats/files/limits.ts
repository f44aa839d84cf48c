// The limits of the readers of results. docs/formats.md states them.
import { InputError } from '../../core/errors.js';

const LIMITS = {
  lines: 5_000_000,
  tables: 1000,
  columns: 20_000,
  values: 40_000_000,
  'values to hold at once': 200_000_000,
  'characters in a line': 1_000_000,
  'levels of nesting': 64,
  'XML elements': 100_000,
  pieces: 20_000,
  times: 100_000,
};

type Limited = keyof typeof LIMITS;

const IN_PARTS = 'HDF5, NetCDF, Exodus, XDMF and NumPy files may be larger, since they are read in parts';
const WAYS_ROUND: Partial<Record<Limited, string>> = {
  values: IN_PARTS,
  'values to hold at once':
    '"field" reads one variable at one time, and "compare" passes over what --ignore names. Or write a coarser sample, or fewer times to a file',
};

export function enforceLimit(source: string, what: Limited, count: number): void {
  if (count <= LIMITS[what]) return;
  const advice = WAYS_ROUND[what] ? `. ${WAYS_ROUND[what]}` : '';
  throw new InputError(
    `${source}: has more than ${LIMITS[what].toLocaleString('en-US')} ${what}, which is the limit${advice}`,
  );
}

/** What to add to the refusal of a file that is too large to be read whole. */
export const LARGE_FILE_ADVICE = `${IN_PARTS}, and a VTK result may be written in pieces`;
