// No verdict rests on a guess: a study is judged again under every other plausible reading of its table.
import { countsWholeMesh, errorLikeness, isDegreeName, isOfTime, kindOfName } from '../core/column-names.js';
import type { Column, Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Outcome } from '../core/results.js';
import { isNumbering } from './steps.js';
import { type ColumnChoice, type Study, studyOf, studyOfColumns, type Subject } from './study.js';

export type Judgement = Pick<Outcome, 'verdict' | 'summary' | 'hint'>;

/** Where the user states a reading. */
export type Place = 'command' | 'suite' | 'library';

/** A study as it was read, and what is needed to read it otherwise. */
export interface Reading {
  study: Study;
  choice: ColumnChoice;
  subject: Subject;
  place: Place;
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

function spell(place: Place, key: keyof ColumnChoice, value: string | number): string {
  if (place === 'suite') return `"${key === 'xIs' ? 'againstIs' : key}: ${value}"`;
  if (place === 'library') return `{ ${key}: ${JSON.stringify(value)} }`;
  return `--${key === 'xIs' ? 'x-is' : key} ${/^[\w.]+$/.test(String(value)) ? value : `'${value}'`}`;
}

function kindRivals({ study: { guessed, steps, x, columns }, subject }: Reading): Rival[] {
  if (!guessed) return [];
  const { values } = columns.x;
  // Most tables run from coarse to fine. Numbers that are all under 1 hardly count anything.
  const upsideDown = steps[0] < steps[steps.length - 1] && (guessed === 'count' || values.some((value) => value > 1));
  // Values converge under one of the two readings whatever they are, and few grids have under eight cells.
  const tooFew = subject === 'value' && guessed === 'count' && !kindOfName(x) && values.some((value) => value < 8);
  return [{ key: 'xIs', value: guessed === 'size' ? 'count' : 'size', guess: guessed, likely: upsideDown || tooFew }];
}

function dimensionRivals({ study: { x, steps, columns }, choice, subject, place }: Reading): Rival[] {
  const counts = [...columns.x.values];
  const isCount = steps.some((step, k) => step !== counts[k]);
  if (choice.dimension !== undefined || !isCount || isOfTime(x) || subject === 'spectrum') return [];
  counts.sort((a, b) => a - b);
  return [2, 3].map((dimension) => {
    // Halving h multiplies the cells by 2^d. A suite's author has the default of 1 before them in the schema.
    const halves = counts.slice(1).every((count, k) => Math.abs(Math.log2(count / counts[k]) - dimension) < 0.35);
    return { key: 'dimension', value: dimension, guess: 1, likely: halves && countsWholeMesh(x) && place !== 'suite' };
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

function columnRivals({ study, choice, subject, data }: Reading): Rival[] {
  const others = data?.columns.filter(({ name }) => name !== study.x && name !== study.y) ?? [];
  const isStep = (column: Column): boolean =>
    subject === 'spectrum'
      ? isDegreeName(column.name) && column.values.every(Number.isInteger)
      : (kindOfName(column.name) ?? 'level') !== 'level' &&
        !isNumbering(column.values) &&
        !countsTheSameMesh(column, study);
  const rivals = (key: 'x' | 'y', columns: Column[]): Rival[] =>
    choice[key] === undefined ? columns.map(({ name }) => ({ key, value: name, guess: study[key], likely: true })) : [];
  return [...rivals('x', others.filter(isStep)), ...rivals('y', subject === 'value' ? [] : others.filter(mayBeError))];
}

/** Nothing if the table cannot be read that way, as when the column is constant. */
function reread({ study, choice, subject, data }: Reading, { key, value }: Rival): Study | undefined {
  try {
    if (!data || key === 'xIs' || key === 'dimension')
      return studyOfColumns(study.columns.x, study.columns.y, { ...choice, [key]: value }, subject);
    return studyOf(data, { ...choice, x: study.x, y: study.y, [key]: value }, subject);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Judges the study. A pass that a likely reading fails is withheld, and a failure names the readings that pass. */
export function judgeReadings<T extends Judgement>(reading: Reading, judge: (study: Study) => T): T & Judgement {
  const { study, place } = reading;
  const result = judge(study);
  const passed = result.verdict === 'pass';
  const differing = [...columnRivals(reading), ...kindRivals(reading), ...dimensionRivals(reading)].filter((rival) => {
    const other = rival.likely || !passed ? reread(reading, rival) : undefined;
    return other && judge(other).verdict === (passed ? 'fail' : 'pass');
  });
  if (differing.length === 0) return result;
  const options = differing.map(({ key, value }) => spell(place, key, value)).join(' or ');
  if (!passed) {
    const advice = `The reading was a guess: with ${options} this would pass. State it if that is what the table means.`;
    return { ...result, hint: [advice, result.hint].filter(Boolean).join(' Otherwise: ') };
  }
  const guesses = [...new Set(differing.map(({ key, guess }) => spell(place, key, guess)))].join(' and ');
  return {
    ...result,
    verdict: 'inconclusive',
    summary: `The verdict rests on a guess: ${study.y} against ${study.label} passes, but with ${options} it fails.`,
    hint: `Say which is meant. The guess was ${guesses}.`,
  };
}
