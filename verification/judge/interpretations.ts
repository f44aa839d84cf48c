// No verdict rests on a guess: a study is judged again under every other plausible reading of its table.
import { countsWholeMesh, errorLikeness, isDegreeName, isOfTime, kindOfName } from '../core/column-names.js';
import type { Column, Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Outcome } from '../core/results.js';
import { isNumbering } from './steps.js';
import { type ColumnChoice, type Study, studyOf, studyOfColumns, type Subject } from './study.js';

export type Ruling = Pick<Outcome, 'verdict' | 'summary' | 'hint'>;

/** A study as it was read, and what is needed to read it otherwise. */
export interface Interpretation {
  study: Study;
  choice: ColumnChoice;
  subject: Subject;
  /** The whole table, if columns were chosen from one. */
  data?: Dataset;
}

interface Rival {
  key: keyof ColumnChoice;
  value: string | number;
  /** The value of the same option that confirms the guess. */
  guess: string | number;
  /** It is as likely as the guess, so its failure withholds a pass. Any rival may explain a failure. */
  likely: boolean;
}

const FLAGS = { of: 'y', against: 'x', againstIs: 'x-is', dimension: 'dimension' };

/** The same words by every route. */
function spell(choices: [keyof ColumnChoice, string | number][], conjunction: string): string {
  const flags = choices.map(
    ([key, value]) => `--${FLAGS[key]} ${/^[\w.]+$/.test(String(value)) ? value : `'${value}'`}`,
  );
  const keys = choices.map(([key, value]) => `"${key}: ${value}"`);
  return `${[...new Set(flags)].join(conjunction)} (in a suite, ${[...new Set(keys)].join(conjunction)})`;
}

function kindRivals({ study: { guessed, steps, x, columns }, subject }: Interpretation): Rival[] {
  if (!guessed) return [];
  const { values } = columns.x;
  // Most tables run from coarse to fine. Numbers that are all under 1 hardly count anything.
  const upsideDown = steps[0] < steps[steps.length - 1] && (guessed === 'count' || values.some((value) => value > 1));
  // Values converge under one of the two readings whatever they are, and few grids have under eight cells.
  const tooFew = subject === 'value' && guessed === 'count' && !kindOfName(x) && values.some((value) => value < 8);
  return [
    { key: 'againstIs', value: guessed === 'size' ? 'count' : 'size', guess: guessed, likely: upsideDown || tooFew },
  ];
}

function dimensionRivals({ study: { x, steps, columns }, choice, subject }: Interpretation): Rival[] {
  const counts = [...columns.x.values];
  const isCount = steps.some((step, k) => step !== counts[k]);
  if (choice.dimension !== undefined || !isCount || isOfTime(x) || subject === 'spectrum') return [];
  counts.sort((a, b) => a - b);
  return [2, 3].map((dimension) => {
    // Halving h multiplies the cells by 2^d.
    const halves = counts.slice(1).every((count, k) => Math.abs(Math.log2(count / counts[k]) - dimension) < 0.35);
    return { key: 'dimension', value: dimension, guess: 1, likely: halves && countsWholeMesh(x) };
  });
}

/** Whether a count grows as the steps imply, in some dimension. Then it is no other reading, but the same one. */
function countsTheSameMesh({ name, values }: Column, { steps }: Study): boolean {
  const last = steps.length - 1;
  const power = Math.log(values[last] / values[0]) / Math.log(steps[0] / steps[last]);
  return kindOfName(name) === 'count' && power > 0.7 && power < (isOfTime(name) ? 1.15 : 3.3);
}

/** "L2 norm" may be the size of the solution, which settles where an error falls. */
function mayBeError({ name, values }: Column): boolean {
  const settles = Math.abs(Math.log(values[values.length - 1] / values[0])) < Math.log(1.5);
  return errorLikeness(name) > 0 && !(settles && /norm|^[^-−]*[|‖][^-−]*$/i.test(name));
}

function columnRivals({ study, choice, subject, data }: Interpretation): Rival[] {
  const others = data?.columns.filter(({ name }) => name !== study.x && name !== study.y) ?? [];
  const isStep = (column: Column): boolean =>
    subject === 'spectrum'
      ? isDegreeName(column.name) && column.values.every(Number.isInteger)
      : (kindOfName(column.name) ?? 'level') !== 'level' &&
        !isNumbering(column.values) &&
        !countsTheSameMesh(column, study);
  const rivals = (key: 'against' | 'of', columns: Column[]): Rival[] =>
    choice[key] === undefined
      ? columns.map(({ name }) => ({ key, value: name, guess: key === 'of' ? study.y : study.x, likely: true }))
      : [];
  return [
    ...rivals('against', others.filter(isStep)),
    ...rivals('of', subject === 'value' ? [] : others.filter(mayBeError)),
  ];
}

/** Nothing if the table cannot be read that way, as when the column is constant. */
function reread({ study, choice, subject, data }: Interpretation, { key, value }: Rival): Study | undefined {
  try {
    if (!data || key === 'againstIs' || key === 'dimension')
      return studyOfColumns(study.columns.x, study.columns.y, { ...choice, [key]: value }, subject);
    return studyOf(data, { ...choice, against: study.x, of: study.y, [key]: value }, subject);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Judges the study. A pass that a likely reading fails is withheld, and a failure names the readings that pass. */
export function judgeInterpretations<T extends Ruling>(
  interpretation: Interpretation,
  judge: (study: Study) => T,
): T & Ruling {
  const { study } = interpretation;
  const result = judge(study);
  const passed = result.verdict === 'pass';
  const differing = [
    ...columnRivals(interpretation),
    ...kindRivals(interpretation),
    ...dimensionRivals(interpretation),
  ].filter((rival) => {
    const other = rival.likely || !passed ? reread(interpretation, rival) : undefined;
    return other && judge(other).verdict === (passed ? 'fail' : 'pass');
  });
  if (differing.length === 0) return result;
  const options = spell(
    differing.map(({ key, value }) => [key, value]),
    ' or ',
  );
  if (!passed) {
    const advice = `The reading was a guess: with ${options} this would pass. State it if that is what the table means.`;
    return { ...result, hint: [advice, result.hint].filter(Boolean).join(' Otherwise: ') };
  }
  const guesses = spell(
    differing.map(({ key, guess }) => [key, guess]),
    ' and ',
  );
  return {
    ...result,
    verdict: 'inconclusive',
    summary: `The verdict rests on a guess: ${study.y} against ${study.label} passes, but with ${options} it fails.`,
    hint: `Say which is meant. The guess was ${guesses}.`,
  };
}
