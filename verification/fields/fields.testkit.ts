import { fileURLToPath } from 'node:url';
import { readDataset } from '../formats/read.js';
import { measureDataset } from './errors.js';
import { parseExact } from './exact.js';

/** fixtures/make.py wrote those in written/. The others are the output of DOLFINx, OpenFOAM, FreeFEM and NumPy solvers. */
export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
export const read = (name) => readDataset(fixture(name), name);
export const measured = (data, exact, options = {}, name = 'u') =>
  measureDataset(typeof data === 'string' ? read(data) : data, name, parseExact(name, exact), options);
export const WAVE = 'sin(2*x+1)*cos(3*y)+x*y';
export const PLANE = '1 + x + 2*y - 3*z + t';
