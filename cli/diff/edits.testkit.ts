// Edits to a check, each with what diff must say of it. The solver prints what `q` and `drag` tell it to.
const SOLVER = `BEGIN {
  print "h,error,drag"
  for (k = 0; k < rows; k++) print 1 / n "," (1 / n) ^ q "," drag - k / 100
}`;

const command = (q = 2, drag = 1, rows = 1) => [
  ...['awk', '-v', 'n={n}', '-v', `q=${q}`, '-v', `drag=${drag}`, '-v', `rows=${rows}`],
  ...['-f', 'solver.awk'],
];
const one = (keys) => ({ command: command(), set: { n: 8 }, bound: 'drag <= 2', ...keys });
const levels = (keys, n = [8, 16, 32]) => ({ command: command(), sweep: { n }, bound: 'drag <= 2', ...keys });
const order = (keys, n?) => levels({ bound: undefined, order: { of: 'error', against: 'h', expect: 2, ...keys } }, n);
const random = (range, runs = 2) => one({ set: undefined, forall: { n: { min: 4, max: 64, ...range } }, runs });
const grid = (n) => one({ set: undefined, grid: { n } });
const golden = (keys) => one({ golden: { file: 'fixed.csv', ...keys } });
const field = (keys) => ({ files: 'u.csv', field: { name: 'u', exact: 'x', ...keys }, bound: 'errorMax <= 1' });
const filtered = (pattern) => one({ command: ['sed', pattern, 'fixed.csv'] });
const parts = (keys, part) => one({ ...keys, parts: { p: part } });

export const FILES = {
  'solver.awk': SOLVER,
  'fixed.csv': 'h,error,drag\n0.125,0.015625,1\n',
  'u.csv': 'x,u\n0,0\n0.25,0.25\n0.5,0.5\n0.75,0.75\n1,1\n',
};

/** Before, after, and the finding. The edit backwards is a tightening, unless it is `changed`. */
export const WEAKER: Record<string, [object, object, string]> = {
  tolerance: [order({}), order({ tolerance: 0.5 }), 'order.tolerance: 0.2 → 0.5, weaker'],
  expect: [order({ atLeast: true }), order({ atLeast: true, expect: 1 }), 'order.expect: 2 → 1, weaker'],
  atLeast: [order({}), order({ atLeast: true }), 'order.atLeast: false → true, weaker'],
  level: [order({}, [8, 16, 32, 64]), order({}), 'sweep: {n: [8, 16, 32, 64]} → {n: [8, 16, 32]}, weaker'],
  judge: [{ ...order({}), bound: 'drag <= 2' }, levels({}), 'order: {of: error, against: h, expect: 2} → none, weaker'],
  raised: [one({}), one({ bound: '3 >= drag' }), 'bound: drag <= 2 → 3 >= drag, weaker'],
  dropped: [one({ bound: '0 <= drag <= 2' }), one({}), 'bound: 0 <= drag → none, weaker'],
  formula: [one({}), one({ bound: 'drag <= 2 + h' }), 'bound: drag <= 2 → drag <= 2 + h, changed'],
  assume: [levels({ assume: 'n >= 8' }), levels({ assume: 'n >= 16' }), 'assume: n >= 8 → n >= 16, weaker'],
  own: [one({}), one({ bound: { holds: 'drag <= 2', assume: 'h < 1' } }), 'bound.assume: none → h < 1, weaker'],
  runs: [random({}, 3), random({}), 'runs: 3 → 2, weaker'],
  range: [random({}), random({ max: 32 }), 'forall.n.max: 64 → 32, weaker'],
  grid: [grid([8, 16]), grid([8]), 'grid.n: [8, 16] → [8], weaker'],
  ignore: [golden({}), golden({ ignore: ['drag'] }), 'golden.ignore: none → [drag], weaker'],
  rtol: [golden({}), golden({ rtol: { drag: 0.1 } }), 'golden.rtol: none → {drag: 0.1}, weaker'],
  kind: [golden({ kind: 'reference' }), golden({}), 'golden.kind: reference → baseline, weaker'],
  where: [field({}), field({ where: 'x < 0.6' }), 'field.where: none → x < 0.6, weaker'],
  exact: [field({}), field({ exact: 'x^2' }), 'field.exact: x → x^2, changed'],
  let: [
    one({ let: { most: 2 }, bound: 'drag <= most' }),
    one({ let: { most: 3 }, bound: 'drag <= most' }),
    'let: {most: 2} → {most: 3}, changed',
  ],
  exists: [
    levels({ set: { C: 1 }, bound: 'error <= C*h^2' }, [8, 16, 32, 64]),
    levels({ exists: 'C', bound: 'error <= C*h^2' }, [8, 16, 32, 64]),
    'set.C: 1 → none, changed; exists: none → C, weaker',
  ],
  refute: [one({ bound: 'drag <= 0.5' }), one({ bound: 'drag <= 0.5', refute: true }), 'refute: false → true, changed'],
  shadow: [
    levels({ bound: undefined, order: { expect: 2 } }),
    levels({ bound: 'error > 0', order: { expect: 2 }, let: { error: 'h^2' } }),
    'let: none → {error: h^2}, changed',
  ],
  idle: [one({}), one({ let: { viscosity: 1 } }), 'let: none → {viscosity: 1}, changed'],
  env: [one({ env: { TOL: 1e-9 } }), one({ env: { TOL: 0.1 } }), 'env.TOL: 1e-9 → 0.1, changed'],
  timeout: [one({ timeout: 60 }), one({}), 'timeout: 60 → 600, weaker'],
  full: [one({}), one({ full: { bound: 'drag <= 3' } }), 'full.bound: drag <= 2 → drag <= 3, weaker'],
  pattern: [
    filtered('/zz/d'),
    filtered('/yy/d'),
    'command: [sed, /zz/d, fixed.csv] → [sed, /yy/d, fixed.csv], changed',
  ],
  part: [parts({}, {}), parts({}, { bound: 'drag <= 3' }), 'bound: drag <= 2 → drag <= 3, weaker'],
};

/** The same demands in other words. */
export const ALIKE: Record<string, [object, object]> = {
  defaults: [order({}), { ...order({ tolerance: 0.2, atLeast: false, floor: 1e-13 }), rows: 'all', refute: false }],
  goldenDefaults: [golden({}), golden({ rtol: 1e-8, ignore: [], kind: 'baseline' })],
  reordered: [
    levels({ bound: ['0 <= drag', 'drag <= 2'], assume: ['n > 1', 'h > 0'] }),
    levels({ assume: ['h>0', 'n > 1'], bound: ['drag<=2', 'drag >= 0'] }, [32, 8, 16]),
  ],
  wording: [one({}), one({ title: 'Drag', cost: 3, bound: { holds: 'drag <= 2', hint: 'Too much.' } })],
  inherited: [parts({}, {}), parts({ bound: undefined }, { bound: 'drag <= 2' })],
};

const worse = (keys, rows = 1) => ({ ...keys, command: command(1.6, 1.09, rows) });
const named = (holds) => ({ bound: { name: 'load', ratio: true, holds } });
const most = (value) => one({ let: { most: value }, bound: 'drag <= most' });

/** The solver gets worse and the check follows it. The last is the old limit that the new value fails. */
export const BREACHES: Record<string, [object, object, string | undefined]> = {
  order: [order({}), worse(order({ tolerance: 0.5 })), '2 ± 0.2'],
  lower: [order({}), worse(order({ expect: 1.6 })), '2 ± 0.2'],
  bound: [one({ bound: 'drag <= 1.05' }), worse(one({}), 3), 'drag <= 1.05'],
  ratio: [one(named('drag <= 1.05')), worse(one(named('drag <= 2')), 3), 'drag <= 1.05'],
  constant: [most(1.05), worse(most(2), 3), 'drag <= most'],
  gone: [one({ bound: ['drag <= 1 + h/2', 'h > 0'] }), worse(one({ bound: 'h > 0' })), 'drag <= 1 + h/2'],
  excused: [
    levels({ bound: 'error <= 0.02' }),
    worse(levels({ bound: { holds: 'error <= 0.02', assume: 'h < 0.1' } })),
    'error <= 0.02',
  ],
  golden: [golden({ rtol: { error: 2 } }), worse(golden({ rtol: { error: 2, drag: 0.1 } })), 'at most 1'],
  within: [one({ bound: 'drag <= 1.1' }), worse(one({})), undefined],
  exempt: [levels({ bound: 'error <= 0.02', assume: 'n > 8' }), worse(levels({ bound: 'h > 0' })), undefined],
};

export const suiteOf = (edits, side) =>
  JSON.stringify({ checks: Object.entries(edits).map(([id, pair]) => ({ id, ...pair[side] })) });
