// The shape of results.json, the one record from which every report is made.

export const RESULTS_FORMAT_VERSION = 1;

/** In order of precedence: a check takes the first of these that one of its parts has. */
export const VERDICTS = ['fail', 'inconclusive', 'refuted', 'pass', 'not-applicable'] as const;
export type Verdict = (typeof VERDICTS)[number];

export function firstVerdict(verdicts: Verdict[]): Verdict {
  return VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? 'not-applicable';
}

/** One number held against one limit. */
export interface Measure {
  /** Unique within its part and the same from run to run, so that versions can be compared. */
  name: string;
  value: number;
  /** `value <= limit`, `value >= limit`, or `|value − target| <= limit`. */
  relation: '<=' | '>=' | 'within';
  limit: number;
  target?: number;
  /** The share of the allowance left unused: 0 at the limit, negative past it, at most 1. */
  margin: number;
  holds: boolean;
  /** The value is rounding noise or depends on the seed, so its moves between runs mean nothing. */
  noisy?: boolean;
  /** The limit is meant to be approached, as that of a sharp bound is, so a small margin is no warning. */
  tight?: boolean;
}

export interface Hypothesis {
  name: string;
  holds: boolean;
  /** The numbers that certify it, or that fail to. */
  evidence: string;
}

export type Cell = number | string | null;

export interface Table {
  title: string;
  columns: string[];
  rows: Cell[][];
}

export interface Axis {
  label: string;
  scale: 'log' | 'linear';
}

export interface Series {
  label: string;
  points: [x: number, y: number][];
  /** `measured` (the default) has markers, `curve` is a plain line, and `guide` is a dashed bound or expected slope. */
  style?: 'measured' | 'curve' | 'guide';
  /** Which vertical axis it is read on. The default is `y`. */
  axis?: 'y' | 'y2';
}

export interface LinePlot {
  kind: 'lines';
  title: string;
  x: Axis;
  y: Axis;
  y2?: Axis;
  series: Series[];
  /** Shaded ranges of x. */
  bands?: { label: string; from: number; to: number; tone?: 'pass' | 'fail' | 'inconclusive' }[];
}

/** Fields on the unit square, side by side, on shared levels. */
export interface ContourPlot {
  kind: 'contours';
  title: string;
  /** What the colour bar shows. */
  quantity: string;
  levels: number[];
  /** `lines[k]` holds the polylines of `levels[k]`, each as x₀, y₀, x₁, y₁, … */
  panels: { label: string; lines: number[][][] }[];
}

export interface MapPanel {
  label: string;
  /** The names of the coordinates that run to the right and upwards. */
  axes: string[];
  /** Left, right, bottom and top. */
  box: number[];
  width: number;
  height: number;
  /** The values of the first and the last colour. */
  range: number[];
  /** The data of a PNG with a palette, in base64: 0 is outside the domain, 1 is NaN, and 2 to 254 span the range. */
  pixels: string;
  marks: [x: number, y: number][];
  /** Left, right, bottom and top of a region in which the equation fails. */
  region?: number[];
}

/** Fields over any domain, as pictures. */
export interface MapPlot {
  kind: 'map';
  title: string;
  quantity: string;
  /** What the marks are. */
  marked?: string;
  panels: MapPanel[];
}

export type Plot = LinePlot | ContourPlot | MapPlot;

/** What running one part of a check finds. */
export interface Outcome {
  verdict: Verdict;
  /** One sentence: what was found, or what went wrong. */
  summary: string;
  measures: Measure[];
  hypotheses?: Hypothesis[];
  tables?: Table[];
  plots?: Plot[];
  /** Further named numbers to follow across versions. */
  values?: Record<string, number>;
  /** Preformatted text: a counterexample, or the end of a crashed program's output. */
  details?: string;
  /** Doubts that do not change the verdict. Every report shows them, on a pass too. */
  warnings?: string[];
  /** What this failure usually means. */
  hint?: string;
}

/** A golden file as a run found it. */
export interface GoldenState {
  /** From the folder of the suite. */
  file: string;
  digest: string;
  /** These two are from the stamp that `golden update` leaves. */
  updated?: string;
  reason?: string;
  /** A few numbers for each column, which show how far a rewritten file moved. */
  values: Record<string, number>;
}

/** What a part demanded, so that `diff` can tell when a later version demands less. Older results lack it. */
export interface Demands {
  /** Its keys in the suite, after `--full` and `--set`. Empty for a check that is code. */
  settings?: Record<string, unknown>;
  golden?: GoldenState[];
}

export interface PartResult extends Outcome, Demands {
  /** `check/part`, or the check's id when it has only one unnamed part. */
  id: string;
  title: string;
  /** Repeats this part alone, with the same seed. */
  command: string;
  seconds: number;
}

/** An error in the paper, or a remark on its experiments. Its evidence is the check that carries it. */
export interface Finding {
  id: string;
  title: string;
  statement: string;
}

/** What a check says about itself, before anything has run. */
export interface Claim {
  id: string;
  title: string;
  /** Plain text; mathematics in Unicode. */
  claim: string;
  /** The claim's central formula, in TeX. Built-in checks only. */
  formula?: string;
  /** The paper's statements that it tests, such as "Theorem 3.2". */
  statements?: string[];
  finding?: Finding;
}

export interface CheckResult extends Claim {
  verdict: Verdict;
  command: string;
  parts: PartResult[];
}

export interface Provenance {
  version: string;
  /** Of the repository under test, when there is one. */
  commit?: string;
  dirty?: boolean;
  /** The suite file, and a digest of its checks. Absent for the built-in checks. */
  suite?: { path: string; digest: string };
  /** Each `name=value` that `--set` changed in the suite. */
  set?: string[];
  seed: number;
  full: boolean;
  only?: string[];
  /** `plan` lists the parts of all the shards, in order, so that a merge can tell what is missing. */
  shard?: { index: number; count: number; plan: string[] };
  startedAt: string;
  seconds: number;
  node: string;
  platform: string;
}

export interface Results {
  formatVersion: number;
  provenance: Provenance;
  verdict: Verdict;
  /** Ids of the parts that an interrupted run did not finish. Such a run never passes. */
  incomplete?: string[];
  checks: CheckResult[];
}
