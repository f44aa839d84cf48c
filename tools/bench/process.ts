// Times whole processes, each pinned to the same core.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';

export interface Sample {
  seconds: number;
  mebibytes: number;
  output: string;
  /** Whether FEniCSx compiled a form in that time. */
  hasCompiled?: boolean;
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
  const before = lastCompiled();
  const sample = time([PYTHON, '-c', PYTHON_PEAK, join('tools', 'bench', script), ...args]);
  return { ...sample, hasCompiled: lastCompiled() > before };
}

/** Where FEniCSx keeps its compiled forms. */
const FORMS = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'fenics');
const MOST_WARM_UPS = 100;

/** When a form was last compiled. */
const lastCompiled = (): number =>
  Math.max(0, ...(existsSync(FORMS) ? readdirSync(FORMS) : []).map((name) => statSync(join(FORMS, name)).mtimeMs));

/** Runs a FEniCSx peer until it compiles nothing, since FFCx 0.5 caches only one more form in each run. */
export function warm(script: string, args: string[]): void {
  for (let k = 1; k <= MOST_WARM_UPS; k++) {
    if (!python(script, args).hasCompiled) {
      if (!lastCompiled()) throw new Error(`${script} keeps no forms in ${FORMS}, so its compiling cannot be seen.`);
      return;
    }
    console.error(`Warming ${script}: run ${k} compiled forms`);
  }
  throw new Error(`${script} still compiles forms after ${MOST_WARM_UPS} runs.`);
}

/** In seconds. */
export const SLOW = 60;

/** The samples of each program. They take turns, and one slow round is enough. A run that compiled forms is made again. */
export function repeated(runs: number, ...programs: (() => Sample)[]): Sample[][] {
  const compiled = (program: () => Sample): Sample => {
    for (let k = 0; k < MOST_WARM_UPS; k++) {
      const sample = program();
      if (!sample.hasCompiled) return sample;
      console.error('A timed run compiled forms, and is made again');
    }
    throw new Error('The peer keeps compiling forms.');
  };
  const rounds: Sample[][] = [];
  do rounds.push(programs.map(compiled));
  while (rounds.length < runs && rounds[0].every(({ seconds }) => seconds <= SLOW));
  return programs.map((_, k) => rounds.map((round) => round[k]));
}

export function median(samples: Sample[], of: 'seconds' | 'mebibytes'): number {
  const sorted = samples.map((sample) => sample[of]).sort((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}
