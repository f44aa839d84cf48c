// The forces and probes that a case asks for.
import { pressureProbeAt, probeAt } from '../../../solver/fem/probe.js';
import type { Space } from '../../../solver/fem/space.js';
import { forceOn } from '../../../solver/flow/forces.js';
import type { Snapshot } from '../../../solver/flow/problem.js';
import type { Case } from './case.js';
import type { Measurements } from '../../core/check.js';
import { facetsNamed } from './boundary.js';
import type { Refuse } from './formulas.js';

/** The start of a run has no balance, and so no forces and no pressure. */
export type Gauges = (snapshot: Snapshot) => Measurements;

const byComponent = (name: string, values: number[]): [string, number][] =>
  values.map((value, axis) => [`${name}[${axis}]`, value]);

export function gaugesOf(space: Space, flowCase: Case, refuse: Refuse): Gauges | undefined {
  const { forces: parts = [], probes: points = [] } = flowCase.measure ?? {};
  if (parts.length + points.length === 0) return undefined;
  const forces = parts.map((name, k) =>
    forceOn(space, facetsNamed(name, flowCase, space.mesh, ['measure', 'forces', k], refuse)),
  );
  const probes = points.map((point) => ({ ...probeAt(space, point), pressure: pressureProbeAt(space, point) }));
  return ({ model, balance }) =>
    Object.fromEntries([
      ...(balance ? forces.flatMap((force, k) => byComponent(`forces.${parts[k]}`, force(balance))) : []),
      ...probes.flatMap(({ value, pressure }, k) => [
        ...byComponent(`probes[${k}].velocity`, space.components(model).map(value)),
        ...(balance ? [[`probes[${k}].pressure`, pressure(balance.pressure)]] : []),
      ]),
    ]);
}
