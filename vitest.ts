// `import 'nudgecheck/vitest'` adds the matchers and their types.
import { dirname, resolve } from 'node:path';
import { expect } from 'vitest';
import { outcomeToText } from './reports/outcome-text.js';
import { checkMatch, checkOrder } from './verification/check/direct.js';
import type { Evaluation } from './verification/check/evaluate.js';
import type { OrderOptions } from './verification/check/judges/order-study.js';
import type { Tolerances } from './verification/compare/options.js';
import type { ReadOptions } from './verification/core/dataset.js';

declare module 'vitest' {
  // It has <T> up to vitest 4 and <R, T> in 5. All have defaults, so a declaration with none merges with either.
  interface Matchers {
    /** The two finest pairs of these rows, columns or this file have the expected order. */
    toConvergeAtOrder(order: number | 'exponential', options?: OrderOptions & ReadOptions): void;
    /** A path is relative to the test file. The golden file is only ever read. */
    toMatchGolden(golden: string | object, tolerances?: Tolerances & ReadOptions): void;
  }
}

/** Data that cannot decide fail with `.not` too. */
function answer(isNot: boolean, claim: string, { outcome, facts }: Evaluation): { pass: boolean; message(): string } {
  const { notes = [], isEmpty } = facts() as { notes?: string[]; isEmpty?: boolean };
  const pass = outcome.verdict === 'inconclusive' || isEmpty ? isNot : outcome.verdict === 'pass';
  if (pass !== isNot) for (const warning of outcome.warnings ?? []) console.warn(`Warning: ${warning}`);
  return {
    pass,
    message: () => `expected the data ${isNot ? 'not ' : ''}to ${claim}\n\n${outcomeToText(outcome, notes)}\n`,
  };
}

expect.extend({
  toConvergeAtOrder(received: unknown, order: number | 'exponential', options?: OrderOptions & ReadOptions) {
    return answer(Boolean(this.isNot), `converge at order ${order}`, checkOrder(received, order, options));
  },

  toMatchGolden(received: unknown, golden: string | object, tolerances?: Tolerances & ReadOptions) {
    const found = typeof golden === 'string' ? resolve(dirname(this.testPath ?? '.'), golden) : golden;
    const claim = `match ${typeof found === 'string' ? found : 'the golden data'}`;
    return answer(Boolean(this.isNot), claim, checkMatch(received, found, tolerances));
  },
});
