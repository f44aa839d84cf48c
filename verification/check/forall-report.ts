// The outcome of a `forall`: its verdict, its worst and simplest cases, and the table and figures of all that were tried.
import { inspect } from 'node:util';
import type { LinePlot, Measure, Outcome, Table } from '../core/results.js';
import { bySlack } from '../judge/search.js';
import { describeParameters } from './parameters.js';
import type { Range } from './run-schema.js';
import { gapOf, isCounterexample, isFailure, measureOf, slacksOf, type Trial, type Trials } from './trials.js';

interface Course {
  /** How many cases were corners, and how many the search chose. */
  cornered: number;
  searched: number;
  simplest?: Trial;
  /** Far fewer draws met the hypothesis than were asked for. */
  scarce: boolean;
  refute: boolean;
}

interface Extreme {
  trial: Trial;
  measure: Measure;
}

const MOST_ROWS = 500;
const MOST_FIGURES = 6;

/** The worst case of each measure, with the worst of them first. */
function extremesOf(trials: Trial[]): Extreme[] {
  return slacksOf(trials)
    .flatMap(({ name, slackOf }) => {
      const [{ trial }] = trials.map((each) => ({ trial: each, slack: slackOf(each) })).sort(bySlack);
      const measure = measureOf(trial, name);
      return measure ? { trial, measure } : [];
    })
    .sort((a, b) => Number(a.measure.holds) - Number(b.measure.holds) || a.measure.margin - b.measure.margin);
}

function tableOf(names: string[], trials: Trial[], tightest = ''): Table {
  const rows = trials.map((trial) => {
    const measure = trial.outcome.measures.find(({ holds }) => !holds) ?? measureOf(trial, tightest);
    const numbers = [measure?.value, measure?.limit, measure?.margin].map((x = NaN) => (Number.isFinite(x) ? x : null));
    const cells = [...names.map((name) => Number(trial.parameters[name])), ...numbers, trial.outcome.verdict];
    return { cells, slack: numbers[2] ?? (isFailure(trial) ? -Infinity : Infinity) };
  });
  const shown = rows.sort(bySlack).slice(0, MOST_ROWS);
  return {
    title:
      shown.length < rows.length ? `The tightest ${MOST_ROWS} of ${rows.length} cases` : 'Cases tried, tightest first',
    columns: [...names, 'value', 'limit', 'margin', 'verdict'],
    rows: shown.map(({ cells }) => cells),
  };
}

function figuresOf(forall: Record<string, Range>, trials: Trial[], worst: Extreme): LinePlot[] {
  const all = trials.flatMap((trial): Extreme[] => {
    const measure = measureOf(trial, worst.measure.name);
    return measure ? [{ trial, measure }] : [];
  });
  // Against 0 every margin is ±1, and only the gap shows anything.
  const saturated = all.every(({ measure }) => measure.limit === 0) || all.every(({ measure }) => measure.value === 0);
  const height = (measure: Measure): number => (saturated ? gapOf(measure) : Math.max(-1, measure.margin));
  const label = saturated ? 'distance to the limit' : worst.measure.margin < -1 ? 'margin, cut off at −1' : 'margin';
  const ranges = Object.entries(forall).slice(0, MOST_FIGURES);
  return ranges.map(([name, { min, max, scale = 'linear' }]) => {
    const at = ({ trial, measure }: Extreme): [number, number] => [Number(trial.parameters[name]), height(measure)];
    return {
      kind: 'lines',
      title: `The margin of ${worst.measure.name} over ${name}`,
      x: { label: name, scale },
      y: { label, scale: 'linear' },
      series: [
        { label: 'cases tried', points: all.map(at) },
        { label: 'worst case', points: [at(worst)] },
        { label: 'limit', style: 'guide', points: [min, max].map((x) => [x, 0]) },
      ],
    };
  });
}

/** A case and its run's own message, which need not name the case again. */
function told({ parameters, outcome }: Trial): string {
  const place = describeParameters(parameters);
  return `${place}: ${outcome.summary.replaceAll(` at ${place}`, '').replace(/(?<![.?!])$/, '.')}`;
}

export function forallReport(forall: Record<string, Range>, trials: Trials, course: Course): Outcome {
  const { judged, unmet, excluded } = trials;
  const { cornered, searched, simplest, scarce, refute } = course;
  const names = Object.keys(forall);
  const cases = `${judged.length} ${judged.length === 1 ? 'case' : 'cases'} of ${names.join(', ')}`;
  if (judged.length === 0)
    return {
      verdict: 'not-applicable',
      summary: `No case of ${names.join(', ')} that was drawn met the hypothesis.`,
      measures: [],
    };

  const tried = unmet > 0 || excluded ? `${cases} that met the hypothesis` : cases;
  const extremes = extremesOf(judged);
  const tightest = extremes.at(0);
  const crash = judged.find((trial) => isFailure(trial) && !isCounterexample(trial));
  const counterexample = extremes.find(({ trial }) => isCounterexample(trial))?.trial ?? judged.find(isCounterexample);
  const undecided = judged.filter(({ outcome }) => outcome.verdict === 'inconclusive');
  const worst =
    (refute ? (counterexample ?? crash) : (crash ?? counterexample)) ?? undecided.at(0) ?? tightest?.trial ?? judged[0];

  // Those of the first run that has any stand for the rest.
  const warnings = [...(judged.find(({ outcome }) => outcome.warnings?.length)?.outcome.warnings ?? [])];
  if (scarce) warnings.push('Few draws met the hypothesis, so this is thin evidence. Narrow the ranges towards it.');
  if (crash && crash !== worst) warnings.push(`A run gave nothing to judge, at ${told(crash)}`);
  const measures = simplest ? (counterexample ?? worst).outcome.measures : extremes.map(({ measure }) => measure);
  const evidence = {
    measures: measures.map((measure) => ({ ...measure, noisy: true })),
    tables: [tableOf(names, judged, tightest?.measure.name)],
    plots: [...(tightest ? figuresOf(forall, judged, tightest) : []), ...(worst.outcome.plots ?? [])],
    ...(warnings.length > 0 && { warnings }),
  };

  if (simplest) {
    const both =
      simplest === worst
        ? `The worst and simplest is ${told(worst)}`
        : `The worst is ${told(worst)} The simplest is ${told(simplest)}`;
    const example = `Counterexample: ${inspect(simplest.parameters, { breakLength: 100 })}`;
    return {
      verdict: 'fail',
      summary: `It fails on ${judged.filter(isFailure).length} of ${tried}. ${both}`,
      ...evidence,
      details: [example, simplest.outcome.details ?? worst.outcome.details].filter(Boolean).join('\n\n'),
      ...(worst.outcome.hint && { hint: worst.outcome.hint }),
    };
  }
  if (undecided.length > 0) {
    const summary = `It is undecided on ${undecided.length} of ${tried}. The first is ${told(worst)}`;
    return { verdict: 'inconclusive', summary, ...evidence };
  }
  const kinds = `${cornered} at corners, ${judged.length - cornered - searched} at random and ${searched} by search`;
  return { verdict: 'pass', summary: `It holds on ${tried}: ${kinds}. The worst is ${told(worst)}`, ...evidence };
}
