// `import 'nudgecheck/vitest'` adds the matchers and their types.
import { dirname, resolve } from 'node:path';
import { expect } from 'vitest';
import { outcomeToText } from './reports/outcome-text.js';
import { hasMesh, type ReadOptions, rowCount } from './verification/core/dataset.js';
import { datasetOf, goldenDatasetOf } from './verification/formats/read.js';
import type { Tolerances } from './verification/compare/tolerance.js';
import { compareOutcome } from './verification/compare/compare.js';
import { judgeOrderTable, type OrderOptions } from './verification/judge/order-table.js';

declare module 'vitest' {
  // It has <T> up to vitest 4 and <R, T> in 5. All have defaults, so a declaration with none merges with either.
  interface Matchers {
    /** The two finest pairs of these rows, columns or this file have the expected order. */
    toConvergeAtOrder(order: number | 'exponential', options?: OrderOptions & ReadOptions): void;
    /** A path is relative to the test file. The golden file is only ever read. */
    toMatchGolden(golden: string | object, tolerances?: Tolerances & ReadOptions): void;
  }
}

/** `holds` is undefined where the data cannot decide. That fails with `.not` too. */
function answer(
  isNot: boolean,
  holds: boolean | undefined,
  claim: string,
  evidence: string,
): { pass: boolean; message(): string } {
  return {
    pass: holds ?? isNot,
    message: () => `expected the data ${isNot ? 'not ' : ''}to ${claim}\n\n${evidence}\n`,
  };
}

expect.extend({
  toConvergeAtOrder(received: unknown, order: number | 'exponential', options: OrderOptions & ReadOptions = {}) {
    const { outcome, study } = judgeOrderTable(datasetOf(received, 'the table', options), order, options);
    const holds = outcome.verdict === 'inconclusive' ? undefined : outcome.verdict === 'pass';
    const evidence = outcomeToText(outcome, [...study.notes, study.reading]);
    return answer(Boolean(this.isNot), holds, `converge at order ${order}`, evidence);
  },

  toMatchGolden(received: unknown, golden: string | object, tolerances?: Tolerances & ReadOptions) {
    const found = typeof golden === 'string' ? resolve(dirname(this.testPath ?? '.'), golden) : golden;
    const both = [
      datasetOf(received, 'the result', tolerances),
      goldenDatasetOf(found, 'the golden data', tolerances),
    ] as const;
    const outcome = compareOutcome(...both, tolerances);
    const empty = both.some((data) => !hasMesh(data) && rowCount(data) === 0);
    return answer(
      Boolean(this.isNot),
      empty ? undefined : outcome.verdict === 'pass',
      `match ${both[1].source}`,
      outcomeToText(outcome),
    );
  },
});
