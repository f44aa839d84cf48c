// Recognises NetCDF, and Exodus II, which is a convention for it.
import type { Dataset } from '../../core/dataset.js';
import type { Reader } from '../files/reader.js';
import { Hdf5File, isHdf5 } from '../hdf5/file.js';
import { readArrays } from '../hdf5/arrays.js';
import { netcdfArrays } from './arrays.js';
import { isExodus, readExodus } from './exodus.js';
import { classicNetcdf, isNetcdf4, type Netcdf, netcdf4 } from './variables.js';

const datasetOf = (file: Netcdf): Dataset => (isExodus(file) ? readExodus(file) : netcdfArrays(file));

export const netcdfReaders: Reader[] = [
  {
    name: 'classic NetCDF',
    takes: 'parts',
    recognises: ({ head }) => head.startsWith('CDF') && [1, 2, 5].includes(head.charCodeAt(3)),
    read: ({ store, source }) => datasetOf(classicNetcdf(store, source)),
  },
  {
    name: 'NetCDF-4 or plain HDF5',
    takes: 'parts',
    recognises: ({ store }) => isHdf5(store),
    read({ store, source }) {
      const file = new Hdf5File(store, source);
      const listing = file.list();
      return isNetcdf4(listing) ? datasetOf(netcdf4(file, listing)) : readArrays(file, listing);
    },
  },
];
