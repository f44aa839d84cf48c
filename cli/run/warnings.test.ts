import { expect, onTestFinished, test, vi } from 'vitest';
import { builtInCase } from '../../verification/nudging/case/load.js';
import { warnOfRounding } from './warnings.js';

test.each([
  [undefined, 1],
  ['iterative', 1],
  ['direct', 0],
])('at χ = 1e9 only the iteration spoils the pressure: linearSolver %s', (linearSolver, warnings) => {
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => said.mockRestore());
  const flowCase = { ...builtInCase('moving-cube'), nudging: { chi: 1e9 }, linearSolver };
  warnOfRounding('case', flowCase, { energy: 1, dofs: 49_072 });
  expect(said).toHaveBeenCalledTimes(warnings);
});
