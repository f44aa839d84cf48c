// Puts a case to the evaluator of `diagnose`, or writes it out for the command itself.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkGiven } from '../../../verification/check/direct.js';
import { snapshotsOf } from '../../../verification/core/dataset.js';
import { InputError } from '../../../verification/core/errors.js';
import { flagOf } from '../../../verification/core/options.js';
import type { Diagnosis } from '../../../verification/diagnosis/diagnose.js';
import { writeAtomically } from '../../../verification/formats/files/atomic.js';
import { packMesh } from '../../../verification/formats/vtk/write.js';
import type { Case } from './cases.js';
import { definitionsOf, type Drawn, pdeOf } from './draw.js';

export type Score = 'right' | 'wrong' | 'unknown';
type Answer = Pick<Diagnosis, 'summary' | 'suspects' | 'terms' | 'boundary'> & { cause: string };

const fieldOf = (drawn: Drawn): object => ({
  pde: pdeOf(drawn),
  define: definitionsOf(drawn.model),
  ...(drawn.isPureNeumann && { upTo: 'constant' }),
  ...(drawn.stepper !== 'steady' && !drawn.savesAll && { time: drawn.end }),
});

export function answerTo({ drawn, levels }: Case): Answer {
  try {
    const { facts } = checkGiven(
      { field: fieldOf(drawn), order: { expect: 2 } },
      {
        results: levels.map(
          ({ data }) =>
            () =>
              data,
        ),
      },
    );
    return (facts() as { diagnosis: Diagnosis }).diagnosis;
  } catch (error) {
    if (error instanceof InputError) return { cause: 'refused', summary: error.message };
    throw error;
  }
}

/** To pass a wrong solver is wrong, and so is anything but `none` for a right one. */
export function scoreOf({ cause, drawn }: Pick<Case, 'cause' | 'drawn'>, answer: string): Score {
  if (answer === cause) return 'right';
  // `scheme` also stands for a scheme whose kind the data do not show: true of one saved time, but no answer.
  const isVague =
    answer === 'unknown' || answer === 'refused' || (cause === 'time' && answer === 'scheme' && !drawn.savesAll);
  return isVague && cause !== 'none' ? 'unknown' : 'wrong';
}

/** Whether an answer with the right cause names another term or side. */
export function blamesAnother(
  { cause, bug: { blames } }: Case,
  { boundary = '', suspects = [], terms = [] }: Answer,
): boolean {
  if (blames === undefined) return false;
  return cause === 'boundary' ? !boundary.includes(blames) : !suspects.some((k) => terms[k]?.includes(blames));
}

/** Returns the arguments of `nudgecheck` for those files. */
export function writeCase({ drawn, levels }: Case, folder: string): string[] {
  mkdirSync(folder, { recursive: true });
  const write = (name: string, content: string | Uint8Array): string => {
    writeAtomically(join(folder, name), content);
    return name;
  };
  const names = levels.map(({ data }) => {
    if (data.kind === 'mesh') return write(`${data.source}.vtu`, packMesh(data.grid, data.columns));
    const entries = snapshotsOf(data).map(({ time, read }, step) => {
      const file = write(`${data.source}-${step}.vtu`, packMesh(data.grid, read().columns));
      return `<DataSet timestep="${time}" file="${file}"/>\n`;
    });
    return write(
      `${data.source}.pvd`,
      `<VTKFile type="Collection"><Collection>\n${entries.join('')}</Collection></VTKFile>\n`,
    );
  });
  const flags = Object.entries(fieldOf(drawn)).flatMap(([key, values]) =>
    [values].flat().map((value) => `${flagOf(key)}=${value}`),
  );
  return ['diagnose', ...names.map((name) => join(folder, name)), ...flags];
}
