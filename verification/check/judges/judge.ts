// What every judge is.
import type { z } from 'zod';
import type { Dataset } from '../../core/dataset.js';
import type { Outcome } from '../../core/results.js';
import type { Candidate } from '../../golden/part.js';
import type { GoldenFile } from '../../golden/store.js';
import type { Illustration } from '../../../reports/maps/illustration.js';
import type { Run } from '../rows.js';
import type { Refuse, RunSpec } from '../run-schema.js';

/** What a judge knows before anything has run. */
export interface Setting {
  check: RunSpec;
  /** Paths are relative to it. */
  folder: string;
  /** Its path starts at the judge's own key. */
  refuse: Refuse;
  /** Golden data that the caller holds already, in place of the file. */
  golden?: Dataset;
}

export interface Finding {
  outcome: Outcome;
  /** The typed result behind the outcome, which `--json` prints. */
  facts?(): object;
  /** The runs as they were judged, where the levels together gave them another h. */
  runs?: Run[];
  /** Pictures are costly, so they are drawn on a failure or on request. */
  illustrate?(): Illustration;
}

export interface Judgement {
  claim: string;
  /** A pure function of the runs. It throws if it cannot be made, as for want of a column. */
  judge(runs: Run[]): Finding;
  /** Of a study, which is judged at each point of a grid by itself: the step, if it is named. */
  study?: { against?: string };
  /** It is given every row, and leaves out by itself those that miss the hypotheses. */
  readsHypotheses?: boolean;
  /** The unknown constants that it seeks. */
  constants?: { name: string; isLower: boolean }[];
  /** Of a judgement against stored data: its file, and what the runs would put there. */
  stored?: { file: GoldenFile; candidate(runs: Run[]): Candidate | undefined };
}

export interface Judge<Spec> {
  options: z.ZodType<Spec>;
  /** Refuses every mistake that can be seen without running. */
  prepare(spec: Spec, setting: Setting): Judgement | Judgement[];
}
