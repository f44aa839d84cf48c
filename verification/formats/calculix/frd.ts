// CalculiX's .frd: nodes, elements, and then a block of nodal values for each field of each increment or mode.
import type { CellShape } from '../../core/cell-types.js';
import type { Column, Grid, Mesh, Series } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { listedCells } from '../files/grids.js';
import { enforceLimit } from '../files/limits.js';
import { seriesOf } from '../files/series.js';
import { type Element, FrdCursor, type NodeValues } from './frd-blocks.js';

/** The file has the upright edges before the top ones, unlike the input deck. These give VTK's nodes in turn. */
const NODE_ORDERS: Partial<Record<CellShape, number[]>> = {
  hexahedron: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15],
  wedge: [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11],
};

/** By the type of analysis, what a block's header holds in the place of a time. */
const MODE_VALUES: Record<number, string | undefined> = { 2: 'frequency', 4: 'buckling factor' };

interface Block {
  name: string;
  components: number;
  read: () => NodeValues;
}

/** The results of one increment, or of one mode. */
interface Frame {
  label: string;
  value: number;
  meaning: string;
  blocks: Block[];
}

/** CalculiX writes a tensor as xx, yy, zz, xy, yz, zx, which is VTK's order. */
function readBlock(file: FrdCursor, header: string): Block {
  const title = file.line();
  if (!title.startsWith(' -4')) file.refuse('should name a field, after "-4"');
  const name = title.slice(5, 13).trim();
  if (Number(title.slice(18, 23)) > 1) file.refuse(`"${name}" is given by material or by element, which is not read`);
  let components = 0;
  for (let left = Number(title.slice(13, 18)); left > 0; left--) {
    const component = file.line();
    if (!component.startsWith(' -5')) file.refuse(`should name a component of "${name}", after "-5"`);
    // A 1 here marks what the viewer is to compute, such as the length ALL.
    if (Number(component.slice(33, 38)) !== 1) components++;
  }
  if (components === 0) file.refuse(`"${name}" has no components`);
  return { name, components, read: file.nodeValues(header, components) };
}

function addBlock(file: FrdCursor, header: string, frames: Frame[]): void {
  const value = Number(header.slice(12, 24));
  const label = `${value} ${header.slice(56, 63)}`;
  const meaning = MODE_VALUES[Number(header.slice(56, 58))] ?? 'step time';
  if (frames.at(-1)?.label !== label) frames.push({ label, value, meaning, blocks: [] });
  const { blocks } = frames[frames.length - 1];
  const block = readBlock(file, header);
  const repeats = blocks.filter(({ name }) => name.split(' (')[0] === block.name).length;
  blocks.push(repeats > 0 ? { ...block, name: `${block.name} (${repeats + 1})` } : block);
}

function readContents(file: FrdCursor, source: string): { nodes: NodeValues; elements: Element[]; frames: Frame[] } {
  let nodes: NodeValues | undefined;
  let elements: Element[] = [];
  const frames: Frame[] = [];
  for (let line = file.line(); line.trim() !== '9999'; line = file.line()) {
    const key = line.slice(0, 6).trim();
    if (key === '2C' && nodes) file.refuse('starts a second mesh, but one is read from a file');
    else if (key === '2C') nodes = file.nodeValues(line, 3)();
    else if (key === '3C') elements = elements.concat(file.elements(line));
    else if (key === '100C') addBlock(file, line, frames);
    else if (!/^(?:1[CUP])?$/.test(key)) file.refuse(`starts no block of a .frd file: "${line.trim().slice(0, 60)}"`);
    enforceLimit(source, 'times', frames.length);
    enforceLimit(source, 'columns', frames.at(-1)?.blocks.length ?? 0);
  }
  if (!file.isAtEnd) file.refuse('ends the results with 9999, but more follows');
  if (!nodes) throw new InputError(`${source}: has no nodes. CalculiX writes them under *NODE FILE or *EL FILE`);
  return { nodes, elements, frames };
}

type PointOf = (node: number) => number;

function gridOf({ values, single }: NodeValues, elements: Element[], pointOf: PointOf): Grid {
  const cells = elements.map(({ type, nodes }) => ({
    vtk: type.vtk,
    points: nodes.map((_, k) => pointOf(nodes[NODE_ORDERS[type.shape]?.[k] ?? k])),
  }));
  return { ...listedCells(cells), points: values, single };
}

/** A block may cover one set of nodes. The others are missing. */
function columnOf({ name, components, read }: Block, points: number, pointOf: PointOf): Column {
  const given = read();
  const values = new Float64Array(points * components).fill(NaN);
  const missing = new Uint8Array(values.length).fill(1);
  given.nodes.forEach((node, row) => {
    const start = pointOf(node) * components;
    values.set(given.values.subarray(row * components, (row + 1) * components), start);
    missing.fill(0, start, start + components);
  });
  return { name, on: 'points', components, values, single: given.single, ...(missing.includes(1) && { missing }) };
}

export function readFrd(bytes: Buffer, source: string): Mesh | Series {
  const { nodes, elements, frames } = readContents(new FrdCursor(bytes, source), source);
  const points = new Map(nodes.nodes.map((node, point) => [node, point]));
  if (points.size < nodes.nodes.length) throw new InputError(`${source}: has two nodes with the same number`);
  const pointOf: PointOf = (node) => {
    const point = points.get(node);
    if (point === undefined) throw new InputError(`${source}: uses node ${node}, but does not say where it is`);
    return point;
  };
  const mesh: Mesh = { kind: 'mesh', source, grid: gridOf(nodes, elements, pointOf), columns: [] };
  if (frames.length === 0) return mesh;

  // Frequencies are no times: two modes may share one, and sorting by them would mix modes with increments.
  const hasModes = frames.some(({ meaning }) => Object.values(MODE_VALUES).includes(meaning));
  if (hasModes) mesh.notes = ['holds modes, so its times count its results from 1'];
  const read = ({ blocks, value, meaning }: Frame): Mesh => {
    enforceLimit(source, 'values', points.size * blocks.reduce((sum, { components }) => sum + components, 0));
    const columns = blocks.map((block) => columnOf(block, points.size, pointOf));
    if (hasModes) columns.push({ name: meaning, values: Float64Array.of(value) });
    return { ...mesh, columns };
  };
  return seriesOf(
    source,
    frames.map((frame, k) => ({ time: hasModes ? k + 1 : frame.value, read: () => read(frame) })),
  );
}
