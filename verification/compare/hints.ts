// Why a comparison failed. Options are tried, and named only if the comparison passes with them.
import { type Column, type Dataset, hasMesh, storable } from '../core/dataset.js';
import { borrowed, lengthOf } from '../core/deferred.js';
import { InputError } from '../core/errors.js';
import { total } from '../core/sums.js';
import { columnsNamed, wholeOf } from './parts.js';
import { scaleOf } from './scale.js';
import { largestFinite, unitRoundOff } from '../core/round-off.js';
import { keysOf } from './tolerance.js';
import type { Tolerances } from './options.js';
import { type ColumnDifference, type Findings, placedName } from './columns.js';

type Retry = (options: Tolerances) => Findings;

interface Remedy {
  cause: string;
  flags: string[];
  options: Tolerances;
}

/** Each try is a whole comparison, so only the first columns are tried as keys. */
const LEADING = 3;
/** Past so many values, none is tried. */
const MOST_VALUES = 10_000_000;
const ABOUT_THE_RUN =
  /wall|cpu|elapsed|run.?time|clock|seconds|(?<![a-z])date|stamp|memory|rss|host|iter|residual|total.?time/i;

const quoted = (word: string): string => (/^[\w=.+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const differingIn = ({ differing }: Findings): string[] => [...new Set(differing.map(wholeOf))];
const isSound = ({ mismatches, doubts }: Findings): boolean => mismatches.length + doubts.length === 0;
const passes = (findings?: Findings): boolean => !!findings && isSound(findings) && differingIn(findings).length === 0;

function attempt(retry: Retry, options: Tolerances): Findings | undefined {
  try {
    return retry(options);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Other ways to pair the rows. */
function arrangements(data: Dataset, options: Tolerances): Remedy[] {
  const { columns } = data;
  if (hasMesh(data) || options.interpolate !== undefined || keysOf(options).length > 0 || columns.length < 2) return [];
  const names = columns.map(({ name }) => name);
  const leading = names.slice(0, Math.min(LEADING, names.length - 1));
  const ids = columns.filter(({ name, texts }) => texts || /(?<![a-z])id$/i.test(name)).map(({ name }) => name);
  const singles = [...new Set([...ids.slice(0, LEADING), ...leading])].map((name) => [name]);
  const keys = [...singles, ...leading.slice(1).map((_, k) => leading.slice(0, k + 2))].map((key) => ({
    cause: 'the rows are in another order',
    flags: key.map((name) => `--key ${quoted(name)}`),
    options: { key },
  }));
  const abscissas = leading.map((interpolate) => ({
    cause: `the rows are at other values of ${interpolate}`,
    flags: [`--interpolate ${quoted(interpolate)}`],
    options: { interpolate },
  }));
  return [...keys, ...abscissas];
}

/** What makes the differing columns pass, each by the first freedom that is enough for it. */
function freedoms(differing: string[], columns: Column[], options: Tolerances, retry: Retry): Remedy[] {
  const remedies: Remedy[] = [];
  const ignore = differing.filter((name) => ABOUT_THE_RUN.test(name));
  if (ignore.length > 0) {
    const flags = ignore.map((name) => `--ignore ${quoted(name)}`);
    const cause = `${ignore.join(' and ')} may describe the run and not its result`;
    remedies.push({ cause, flags, options: { ignore: [...(options.ignore ?? []), ...ignore] } });
  }
  // Any two short or level columns differ by a constant, which then explains nothing.
  const varies = (name: string): boolean => {
    const parts = columnsNamed(columns, name).map((part) => borrowed(part).values);
    const count = parts.reduce((sum, values) => sum + values.length, 0);
    return count > 2 && parts.some((values) => values.some((value) => value !== values[0]));
  };
  let left = differing.filter((name) => !ignore.includes(name) && varies(name));
  let upTo = options.upTo;
  for (const freedom of ['sign', 'constant'] as const) {
    const free = (names: string[]): Tolerances['upTo'] => ({
      ...Object.fromEntries(names.map((name) => [name, freedom])),
      ...upTo,
    });
    const found = left.length > 0 ? attempt(retry, { ...options, upTo: free(left) }) : undefined;
    const cured = found ? left.filter((name) => !differingIn(found).includes(name)) : [];
    if (cured.length === 0) continue;
    upTo = free(cured);
    left = left.filter((name) => !cured.includes(name));
    const flags = cured.map((name) => `--up-to ${quoted(`${name}=${freedom}`)}`);
    remedies.push({ cause: `${cured.join(' and ')} differs only by a ${freedom}`, flags, options: { upTo } });
  }
  return remedies;
}

/** Other measures of the difference. Interpolation has an error of its own, which the default rtol cannot hold. */
function measures(options: Tolerances, interpolating: boolean): Remedy[] {
  const norms = (options.norm ? [] : (['max', 'l2'] as const)).map((norm) => ({
    cause: "the differences are small beside each column's size",
    flags: [`--norm ${norm}`],
    options: { norm },
  }));
  const loose = (interpolating && options.rtol === undefined ? [1e-4, 1e-3, 1e-2] : []).map((rtol) => ({
    cause: 'interpolation has an error of its own',
    flags: [`--norm max --rtol ${rtol.toExponential()}`],
    options: { rtol, norm: 'max' as const },
  }));
  return [...norms, ...loose];
}

/** Golden values that stand far apart, and differ once a sign or a constant is taken out. */
function markers({ results }: Findings, { columns }: Dataset, options: Tolerances): Remedy[] {
  const suspects = results.flatMap(({ column, differing, golden }) => {
    const stored = columns.find((each) => each.name === column || placedName(each) === column);
    return differing > 0 && stored && typeof golden === 'number' && Math.abs(golden) > scaleOf(borrowed(stored))
      ? golden
      : [];
  });
  if (!options.upTo || suspects.length === 0) return [];
  const fill = [...new Set([...(options.fill ?? []), ...suspects])];
  const cause = `${fill.join(' and ')} may mark missing data`;
  return [{ cause, flags: fill.map((value) => `--fill=${value}`), options: { fill } }];
}

function explanation(findings: Findings, golden: Dataset, options: Tolerances, retry: Retry): Remedy[] | undefined {
  const applied = (remedies: Remedy[]): Tolerances => Object.assign({}, options, ...remedies.map((r) => r.options));
  const marked = markers(findings, golden, options);
  if (marked.length > 0 && passes(attempt(retry, applied(marked)))) return marked;
  // Rows that already agree in a column need not be arranged by it.
  const before = isSound(findings) ? differingIn(findings) : undefined;
  const moves = ({ options: tried }: Remedy): boolean =>
    !before || [...keysOf(tried), tried.interpolate].some((name) => name && before.includes(wholeOf(name)));
  const starts = [
    [],
    ...arrangements(golden, options)
      .filter(moves)
      .map((remedy) => [remedy]),
  ];
  const sound = starts.flatMap((start) => {
    const found = start.length === 0 ? findings : attempt(retry, applied(start));
    return found && isSound(found) ? [{ start, differing: differingIn(found) }] : [];
  });
  const enough = sound.find(({ differing }) => differing.length === 0);
  if (enough) return enough.start;
  const helpful = sound.filter(
    ({ start, differing }) => !before || start.length === 0 || differing.length < before.length,
  );
  for (const { start, differing } of helpful.slice(0, 2)) {
    const freed = [...start, ...freedoms(differing, golden.columns, applied(start), retry)];
    const interpolating = start[0]?.options.interpolate !== undefined;
    const others = measures(options, interpolating);
    // A difference too small to show in a norm would also pass for a constant.
    const inNorm = others.filter((remedy) => remedy.options.rtol === undefined).map((remedy) => [...start, remedy]);
    const rest =
      freed.length > start.length
        ? [freed, ...others.map((remedy) => [...freed, remedy])]
        : others.slice(inNorm.length).map((remedy) => [...start, remedy]);
    const tries = [...inNorm, ...rest];
    const found = tries.find((remedies) => remedies.length > 0 && passes(attempt(retry, applied(remedies))));
    if (found) return found;
  }
  return undefined;
}

/** It would be round-off, if the largest value of its column were known to be data of the same quantity. */
function isDwarfed({ column, difference = Infinity }: ColumnDifference, { columns }: Dataset): boolean {
  const golden = columns.find(({ name }) => name === column);
  return golden !== undefined && difference <= 4 * unitRoundOff(golden.single) * largestFinite(borrowed(golden).values);
}

export function hintFor(findings: Findings, golden: Dataset, options: Tolerances, retry: Retry): string {
  const differences = findings.results.filter(({ differing }) => differing > 0);
  const dwarfed =
    options.atol === undefined &&
    isSound(findings) &&
    differences.every((d) => isDwarfed(d, golden) && typeof d.golden === 'number');
  if (dwarfed)
    return 'The largest golden value stands far apart, like a marker or another quantity, so it excuses nothing. If these differences are its round-off, give --atol.';
  const isLarge = total(golden.columns.map(lengthOf)) > MOST_VALUES;
  const remedies = isLarge ? undefined : explanation(findings, golden, options, retry);
  if (remedies) {
    const flags = remedies.flatMap((remedy) => remedy.flags).join(' ');
    const keys = [...new Set(remedies.flatMap((remedy) => Object.keys(remedy.options)))].join(', ');
    const causes = remedies.map(({ cause }) => cause).join(', and ');
    return `It passes with ${flags} (in a suite or the library: ${keys}), since ${causes}. Use that only if it is meant.`;
  }
  if (findings.mismatches.length > 0)
    return 'The output has another shape: a renamed quantity, another mesh, or a run that ended early.';
  const notFinite = differences.some((d) => [d.actual, d.golden].some((cell) => storable(cell) !== cell));
  if (findings.doubts.length > 0 || notFinite)
    return 'NaN or infinity usually means a run that blew up. Where it is meant, as in a mask, name the column in --allow-nan ("allowNan" in a suite).';
  if (isLarge) return 'The data are too many to try whether --norm or --up-to would explain the differences.';
  const small = ({ difference = Infinity, golden: value }: ColumnDifference): boolean =>
    typeof value === 'number' && difference <= 1e-5 * Math.abs(value);
  return differences.every(small)
    ? 'Differences this small come from a solver tolerance, fewer printed digits, or a slightly changed coefficient.'
    : 'The values have really moved. Find the change that did it before accepting them as golden.';
}
