import { isOperation, subexpressions, type Expr } from './expr.js';
import { runStep, type Slot, type Step } from './kernel.js';

/** Points evaluated together. A dozen temporaries of this length fit in the first-level cache. */
const BLOCK = 256;

export type Inputs = Record<string, number | Float64Array>;
export type Program = (inputs: Inputs) => Float64Array[];

/** Lays formulas out as steps on `size` points. The variables in `arrays` differ from point to point; others do not. */
export function compileProgram(
  targets: Expr[],
  known: Map<Expr, Float64Array>,
  arrays: string[],
  size: number,
): Program {
  const order = subexpressions(targets, (expr) => known.has(expr));
  const argsOf = (expr: Expr): readonly Expr[] => (known.has(expr) ? [] : expr.args);
  const lastUser = new Map(order.flatMap((expr) => argsOf(expr).map((arg) => [arg, expr] as const)));
  const outputs = targets.map((expr): Slot => ({ data: known.get(expr) ?? new Float64Array(size), stride: 1 }));

  const slots = new Map<Expr, Slot>();
  const slotOf = (expr: Expr): Slot => slots.get(expr) as Slot;
  const block = (value: number): Slot => ({ data: new Float64Array(BLOCK).fill(value), stride: 0 });
  const scalars = new Set<Expr>();
  const spare: Slot[] = [];
  const feeds: { name: string; slot: Slot }[] = [];
  const scalarSteps: Step[] = [];
  const pointSteps: Step[] = [];

  for (const expr of order) {
    const data = known.get(expr);
    if (data) slots.set(expr, { data, stride: 1 });
    else if (!isOperation(expr)) {
      const [name] = expr.names;
      slots.set(expr, arrays.includes(name) ? { data: new Float64Array(0), stride: 1 } : block(expr.value));
      if (!arrays.includes(name)) scalars.add(expr);
      if (expr.op === 'variable') feeds.push({ name, slot: slotOf(expr) });
    } else {
      const [a, b = a, c = a] = expr.args;
      for (const arg of new Set(expr.args)) {
        if (lastUser.get(arg) === expr && !scalars.has(arg) && slotOf(arg).stride === 0) spare.push(slotOf(arg));
      }
      if (expr.args.every((arg) => scalars.has(arg))) scalars.add(expr);
      const out = scalars.has(expr) ? block(0) : (outputs[targets.indexOf(expr)] ?? spare.pop() ?? block(0));
      slots.set(expr, out);
      (scalars.has(expr) ? scalarSteps : pointSteps).push({
        op: expr.op,
        out,
        a: slotOf(a),
        b: slotOf(b),
        c: slotOf(c),
      });
    }
  }
  outputs.forEach((out, k) => {
    const a = slotOf(targets[k]);
    if (a.data !== out.data) pointSteps.push({ op: 'copy', out, a, b: a });
  });

  const results = outputs.map((slot) => slot.data);
  return (inputs) => {
    for (const { name, slot } of feeds) {
      const input = inputs[name];
      if (typeof input === 'number') slot.data.fill(input);
      else if (input?.length === size) slot.data = input;
      else throw new Error(`The formula needs ${name}, as a number or an array of ${size}.`);
    }
    // A scalar is computed once, then repeated along its block so that every loop sees arrays alone.
    for (const step of scalarSteps) {
      runStep(step, 0, 1);
      step.out.data.fill(step.out.data[0]);
    }
    for (let start = 0; start < size; start += BLOCK) {
      const n = Math.min(BLOCK, size - start);
      for (const step of pointSteps) runStep(step, start, n);
    }
    return results;
  };
}
