// NetCDF's variables as arrays, unpacked as the CF conventions say.
import { type Arrays, type Column, UNWRITTEN } from '../../core/dataset.js';
import { total } from '../../core/sums.js';
import { productOf, type ScalarType, sizeOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import type { Attributes } from '../hdf5/file.js';
import type { Netcdf, Variable } from './variables.js';

/** What the library leaves where nothing was written. Bytes have none. */
const DEFAULT_FILLS: Partial<Record<ScalarType, number>> = {
  Int16: -32767,
  UInt16: 65535,
  Int32: -2147483647,
  UInt32: 4294967295,
  Float32: 9.969209968386869e36,
  Float64: 9.969209968386869e36,
};
const APPLIED = /^_|^(?:missing_value|scale_factor|add_offset)$/;

const numbersIn = (attributes: Attributes, name: string): number[] =>
  (attributes[name] ?? []).filter((value) => typeof value === 'number');

/** NaN is never taken for missing, even as the fill value: it is also what a run that blew up writes. */
function unpacked({ name, axes, attributes, read }: Variable, type: ScalarType): Column {
  const stored = read();
  const [fill] = numbersIn(attributes, '_FillValue');
  const declared = [fill ?? [], numbersIn(attributes, 'missing_value')].flat();
  const marks = [...declared, fill ?? DEFAULT_FILLS[type] ?? NaN].map((mark) =>
    stored.single ? Math.fround(mark) : mark,
  );
  const [scale = 1] = numbersIn(attributes, 'scale_factor');
  const [offset = 0] = numbersIn(attributes, 'add_offset');
  const wrap = attributes._Unsigned?.[0] === 'true' && type.startsWith('Int') ? 2 ** (8 * sizeOf(type)) : 0;
  const [unit] = attributes.units ?? [];
  const column: Column = { name, axes, ...stored, ...(typeof unit === 'string' && { unit }) };
  if (scale !== 1 || offset !== 0) column.integers = undefined;
  if (declared.includes(NaN)) column.fillsWithNan = true;
  column.values = stored.values.map((value, index) => {
    if (Number.isNaN(value) || !marks.includes(value)) return (value < 0 ? value + wrap : value) * scale + offset;
    (column.missing ??= new Uint8Array(stored.values.length))[index] =
      marks.indexOf(value) < declared.length ? 1 : UNWRITTEN;
    return NaN;
  });
  return column;
}

function unreadAttributes(owner: string, attributes: Attributes): string[] {
  const names = Object.keys(attributes).filter((name) => !APPLIED.test(name) && numbersIn(attributes, name).length > 0);
  return names.map((name) => `the attribute ${owner}:${name}`);
}

export function netcdfArrays({ source, variables, groups: [{ attributes }] }: Netcdf): Arrays {
  const sizes = variables.map(({ axes }) => productOf(axes.map(({ size }) => size)));
  enforceLimit(source, 'values', total(sizes));
  const skipped = [
    ...variables.filter(({ type }) => !type).map(({ name }) => `"${name}" (not numbers of a type that is read)`),
    ...[{ name: '', attributes }, ...variables].flatMap((owner) => unreadAttributes(owner.name, owner.attributes)),
  ];
  return {
    kind: 'arrays',
    source,
    skipped,
    columns: variables.flatMap((variable) => (variable.type ? unpacked(variable, variable.type) : [])),
  };
}
