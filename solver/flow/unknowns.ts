import { cached } from '../cached.js';
import type { Space } from '../fem/space.js';
import { Layout, type Field } from '../linalg/layout.js';
import { range } from '../linalg/vector.js';
import { incompressibility, type Incompressibility } from './incompressibility.js';
import type { ObservationOperator } from './observation.js';

/** What decides the unknowns. */
export interface Structure {
  observation?: ObservationOperator;
  /** Where the velocity is given, if that is not all of the boundary. */
  fixedNodes?: Uint8Array;
  /** Adds a temperature, which is given at these nodes. */
  heatedNodes?: Uint8Array;
  penalty?: number;
  /** By default the size decides, and an iteration that stalls gives way to the LU. */
  method?: 'direct' | 'iterative';
}

/** Where each unknown stands among the layout's fields. Velocity component k is field k. */
export interface FieldNumbers {
  /** The component that points up. */
  verticalVelocity: number;
  temperature?: number;
  /** One for each velocity component, or none. */
  averages: number[];
  pressure: number;
}

interface Unknowns {
  field: FieldNumbers;
  layout: Layout;
  constraint: Incompressibility;
}

/** A twin has two structures, and the runs of a sweep ask for the same ones again. */
const REMEMBERED = 2;
const recent = cached<Space, (Unknowns & { key: unknown[] })[]>(() => []);

/** The velocity, the temperature, the cell averages and the pressure, numbered and analysed once for a space. */
export function unknownsOf(space: Space, { observation, fixedNodes, heatedNodes, penalty = 0 }: Structure): Unknowns {
  const groups = observation?.averages;
  const key = [groups, fixedNodes, heatedNodes, penalty];
  const known = recent(space).find((entry) => entry.key.every((part, k) => part === key[k]));
  if (known) return known;
  const temperature: Field[] = heatedNodes ? [{ ...space.nodes, name: 'temperature', fixed: heatedNodes }] : [];
  const averages = groups ? range(space.dim).map(() => ({ ...groups, name: 'cell average', multiplier: true })) : [];
  const firstAverage = space.dim + temperature.length;
  const field: FieldNumbers = {
    verticalVelocity: space.dim - 1,
    temperature: heatedNodes ? space.dim : undefined,
    averages: averages.map((_, axis) => firstAverage + axis),
    pressure: firstAverage + averages.length,
  };
  const constraint = incompressibility(space, field.pressure, penalty, fixedNodes);
  const fields = [...constraint.velocity, ...temperature, ...averages, ...constraint.multipliers];
  const layout = new Layout(fields, space.dissection, constraint.prolongations);
  const unknowns = { key, field, constraint, layout };
  recent(space).unshift(unknowns);
  recent(space).splice(REMEMBERED);
  return unknowns;
}
