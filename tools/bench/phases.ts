// Time per phase, from V8's sampling profiler, so that the solver carries no timers.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Table } from '../../verification/core/results.js';
import { ours } from './process.js';

interface Profile {
  nodes: { id: number; callFrame: { functionName: string; url: string }; children?: number[] }[];
  samples: number[];
  timeDeltas: number[];
}

/** A sample belongs to the first phase that matches a frame of its stack, written as file:function. */
const PHASES: [name: string, frame: RegExp][] = [
  ['garbage collection', /^:\(garbage collector\)$/],
  ['error norms', /^measurements\.js:/],
  ['mesh, numbering, symbolic analysis, formulas', /^(problem|unknowns)\.js:|^system\.js:LinearSystem$/],
  ['factorisation', /^inverses\.js:factorised$/],
  ['triangular solves', /^lu\.js:solve$/],
  ['cell matrices', /^(convection\.js:|operator\.js:set$)/],
  ['operator products', /^operator\.js:/],
  ['GMRES and residuals', /^system\.js:/],
  ['loads and first guesses', /^march\.js:/],
  ['start-up and output', /./],
];

export function phaseTable(args: string[]): Table {
  const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-bench-'));
  ours(args, ['--cpu-prof', '--cpu-prof-dir', folder, '--cpu-prof-name', 'profile']);
  const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(join(folder, 'profile'), 'utf8')) as Profile;
  rmSync(folder, { recursive: true });

  const byId = new Map(nodes.map((node) => [node.id, node]));
  const phaseOf = new Map<number, number>();
  function classify({ id, callFrame, children = [] }: Profile['nodes'][number], inherited: number): void {
    const frame = `${callFrame.url.split('/').at(-1)}:${callFrame.functionName}`;
    const phase = Math.min(
      inherited,
      PHASES.findIndex(([, pattern]) => pattern.test(frame)),
    );
    phaseOf.set(id, phase);
    for (const child of children) classify(byId.get(child) as Profile['nodes'][number], phase);
  }
  classify(nodes[0], PHASES.length - 1);

  const seconds = PHASES.map(() => 0);
  samples.forEach((id, k) => (seconds[phaseOf.get(id) as number] += timeDeltas[k] / 1e6));
  const total = seconds.reduce((sum, part) => sum + part);
  return {
    title: 'Time per phase of the yardstick (one run, under the profiler)',
    columns: ['phase', 'seconds', 'share'],
    rows: PHASES.map(([name], k) => ({ name, spent: seconds[k] }))
      .sort((a, b) => b.spent - a.spent)
      .map(({ name, spent }) => [name, spent.toFixed(2), `${Math.round((100 * spent) / total)}%`]),
  };
}
