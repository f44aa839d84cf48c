// Says what a NetCDF file holds beside that which was read.
import { nameOf, unreadAttributes } from '../hdf5/arrays.js';
import type { Netcdf } from './variables.js';

/** How NetCDF-4 keeps its own books in HDF5. */
const BOOKKEEPING = /^_(?:Netcdf4\w+|NCProperties|nc3_strict)$/;

/** `isRead` is asked of each attribute, whose owner is a variable, a group, or '' for the file. */
export function unreadOf(
  { groups, variables, others }: Netcdf,
  isRead: (owner: string, key: string) => boolean,
): string[] {
  const owners = [...groups.map(({ path, attributes }) => ({ name: nameOf(path), attributes })), ...variables];
  return [...others, ...unreadAttributes(owners, ':', (owner, key) => BOOKKEEPING.test(key) || isRead(owner, key))];
}
