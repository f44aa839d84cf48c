import { OPERATIONS, type Operation } from './expr.js';
import { sines } from './sine.js';

/** Where a value lives: in an array over all the points (`stride` 1), or in one block that is reused (`stride` 0). */
export interface Slot {
  data: Float64Array;
  readonly stride: 0 | 1;
}

export interface Step {
  readonly op: Operation | 'copy';
  readonly out: Slot;
  readonly a: Slot;
  readonly b: Slot;
  /** Only `if` has a third argument. */
  readonly c?: Slot;
}

/** out = op(a, b) on the n points from `start`. Each common operation has its own loop, so that none makes a call. */
export function runStep(step: Step, start: number, n: number): void {
  const out = step.out.data;
  const a = step.a.data;
  const b = step.b.data;
  const o = start * step.out.stride;
  const i = start * step.a.stride;
  const j = start * step.b.stride;
  switch (step.op) {
    case '+':
      for (let k = 0; k < n; k++) out[o + k] = a[i + k] + b[j + k];
      return;
    case '-':
      for (let k = 0; k < n; k++) out[o + k] = a[i + k] - b[j + k];
      return;
    case '*':
      for (let k = 0; k < n; k++) out[o + k] = a[i + k] * b[j + k];
      return;
    case '/':
      for (let k = 0; k < n; k++) out[o + k] = a[i + k] / b[j + k];
      return;
    case 'sin':
    case 'cos':
      sines(out, o, a, i, n, step.op === 'cos' ? 1 : 0);
      return;
    case 'exp':
      for (let k = 0; k < n; k++) out[o + k] = Math.exp(a[i + k]);
      return;
    case 'sqrt':
      for (let k = 0; k < n; k++) out[o + k] = Math.sqrt(a[i + k]);
      return;
    case 'if': {
      const { data: c, stride } = step.c as Slot;
      for (let k = 0; k < n; k++) out[o + k] = OPERATIONS.if(a[i + k], b[j + k], c[start * stride + k]);
      return;
    }
    case 'copy':
      for (let k = 0; k < n; k++) out[o + k] = a[i + k];
      return;
    default: {
      const operation = OPERATIONS[step.op];
      for (let k = 0; k < n; k++) out[o + k] = operation(a[i + k], b[j + k]);
    }
  }
}
