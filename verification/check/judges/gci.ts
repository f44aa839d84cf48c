// The `gci` key: values converge, and their finest level is fine enough.
import { storable } from '../../core/dataset.js';
import { brief } from '../../core/format-number.js';
import { nonNegative, option, type OptionsOf } from '../../core/options.js';
import type { Outcome } from '../../core/results.js';
import { judgeDigits } from '../../judge/digits.js';
import { type GridConvergence, gridConvergence, LEAST_ORDER } from '../../judge/gci.js';
import { judgeInterpretations, type Ruling } from '../../judge/interpretations.js';
import { atLeast, atMost, conclude } from '../../judge/measure.js';
import type { Study } from '../../judge/study.js';
import type { Judge } from './judge.js';
import { onComparableLevels } from './levels.js';
import { interpret, refuseOneColumn, studyOptions, withStepNamed } from './study.js';

export const gciOptions = studyOptions.extend({
  atMost: option(nonNegative, 'The largest index, as a fraction of the finest value.', {
    value: 'share',
    weaker: 'larger',
    otherwise: Infinity,
  }),
});

function gciOutcome(found: GridConvergence & Ruling, { steps, values, label, y }: Study, limit?: number): Outcome {
  const { verdict, summary, hint, order, extrapolated, gci, uncertainty, warnings } = found;
  const rows = steps.map((step, k) => [step, values[k]]).sort((a, b) => b[0] - a[0]);
  const tables = [{ title: `${y} against ${label}`, columns: [label, y], rows: rows.map((row) => row.map(storable)) }];
  if (verdict !== 'pass') return { verdict, summary: `${y}: ${summary}`, measures: [], tables, warnings, hint };
  const index = Number.isNaN(gci) ? '' : `${brief(100 * gci, 3)}%, or `;
  return conclude({
    summary: `${y}: ${summary} The fine-grid GCI is ${index}±${brief(uncertainty)}.`,
    measures: [
      atLeast(`apparent order of ${y}`, order, LEAST_ORDER),
      ...(limit === undefined ? [] : [atMost(`GCI of ${y}`, gci, limit)]),
    ],
    tables,
    warnings,
    values: { [`extrapolated ${y}`]: extrapolated },
    hint: 'The values converge, but the finest level is not fine enough.',
  });
}

export const gci: Judge<OptionsOf<typeof gciOptions>> = {
  options: gciOptions,
  prepare(spec, { refuse }) {
    refuseOneColumn(spec, refuse);
    const limit = spec.atMost === undefined ? '' : `, with a GCI of at most ${spec.atMost}`;
    return {
      claim: `${spec.of ?? 'The value'} converges${spec.against ? ` in ${spec.against}` : ''}${limit}.`,
      study: spec,
      judge: (given) =>
        onComparableLevels(given, spec.of, (runs) => {
          const interpretation = interpret(runs, spec, 'value');
          const { study } = interpretation;
          const found = judgeInterpretations(interpretation, (read) =>
            judgeDigits(read, ({ steps, values }) => gridConvergence(steps, values), true),
          );
          const { x, y, reading, notes } = study;
          const outcome = withStepNamed(gciOutcome(found, study, spec.atMost), interpretation);
          return { outcome, facts: () => ({ ...found, x, y, reading, notes }) };
        }),
    };
  },
};
