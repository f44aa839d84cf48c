import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { project } from './verification/check/suite.testkit.js';

const [augmentation] = /^declare module 'vitest' \{[^]*?^\}/m.exec(readFileSync('vitest.ts', 'utf8'));

test.each([
  ['3.2 and 4', '<T = any>'],
  ['5', '<R extends void | Promise<void> = void | Promise<void>, T = unknown>'],
])('the types of the matchers merge with those of vitest %s', (_, parameters) => {
  const files = {
    'node_modules/vitest/index.d.ts': `export interface Matchers${parameters} {}`,
    'user.ts': `import type { Matchers } from 'vitest';
      type OrderOptions = {};
      type ReadOptions = {};
      type Tolerances = {};
      ${augmentation}
      export const check = (matchers: Matchers) => matchers.toConvergeAtOrder(2);`,
  };
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es5.d.ts'], types: [] };
  const program = ts.createProgram([project([], files).path('user.ts')], options);
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
});
