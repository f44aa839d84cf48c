// The `order` key: errors fall at the expected rate.
import { z } from 'zod';
import { HARMLESS, name, option } from '../../core/options.js';
import { hasErrors } from '../field.js';
import type { Run } from '../rows.js';
import { errorNamed, fieldOrder } from './field-order.js';
import type { Finding, Judge } from './judge.js';
import { onComparableLevels, withPlainCause } from './levels.js';
import { judgeStudy, orderOptions, type OrderSpec } from './order-study.js';
import { interpret, refuseOneColumn } from './study.js';

const NOT_EXPONENTIAL = ['expect', 'tolerance', 'atLeast', 'differences', 'dimension', 'againstIs'] as const;

const hints = z.array(z.strictObject({ under: z.number(), text: name }));
const options = orderOptions.extend({
  hints: option(hints, 'What a failure means. The first is shown whose "under" is above the observed order.', HARMLESS),
});

type Spec = OrderSpec & { hints?: z.infer<typeof hints> };

function tableOrder(runs: Run[], spec: Spec): Finding {
  const subject = spec.exponential ? 'spectrum' : spec.differences ? 'value' : 'error';
  const { outcome, study, levels, order } = judgeStudy(interpret(runs, spec, subject), spec);
  const { x, y, reading, notes } = study;
  const pairs = levels.slice(1).map((level) => level.order);
  const expected = spec.expect ?? 'exponential';
  const hint = outcome.verdict === 'fail' && spec.hints?.find(({ under }) => order < under)?.text;
  return {
    outcome: { ...outcome, ...(hint && { hint }) },
    facts: () => ({ order, pairs, expected, x, y, reading, notes, levels }),
  };
}

export const order: Judge<Spec> = {
  options,
  prepare(spec, { check, refuse }) {
    const field = hasErrors(check.field) ? check.field : undefined;
    const { of, against = field && 'h', expect, exponential } = spec;
    refuseOneColumn({ of, against }, refuse);
    const unused = NOT_EXPONENTIAL.find((key) => spec[key] !== undefined && spec[key] !== false);
    if (exponential && unused) refuse([], `"exponential" takes no "${unused}"`);
    if (!exponential && expect === undefined)
      refuse(['expect'], 'is missing; give the expected order, or "exponential"');
    const rate = exponential ? 'geometrically' : `at order ${expect}${spec.atLeast ? ' or more' : ''}`;
    const isOfField = field && expect !== undefined && !spec.differences && (of === undefined || errorNamed(of));
    const siblings = [(check as { order?: Spec | Spec[] }).order ?? []].flat();
    const others = siblings.flatMap((other) => (other !== spec && other.of && errorNamed(other.of) ? other.of : []));
    if (isOfField && spec.hints) refuse(['hints'], 'cannot go with the errors of a field, which are diagnosed');
    return {
      claim: `${of ?? 'The error'} converges${against ? ` in ${against}` : ''} ${rate}.`,
      study: { against },
      judge: (given) =>
        onComparableLevels(given, of, (runs) =>
          isOfField
            ? withPlainCause(
                fieldOrder(runs, { ...spec, expect }, field, others, siblings[0] === spec),
                runs,
                field,
                expect,
              )
            : tableOrder(runs, field ? { ...spec, of: of ?? 'errorL2', against } : spec),
        ),
    };
  },
};
