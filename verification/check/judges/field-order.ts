// Which errors of a field an order judges: the named one, the default ones, or with an equation those of every unknown.
import { type Expr, isRelation, subexpressions } from '../../../solver/formula/expr.js';
import { listNames } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { ERROR_NAMES, type ErrorName, isIntegral, type Measured } from '../../fields/errors.js';
import { combine } from '../../judge/combine.js';
import { optionsOf } from '../field.js';
import type { FieldSpec } from '../run-schema.js';
import { gather, type Run } from '../rows.js';
import { diagnosedOrder, type JudgedUnknown } from './diagnose.js';
import type { Finding } from './judge.js';
import { type JudgedStudy, judgeStudy, type OrderSpec } from './order-study.js';
import { interpretColumns } from './study.js';
import { versusOrder } from './versus-order.js';
import { type Lapse, lapsesOf } from './whole-run.js';

type Spec = OrderSpec & { expect: number };

/** On a coarse mesh the stored values reach their order later than the interpolated field does. */
const NODAL_TOLERANCE = 0.4;
/** An order this near to the cap of its cells has reached it. */
const NEAR_CAP = 0.3;
const SHOCK_HINT = 'With a shock, a scheme that is not conservative moves it at the wrong speed.';

/** Such as `errorL2`, or `p.errorL2` for one unknown of several. */
export function errorNamed(of: string): { unknown?: string; error: ErrorName } | undefined {
  const [, unknown, error] = /^(?:(.+)\.)?([^.]+)$/.exec(of) ?? [];
  return ERROR_NAMES.includes(error as ErrorName) ? { unknown, error: error as ErrorName } : undefined;
}

/** The order in h at which the file's cells interpolate a smooth field, and which no solver can beat in this norm. */
function capOf({ field: { on, degree }, averages }: Measured, name: ErrorName): number {
  if (averages || !isIntegral(name)) return Infinity;
  return (on === 'cells' ? 1 : degree + 1) - Number(name === 'errorH1');
}

const defaultError = ({ errors }: Measured): ErrorName => (errors.errorH1 === undefined ? 'errorNodal' : 'errorL2');

const leniently = (spec: Spec): Spec => ({ ...spec, tolerance: Math.max(spec.tolerance ?? 0, NODAL_TOLERANCE) });

const canJump = (exact: Expr[]): boolean =>
  subexpressions(exact).some(({ op }) => isRelation(op) || op === 'sign' || op === 'floor');

/** The errors of one unknown on every level. */
class Ladder {
  private readonly levels: Measured[];
  private readonly prefix: string;

  constructor(
    private readonly runs: Run[],
    readonly unknown: number,
  ) {
    this.levels = runs.flatMap(({ fields }) => fields?.measured[unknown] ?? []);
    const [first] = this.levels;
    this.prefix = first === runs[0].measured ? '' : `${first.field.name}.`;
    const odd = this.levels.find(
      (level) => defaultError(level) !== defaultError(first) || level.field.on !== first.field.on,
    );
    if (odd)
      throw new InputError(
        `${odd.field.source}: does not store its field as ${first.field.source} does, so their errors cannot be compared`,
      );
  }

  get name(): string {
    return this.levels[0].field.name;
  }

  get isExact(): boolean {
    return this.levels.every(({ errors, floor }) => errors.errorMax < floor);
  }

  /** A failure at the cap blames the cells, and not the solver. */
  order(name: ErrorName, spec: Spec): JudgedStudy & { isCapped?: boolean } {
    const [{ errors, field }] = this.levels;
    if (errors[name] === undefined || (isIntegral(name) && field.dim === 0))
      throw new InputError(`${field.source}: has no ${name}; judge errorNodal`);
    const [x] = gather(this.runs, [spec.against ?? 'h']).columns;
    const y = {
      name: this.prefix + name,
      values: Float64Array.from(this.levels, (level) => level.errors[name] ?? NaN),
    };
    if (this.levels[0].versus) return versusOrder(this.runs, y, spec);
    const judged = judgeStudy(interpretColumns(x, y, this.runs, spec, 'error'), spec);
    const cap = capOf(this.levels[0], name);
    if (judged.outcome.verdict !== 'fail' || spec.expect <= cap || !(judged.order > cap - NEAR_CAP)) return judged;
    const cells =
      field.on === 'cells' ? 'Cell data is constant on each cell' : `The file's cells are of degree ${field.degree}`;
    const hint = `${cells}, which caps the order of ${name} at ${cap}, whatever the solver does. Judge errorNodal, with --of errorNodal ("of" in a suite).`;
    return { ...judged, outcome: { ...judged.outcome, hint }, isCapped: true };
  }

  /** Interpolation error can hide a bug, so the stored values must converge as fast, or be exact to round-off. */
  nodal(spec: Spec): Outcome | undefined {
    const floor = Math.max(spec.floor ?? 0, ...this.levels.map((level) => level.floor));
    const { outcome, levels } = this.order('errorNodal', { ...spec, floor, atLeast: true });
    return levels[levels.length - 1].error < floor ? undefined : outcome;
  }

  /** Where the earlier times of a series fall short of the order. A time that the user chose is judged alone. */
  lapses(spec: Spec, field: FieldSpec, steps: number[]): Lapse[] {
    if (field.time !== undefined || this.levels[0].versus) return [];
    const ranked = [...steps.keys()].sort((a, b) => steps[b] - steps[a]);
    const levels = ranked.flatMap((k) => {
      const { fields, parameters } = this.runs[k];
      const upTo = fields?.problem?.unknowns[this.unknown].upTo ?? field.upTo;
      const options = { ...optionsOf(field, parameters), upTo };
      return fields ? { data: fields.data, measured: this.levels[k], options } : [];
    });
    const demand = { ...spec, hasEquation: this.runs[0].fields?.problem !== undefined };
    return lapsesOf({ levels, steps: ranked.map((k) => steps[k]), expect: spec.expect }, demand);
  }

  /** Point data is judged on errorL2 and its stored values, and all else on errorNodal. */
  byDefault(spec: Spec, name = defaultError(this.levels[0]), nodalSpec = spec): ReturnType<Ladder['order']> {
    const lead = this.order(name, spec);
    const nodal = name === 'errorL2' && lead.outcome.verdict === 'pass' ? this.nodal(nodalSpec) : undefined;
    if (!nodal) return lead;
    const summary = `${lead.study.y} converges at order ${brief(lead.order, 3)}, but the stored values do not: ${nodal.summary}`;
    const hint = `Interpolation error hides this in errorL2. ${nodal.hint ?? ''} If the values are exact up to their printed digits, declare a floor.`;
    const words = nodal.verdict === 'pass' ? { summary: lead.outcome.summary } : { summary, hint };
    return { ...lead, outcome: { ...combine([lead.outcome, nodal]), ...words } };
  }

  /** The order at which h itself falls with the step: 1 on a ladder of meshes, 0 in a study of the time step alone. */
  orderOfH(spec: Spec): number {
    const { steps } = this.order('errorNodal', spec).study;
    const last = this.levels.length - 1;
    return Math.log(this.levels[last].errors.h / this.levels[0].errors.h) / Math.log(steps[last] / steps[0]);
  }

  /** Of an unknown that no order names: it must converge, and is pointed out if it is slower than `spec`. */
  converging(spec: Spec, isShock: boolean): ReturnType<Ladder['order']> {
    const name = isShock ? 'errorL1' : defaultError(this.levels[0]);
    const expect = Math.min(spec.expect, 1);
    const judged = this.order(name, { ...spec, expect, tolerance: expect / 2, atLeast: true });
    if (judged.outcome.verdict !== 'pass' || isShock) return judged;
    const { outcome, order, study } = this.ofEquation(spec);
    const warning = `No order names ${this.name}, so it need only converge. The order of ${study.y} is ${brief(order, 3)}; if it should be more, give it an order of its own.`;
    return outcome.verdict === 'fail' ? { ...judged, outcome: { ...judged.outcome, warnings: [warning] } } : judged;
  }

  /** What an equation asks of an unknown: this order or more, in the errors that can show it. */
  ofEquation(spec: Spec, named?: Spec): ReturnType<Ladder['order']> {
    const isHidden = spec.expect > capOf(this.levels[0], 'errorL2') * this.orderOfH(spec) * 1.1;
    const name = isHidden ? 'errorNodal' : defaultError(this.levels[0]);
    const own = { ...spec, atLeast: true };
    const lenient = leniently(own);
    if (named?.of === name) return this.byDefault(named, name, lenient);
    const isRoundOff = named && name === 'errorNodal' && !this.nodal(own);
    const implied = isRoundOff ? undefined : this.byDefault(own, name, lenient);
    if (!named) return implied as JudgedStudy;
    const lead = this.order(named.of as ErrorName, named);
    if (!implied) return lead;
    const telling = lead.outcome.verdict === 'pass' && implied.outcome.verdict !== 'pass' ? implied : lead;
    return { ...telling, outcome: combine([lead.outcome, implied.outcome]) };
  }
}

/** Warns if the named error passes while the stored values lag. They gain a power of h on a gradient. */
function withLagNamed(outcome: Outcome, ladder: Ladder, spec: Spec): Outcome {
  if (outcome.verdict !== 'pass' || !spec.of || spec.of === 'errorNodal') return outcome;
  // An L1 order of at most 1 is that of a jump, where the root mean square must lag.
  if (spec.of === 'errorL1' && spec.expect <= 1) return outcome;
  const due = spec.of === 'errorH1' ? leniently({ ...spec, expect: spec.expect + ladder.orderOfH(spec) }) : spec;
  const nodal = ladder.nodal(due);
  if (nodal?.verdict !== 'fail') return outcome;
  const warning = `The nodal values lag behind: ${nodal.summary} Interpolation error may hide a bug in ${spec.of}; judge errorNodal too.`;
  return combine([outcome], { warnings: [warning] });
}

/** A pass at the last time stands only if the earlier times bear it out. */
function overWholeRun<T extends JudgedStudy>(
  judged: T,
  ladder: Ladder,
  spec: Spec,
  field: FieldSpec,
): T & Partial<JudgedUnknown> {
  const [lapse] = judged.outcome.verdict === 'pass' ? ladder.lapses(spec, field, judged.study.steps) : [];
  if (!lapse) return judged;
  const { verdict, warnings } = lapse.outcome;
  if (verdict === 'pass') return { ...judged, outcome: combine([judged.outcome], { warnings }) };
  return { ...judged, ...lapse, isEarlier: true, outcome: combine([lapse.outcome, judged.outcome]) };
}

/** `others` are the `of` of the check's other orders, and `isFirst` says that none of them comes before this one. */
export function fieldOrder(runs: Run[], given: Spec, field: FieldSpec, others: string[], isFirst: boolean): Finding {
  const { measured = [], problem } = runs[0].fields ?? {};
  const ladders = measured.map((_, unknown) => new Ladder(runs, unknown));
  const ladderOf = (of = ''): Ladder => {
    const wanted = errorNamed(of)?.unknown ?? runs[0].measured?.field.name;
    const found = ladders.find(({ name }) => name === wanted);
    if (found) return found;
    throw new InputError(
      `${runs[0].values.source}: "${wanted}" is not measured; the unknowns are ${listNames(ladders)}`,
    );
  };
  const own = ladderOf(given.of);
  const spec = { ...given, of: given.of && errorNamed(given.of)?.error };
  if (!problem) {
    const atEnd = spec.of ? own.order(spec.of, spec) : own.byDefault(spec);
    const { outcome, order } = overWholeRun(atEnd, own, spec, field);
    const hint =
      atEnd.outcome.verdict !== 'pass' &&
      outcome.hint &&
      spec.of === 'errorL1' &&
      spec.expect <= 1 &&
      order < spec.expect &&
      `${outcome.hint} ${SHOCK_HINT}`;
    return { outcome: withLagNamed(hint ? { ...outcome, hint } : outcome, own, spec), facts: () => ({ order }) };
  }
  const derivatives = (ladder: Ladder): number => problem.unknowns[ladder.unknown].order;
  const highest = spec.of ? derivatives(own) : Math.max(...ladders.map(derivatives));
  // Across a jump only the L1 error keeps its order.
  const isShock = spec.of === 'errorL1' && problem.unknowns.some(({ exact }) => canJump(exact));
  const named = others.map(ladderOf);
  const due = ladders.filter((ladder) =>
    spec.of && ladder === own ? true : !named.includes(ladder) && (isFirst || !spec.of),
  );
  const inexact = due.filter((ladder) => !ladder.isExact || (ladder === own && spec.of));
  const judged = (inexact.length > 0 ? inexact : due.length > 0 ? due : [own]).map((ladder) => {
    // An unknown with fewer derivatives may converge one order slower, as a pressure does.
    const lag = Number(derivatives(ladder) < highest);
    const implied = { ...spec, expect: Math.max(spec.expect - lag, Math.min(spec.expect, 1)) };
    const whole = (atEnd: ReturnType<Ladder['order']>, expect: number): JudgedUnknown => ({
      unknown: ladder.unknown,
      ...overWholeRun(atEnd, ladder, { ...spec, expect }, field),
    });
    if (!spec.of) return whole(ladder.ofEquation(implied), implied.expect);
    if (ladder !== own) return whole(ladder.converging(implied, isShock), Math.min(implied.expect, 1));
    return whole(isShock ? own.order('errorL1', spec) : own.ofEquation(implied, spec), spec.expect);
  });
  const telling = judged.find(({ outcome }) => outcome.verdict !== 'pass') ?? judged[0];
  const all = combine(judged.map(({ outcome }) => outcome));
  const outcome = spec.of === 'errorH1' ? withLagNamed(all, own, spec) : all;
  return diagnosedOrder(runs, field, spec, { ...telling, outcome, isCapped: telling.isCapped || isShock });
}
