// The solver in 3D: its cost beside FEniCSx, and the iterations that it needs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SolveError } from '../../solver/errors.js';
import { listening, type News } from '../../solver/flow/news.js';
import type { Cell, Table } from '../../verification/core/results.js';
import { formatGmsh } from '../../verification/formats/gmsh/write.js';
import { builtInCase, withSettings } from '../../verification/nudging/case/load.js';
import { solveCase } from '../../verification/nudging/case/solve.js';
import { buildMesh } from '../../verification/nudging/random/meshes.js';
import { AGAINST_PEER, cost, run, versusPeer } from './flows.js';
import { hasPeer, ours, python, repeated, warm } from './process.js';

const PEER = 'cube_fenicsx.py';
const LARGEST_FOR_PEER = 24;
/** The case's own. The peer's forms hold Δt, so it is warmed with as many. */
const STEPS = '16';

export function cubeTable(sizes: number[], runs: number): Table {
  const hasIt = hasPeer();
  if (hasIt) warm(PEER, ['2', STEPS]);
  else console.log("The peer is not installed: it needs Debian's python3-dolfinx and libopenblas0-pthread.");
  const rows = sizes.map((n) => {
    const args = run('moving-cube', `mesh.cube=${n}`, `nudging.cells.cube=${n}`, `time.steps=${STEPS}`);
    const peers = hasIt && n <= LARGEST_FOR_PEER ? [() => python(PEER, [String(n), STEPS])] : [];
    const [own, other] = repeated(runs, () => ours(args), ...peers);
    const { dofs } = JSON.parse(own[0].output) as { dofs: number };
    const figures = other ? versusPeer(own, other) : cost(own);
    return [n, dofs, own.length, ...AGAINST_PEER.map((_, k) => figures[k] ?? null)];
  });
  return { title: `The moving cube, ${STEPS} steps`, columns: ['cubes', 'unknowns', 'runs', ...AGAINST_PEER], rows };
}

const CHIS = [0, 1, 1e2, 1e4, 1e6];
type Settings = Record<string, unknown>;

/** The mean of the iterations in a linear solve, or why there is none. */
function iterationsOf(name: string, settings: Settings): Cell {
  // Continuation recovers from a stall by a shorter step, and the mean alone would hide that.
  let setbacks = 0;
  let latest = 0;
  const hear = (news: News): void => {
    if (news.kind !== 'path') return;
    if (news.s < latest) setbacks++;
    latest = news.s;
  };
  try {
    const flowCase = withSettings(builtInCase(name), { ...settings, linearSolver: 'iterative' });
    return listening(hear, () => solveCase(flowCase)).iterations.toFixed(0) + (setbacks > 0 ? '*' : '');
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return error.message.includes('stalled') ? 'stalls' : 'fails';
  }
}

export function iterationTable(folder: string, n: number): Table {
  const gmsh = join(folder, 'tetrahedra.msh');
  writeFileSync(gmsh, formatGmsh(buildMesh(3, { kind: 'unstructured', n, shuffled: true, variant: 1 })));
  const on = (mesh: object, cells: unknown = mesh): Settings => ({ mesh, 'nudging.cells': cells });
  const cube = { cube: n };
  const moving = (settings: Settings): [string, Settings] => [
    'moving-cube',
    { ...on(cube), time: { end: 1 / 8, steps: 4 }, ...settings },
  ];
  const steady = (settings: Settings): [string, Settings] => ['rotating-cube', { ...on(cube), ...settings }];
  const cases = {
    'moving cube': moving({}),
    'ν = 1': moving({ viscosity: 1 }),
    'ν = 0.01': moving({ viscosity: 1e-2 }),
    'ν = 0.001': moving({ viscosity: 1e-3 }),
    '2³ observation cells': moving(on(cube, { cube: 2 })),
    'full observation': moving(on(cube, 'full')),
    'shuffled Gmsh mesh': moving(on({ gmsh })),
    CNLE: moving({ scheme: 'cnle' }),
    'ω = 10⁶': moving({ 'omitted.omega': 1e6 }),
    twin: moving({ twin: true }),
    'twin, ω = 100': moving({ twin: true, 'omitted.omega': 100 }),
    'twin, ω = 10⁴': moving({ twin: true, 'omitted.omega': 1e4 }),
    'steady rotating cube': steady({}),
    'steady, ν = 0.01': steady({ viscosity: 1e-2, 'omitted.omega': 0.4 }),
    'steady, ν = 0.001': steady({ viscosity: 1e-3, 'omitted.omega': 0.04 }),
    'steady, 2³ observation cells': steady(on(cube, { cube: 2 })),
    'steady twin': steady({ twin: true }),
  };
  return {
    title:
      `Iterations in a time step or a Newton step, at ${n} cubes a side, with no LU to fall back on\n` +
      '(of a twin, the larger of its two flows; * where continuation had to shorten its step)',
    columns: ['case', ...CHIS.map((chi) => `χ = ${chi}`)],
    rows: Object.entries(cases).map(([label, [name, settings]]) => [
      label,
      ...CHIS.map((chi) => iterationsOf(name, { ...settings, 'nudging.chi': chi })),
    ]),
  };
}
