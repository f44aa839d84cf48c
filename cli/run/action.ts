// The work of `nudgecheck run`. Its start-up time counts, so threads and reports are loaded only when they are used.
import { availableParallelism } from 'node:os';
import { listening, type News } from '../../solver/flow/news.js';
import { loadCases } from '../../verification/nudging/case/load.js';
import type { Case } from '../../verification/nudging/case/case.js';
import { parseSetting, type Setting } from '../../verification/formats/document/settings.js';
import { gridSteps, sweepSteps } from '../../verification/nudging/case/sweep.js';
import { asJson, asText, cellOf, type Entry, type Solution } from './entries.js';
import { showRuns } from './progress.js';
import { warnIfUnsteady, warnOfCoarseCells, warnOfInstability, warnOfRounding, warnOfSlits } from './warnings.js';

export interface RunOptions {
  set?: string[];
  sweep?: string[];
  grid?: string[];
  jobs?: number;
  out?: string;
  json?: boolean;
}

interface Solver {
  solve(flowCase: Case, hear: (news: News) => void): Promise<Solution & { seconds: number }>;
  /** Whether solves may be asked for together. */
  parallel: boolean;
  close(): Promise<void>;
}

async function openSolver(jobs: number, inDetail: boolean): Promise<Solver> {
  if (jobs === 1) {
    const { solveCase } = await import('../../verification/nudging/case/solve.js');
    const detailed = inDetail ? await import('../../verification/nudging/case/detail.js') : undefined;
    const solve: Solver['solve'] = async (flowCase, hear) => {
      const started = performance.now();
      const solution = listening(
        hear,
        () => detailed?.solveCaseInDetail(flowCase) ?? { measurements: solveCase(flowCase) },
      );
      return { ...solution, seconds: (performance.now() - started) / 1000 };
    };
    return { solve, parallel: false, close: async () => {} };
  }
  const { Pool } = await import('../../verification/runner/pool.js');
  const { CASE_WORKER } = await import('../../verification/nudging/case/worker.js');
  const pool = new Pool(CASE_WORKER, jobs);
  const solve: Solver['solve'] = async (flowCase, onNews) => {
    let seconds = 0;
    const options = { onNews, onSeconds: (spent: number) => (seconds = spent) };
    const solution = inDetail
      ? await pool.solveInDetail<Solution>(flowCase, options)
      : { measurements: await pool.solve(flowCase, options) };
    return { ...solution, seconds };
  };
  return { solve, parallel: true, close: () => pool.close() };
}

const describe = (step: Setting[]): string => step.map(({ key, value }) => `${key}=${cellOf(value)}`).join(' ');

export async function runCases(path: string, options: RunOptions): Promise<void> {
  const { set = [], sweep = [], grid = [], jobs, out, json } = options;
  const settings = set.map(parseSetting);
  const steps = gridSteps(grid, sweepSteps(sweep));
  const swept = steps[0].length > 0;
  const cases = loadCases(
    path,
    steps.map((step) => [...settings, ...step]),
  );
  warnOfSlits(cases);
  const files = out === undefined ? undefined : (await import('./files.js')).openFolder(out, steps, cases);
  const solver = await openSolver(Math.min(jobs ?? availableParallelism(), cases.length), files !== undefined);

  const labels = steps.map((step) => describe(step) || path);
  console.error(`Solving ${path}${swept ? ` for ${steps.length} values` : ''}`);
  const progress = showRuns(cases, labels);
  const solveOne = async (k: number): Promise<Entry> => {
    const hear = (news: News): void => {
      if (news.kind !== 'unstable') return progress.hear(k, news);
      progress.wipe();
      warnOfInstability(labels[k], cases[k], news);
    };
    const solution = await solver.solve(cases[k], hear).catch((error: Error) => {
      // A dead thread is a solve without an answer too.
      if (error.name === 'RunError') error.name = 'SolveError';
      throw Object.assign(error, { message: `${labels[k]}: ${error.message}` });
    });
    const entry = { ...Object.fromEntries(steps[k].map(({ key, value }) => [key, value])), ...solution.measurements };
    files?.writeSolution(k, entry, solution);
    progress.done(k, solution.seconds);
    warnOfCoarseCells(labels[k], solution.measurements);
    warnOfRounding(labels[k], cases[k], solution.measurements);
    warnIfUnsteady(labels[k], cases[k], solution.measurements);
    return entry;
  };

  const entries: Entry[] = [];
  try {
    // Awaiting in order reports the same failure for any number of jobs.
    const started = solver.parallel ? cases.map((_, k) => solveOne(k)) : [];
    for (const solve of started) solve.catch(() => {});
    for (const k of cases.keys()) entries.push(await (started[k] ?? solveOne(k)));
  } finally {
    await solver.close();
    progress.wipe();
  }
  const result = swept ? entries : entries[0];
  process.stdout.write(json ? asJson(result) : await asText(result));
  if (Array.isArray(result)) files?.writeSweep(result, cases, labels, grid.length);
  if (files) console.error(`Wrote ${out}`);
}
