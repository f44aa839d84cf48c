// What `let` and `assume` do to the rows of the runs.
import { sampled } from '../../core/columns.js';
import type { Column } from '../../core/dataset.js';
import type { Hypothesis } from '../../core/results.js';
import type { Run } from '../rows.js';
import type { RunSpec } from '../run-schema.js';
import { premisesOf, withDefinitions } from './premises.js';
import { sequenceOf } from './field-sequence.js';
import { runsAlong } from './sequence.js';

/** Each definition that needs the result becomes a column. It takes the place of a reported one of its name. */
export function withColumns(spec: RunSpec, given: Run[]): Run[] {
  const { definitions } = premisesOf(spec);
  const own = (run: Run): Column[] => run.values.columns.filter(({ name }) => !definitions.has(name));
  const runs =
    definitions.size > 0
      ? given.map((run) => ({
          ...run,
          parameters: withDefinitions(spec, run.parameters),
          values: { ...run.values, columns: own(run) },
        }))
      : given;
  for (const [name, formula] of definitions)
    for (const group of runsAlong(spec, runs)) {
      if (Object.hasOwn(group[0].parameters, name)) continue;
      const sequence = sequenceOf(spec, group, [formula]);
      if (!sequence.isColumn(formula)) continue;
      const values = sequence.values(formula);
      group.forEach((run, k) => {
        const own = values.slice(...sequence.rowsOf(sequence.runs[k]));
        // Such as last(max(u)), which then stands beside the errors of a run.
        const isOne = run.mesh && own.every((value) => value === own[0]);
        run.values.columns.push({ name, values: isOne ? own.slice(0, 1) : own });
      });
    }
  return runs;
}

function withRows(run: Run, met: Uint8Array): Run[] {
  const rows = [...met.keys()].filter((row) => met[row]);
  if (rows.length === met.length) return [run];
  const columns = run.values.columns.map((column) =>
    column.values.length === met.length ? sampled(column, rows) : column,
  );
  return rows.length > 0
    ? [{ ...run, values: { ...run.values, columns, ...{ lines: undefined, plainReading: undefined } } }]
    : [];
}

export interface Selection {
  runs: Run[];
  /** Says how many met the hypotheses. */
  sentence?: string;
  hypotheses?: Hypothesis[];
}

/** The runs and rows that meet the hypotheses. `planned` counts the runs that were not made too. */
export function meetingHypotheses(spec: RunSpec, runs: Run[], planned: number): Selection {
  const { hypotheses } = premisesOf(spec);
  if (hypotheses.length === 0) return { runs };
  let [rows, metRows] = [0, 0];
  const kept = runsAlong(spec, runs).flatMap((group) => {
    const sequence = sequenceOf(
      spec,
      group,
      hypotheses.flatMap(({ sides }) => sides),
    );
    const met = sequence.meeting(hypotheses);
    rows += met.length;
    metRows += met.reduce((sum, one) => sum + one, 0);
    return group.flatMap((run, k) => withRows(run, met.subarray(...sequence.rowsOf(sequence.runs[k]))));
  });
  const names = [...new Set(hypotheses.map(({ name }) => name))];
  const shares = [
    planned > 1 && `${kept.length} of ${planned} runs`,
    rows > runs.length && `${metRows} of ${rows} rows`,
  ].filter(Boolean);
  const who = shares.join(', and ') || (kept.length > 0 ? 'The run' : 'No run');
  const sentence = `${who} met ${names.length > 1 ? 'the hypotheses' : `the hypothesis ${names[0]}`}.`;
  return {
    runs: kept,
    sentence,
    hypotheses: names.map((name) => ({ name, holds: kept.length > 0, evidence: sentence })),
  };
}
