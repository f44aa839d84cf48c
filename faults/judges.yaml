# Mistakes in verification/ that would turn a verdict. The tests must catch each.

- { id: nan-holds, what: a NaN holds, file: judge/measure.ts, find: 'margin: NaN, holds: false', put: 'margin: NaN, holds: true' }
- { id: one-sided, what: a value far under its target holds, file: judge/measure.ts, find: 'Math.abs(value - target)', put: '(value - target)' }
- { id: empty-passes, what: measuring nothing passes, file: judge/measure.ts, find: 'evidence.measures.length === 0', put: 'evidence.measures.length < 0' }
- { id: hypotheses-ignored, what: an unmet hypothesis is ignored, file: judge/measure.ts, find: '!hypothesis.holds', put: '!hypothesis.name' }
- { id: always-refuted, what: a statement that holds is called refuted, file: judge/measure.ts, find: "outcome.verdict === 'pass'", put: "outcome.verdict !== 'inconclusive'" }
- { id: halving-assumed, what: every step ratio is taken as 2, file: judge/order.ts, find: 'Math.log(coarse.step / fine.step)', put: 'Math.LN2' }
- { id: order-unsigned, what: an order loses its sign, file: judge/order.ts, find: 'Number.isFinite(order) ? order', put: 'Number.isFinite(order) ? Math.abs(order)' }
- { id: one-pair, what: only the finest pair is judged, file: judge/order.ts, find: "'second finest', second.order", put: "'second finest', finest.order" }
- { id: wide-tolerance, what: the default tolerance is a fifth, file: judge/order.ts, find: 'Math.abs(expect) / 10', put: 'Math.abs(expect) / 5' }
- { id: high-floor, what: the default floor is 1e-10, file: judge/order.ts, find: 'DEFAULT_FLOOR = 1e-13', put: 'DEFAULT_FLOOR = 1e-10' }
- { id: dimension-ignored, what: counts ignore the dimension, file: judge/steps.ts, find: 'count ** (-1 / root)', put: 'count ** -1' }
- { id: safety-factor, what: the GCI has no safety factor, file: judge/gci.ts, find: 'SAFETY_FACTOR = 1.25', put: 'SAFETY_FACTOR = 1' }
- { id: signed-difference, what: a value under its golden value passes, file: judge/compare-tolerance.ts, find: 'Math.abs(actual - golden)', put: '(actual - golden)' }
- { id: default-rtol, what: the default rtol is 1e-7, file: judge/compare-tolerance.ts, find: '?? 1e-8', put: '?? 1e-7' }
- { id: nan-matches, what: NaN matches NaN unasked, file: judge/compare-tolerance.ts, find: 'tolerance.allowNan && Object.is', put: 'Object.is' }
- { id: precedence, what: a passing part outranks a failing one, file: core/results.ts, find: 'VERDICTS.find(', put: "VERDICTS.findLast((verdict) => verdict === 'pass' && verdicts.includes(verdict)) ?? VERDICTS.find(" }
