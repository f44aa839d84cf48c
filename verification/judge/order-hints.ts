// What each symptom of a convergence study usually means.

export const ORDER_HINTS = {
  step: 'Check that the right column is read as the step.',
  negative: 'An error is a norm. A signed difference needs its absolute value taken first.',
  notFinite: 'The run blew up or wrote no value: look for an unstable step, a division by zero or an unset variable.',
  climbs:
    'Either round-off grows with refinement and the floor must be declared higher, or the scheme is unstable on the fine levels.',
  repeated:
    'Each level needs its own step. Check that the solver uses the refined parameter, and that one study is given.',
  few: 'Add a level: two pairs are needed to see that the order has settled.',
  turns: 'The values oscillate, so no one error term leads. Refine further, or look for noise in the quantity.',
  floor:
    'The scheme may be exact for this solution, or the error may not be computed at all. Try coarser steps or a richer solution.',
};

const TIME_STEP = /(?<![a-z])(?:dt|Δt|τ|tau|nt|delta.?t|time.?steps?|(?:n.?)?steps)(?![a-z])/i;

/** For the orders of the two finest pairs, of which at least one misses. */
export function wrongOrderHint(
  {
    expect,
    tolerance,
    stepLabel,
    differences,
  }: { expect: number; tolerance: number; stepLabel: string; differences: boolean },
  second: number,
  finest: number,
  finestError: number,
): string {
  const falling = finest < expect - tolerance && finest < second - tolerance;
  const flat = Math.abs(finest) < 0.25 * Math.abs(expect);
  if ((falling || flat) && finestError < 1e-10)
    return 'The error levels off near round-off. If that is the accuracy of the solver, declare a floor above it.';
  if ((falling || flat) && finest > -0.25 * Math.abs(expect) && TIME_STEP.test(stepLabel) && !differences)
    return 'The error levels off in a time study, which suggests the spatial floor: the error of the mesh, which no time step removes. Judge a value of the solution with --differences ("differences: true" in a suite), which cancels it, or refine the mesh. If the floor stays, the solver converges to something else.';
  if (flat && Math.abs(second) < 0.25 * Math.abs(expect))
    return 'The error does not fall, so the solver converges to something else: look for a wrong sign, coefficient, forcing or boundary value.';
  if (finest < 0 && !flat)
    return 'The error grows under refinement: the scheme is unstable, or a column of counts was read as step sizes.';
  if (falling)
    return 'The error stalls, so another error takes over: that of the parameter held fixed (h or Δt), a loose solver tolerance, or a small inconsistent term.';
  const gap = Math.abs(finest - expect);
  if (Math.abs(second - expect) - gap > Math.max(tolerance / 2, gap / 4))
    return 'The order is still moving towards the expected one: the levels may be too coarse. Refine further before doubting the solver.';
  if (finest > expect)
    return 'The order is better than expected: the solution may be too simple to exercise the leading error term, the error may be sampled at superconvergent points, or the expectation is wrong.';
  return 'A steady but low order means that one ingredient is less accurate than the rest: a term or boundary value at the wrong time level, a low-order start or boundary stencil, weak quadrature, or a solution that is not smooth.';
}
