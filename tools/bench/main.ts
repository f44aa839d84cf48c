// `npm run bench [-- --SECTION… --runs N]`: nudgecheck beside meshio and tuned FEniCSx. docs/performance.md has the method and the figures.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { tableToText } from '../../reports/tables/plain.js';
import type { Table } from '../../verification/core/results.js';
import { cubeTable, iterationTable } from './cubes.js';
import { errorsTable, fieldTable } from './fields.js';
import { growthTable, othersTable, yardstickPhases, yardstickTable } from './flows.js';
import { largeTable } from './large.js';
import { hasPeer, isPinned, SLOW } from './process.js';

const show = (table: Table): void => console.log(`\n${table.title}\n${tableToText(table)}`);

function fields(): void {
  if (hasPeer('meshio')) show(fieldTable(folder, runs));
  else console.log("The peer for fields is not installed: it needs Debian's python3-meshio.");
  if (hasPeer('meshio, netCDF4')) show(errorsTable(folder, runs));
  else console.log("The peer for errors is not installed: it needs Debian's python3-meshio and python3-netcdf4.");
}

function large(): void {
  if (!hasPeer('h5py, netCDF4')) throw new Error("--large needs Debian's python3-h5py and python3-netcdf4.");
  show(largeTable(folder));
}

const SECTIONS: Record<string, [about: string, run: () => void]> = {
  fields: ['compare and field, beside meshio and NumPy', fields],
  yardstick: ['Table 1 beside FEniCSx', () => show(yardstickTable(runs))],
  phases: ["the yardstick's time by phase", () => show(yardstickPhases())],
  growth: ['2D meshes of growing size', () => show(growthTable(runs))],
  others: ['other schemes, meshes and flows', () => show(othersTable(folder, runs))],
  cubes: ['the moving cube beside FEniCSx', () => show(cubeTable(sizes, runs))],
  iterations: ['iterations in 3D, over χ, ν and ω', () => show(iterationTable(folder, iterationsAt))],
  large: ['files that are read in parts; only if asked for', large],
};

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It takes whole numbers above 0.');
  return Number(text);
}

const program = new Command('npm run bench --').description('Runs the sections that are named, or else all.');
for (const [name, [about]] of Object.entries(SECTIONS)) program.option(`--${name}`, about);
const flags = program
  .option('--runs <n>', 'runs to take the median of', count, 3)
  .option('--sizes <n,…>', 'cubes a side, for --cubes', (text) => text.split(',').map(count), [12, 16, 24, 32])
  .option('--iterations-at <n>', 'cubes a side, for --iterations', count, 8)
  .parse()
  .opts<{ runs: number; sizes: number[]; iterationsAt: number } & Record<string, unknown>>();
const { runs, sizes, iterationsAt } = flags;

console.log(
  `${cpus()[0]?.model}, Node ${process.version}; medians of ${runs} whole processes, or one run of a flow that takes over ${SLOW} s; ` +
    (isPinned ? 'pinned to one core' : 'not pinned (no taskset)'),
);
const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const names = Object.keys(SECTIONS);
const named = names.filter((name) => flags[name]);
for (const name of named.length > 0 ? named : names.filter((each) => each !== 'large')) SECTIONS[name][1]();
