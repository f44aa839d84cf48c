// Times whole processes, each pinned to the same core.
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';

export interface Sample {
  seconds: number;
  mebibytes: number;
  output: string;
}

const PYTHON = process.env.BENCH_PYTHON ?? '/usr/bin/python3';
const succeeds = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;
const core = ['-c', String(availableParallelism() - 1)];
export const isPinned = succeeds('taskset', ...core, 'true');
export const hasPeer = (module = 'dolfinx'): boolean => succeeds(PYTHON, '-c', `import ${module}`);

// Each program reports its own peak resident size, in KiB, as it exits.
const NODE_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const PYTHON_PEAK = [
  'import resource, runpy, sys',
  'sys.argv.pop(0)',
  'runpy.run_path(sys.argv[0])',
  'print("peak", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr)',
].join('\n');

function time(words: string[]): Sample {
  const [command, ...args] = isPinned ? ['taskset', ...core, ...words] : words;
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: PACKAGE_ROOT, env, encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${words[0]} failed:\n${stderr}`);
  return { seconds, mebibytes: Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024, output: stdout };
}

export function ours(args: string[], nodeOptions: string[] = []): Sample {
  return time([process.execPath, ...nodeOptions, '--import', NODE_PEAK, join('dist', 'cli', 'main.js'), ...args]);
}

export function python(script: string, args: string[]): Sample {
  return time([PYTHON, '-c', PYTHON_PEAK, join('tools', 'bench', script), ...args]);
}

export const peer = (n: number, steps: number[]): Sample => python('table1_fenicsx.py', [n, ...steps].map(String));

export function median(samples: Sample[], of: 'seconds' | 'mebibytes'): number {
  const sorted = samples.map((sample) => sample[of]).sort((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}
