import type { Numbering } from '../linalg/layout.js';
import type { Space } from './space.js';

/** The pressure unknowns, and which of them each of the space's own pressure values is. */
export interface PressureUnknowns extends Numbering {
  ofValue: Int32Array;
}

/**
 * A tetrahedron in a corner of the domain can have all its nodes on the boundary. No velocity then feels the pressure at
 * that corner, and the system would be singular. Such a value shares the unknown of a neighbour.
 */
export function pressureUnknowns({ cells, nodes, pressure }: Space, fixed: Uint8Array): PressureUnknowns {
  const { perCell, ofCell } = pressure;
  const isFelt = new Uint8Array(pressure.count);
  const walledIn: Int32Array[] = [];
  for (let cell = 0; cell < cells; cell++) {
    const values = ofCell.subarray(cell * perCell, (cell + 1) * perCell);
    const ownNodes = nodes.ofCell.subarray(cell * nodes.perCell, (cell + 1) * nodes.perCell);
    if (ownNodes.every((node) => fixed[node] === 1)) walledIn.push(values);
    else for (const value of values) isFelt[value] = 1;
  }
  const neighbours = new Map<number, number>();
  for (const values of walledIn) {
    const felt = values.find((value) => isFelt[value] === 1);
    if (felt !== undefined) for (const value of values) if (!isFelt[value]) neighbours.set(value, felt);
  }
  let count = 0;
  const ofValue = new Int32Array(pressure.count).map((_, value) => (neighbours.has(value) ? -1 : count++));
  for (const [value, neighbour] of neighbours) ofValue[value] = ofValue[neighbour];
  return { count, perCell, ofCell: ofCell.map((value) => ofValue[value]), ofValue };
}
