// A grid from XDMF's Topology and Geometry.
import { CELL_TYPES, type CellType, cellTypeOf } from '../../core/cell-types.js';
import type { Grid } from '../../core/dataset.js';
import { picked, productOf, type Refuse } from '../files/binary.js';
import {
  type Cells,
  evenlySpaced,
  interleaved,
  latticeCells,
  latticeGrid,
  likeCells,
  type ListedCell,
  listedCells,
  pointNumbers,
  polyhedronAt,
} from '../files/grids.js';
import { refusing, type XmlElement } from '../files/xml.js';
import { type Item, type Items, setting, shapeIn } from './items.js';

/** Each with its number in a Mixed topology and its names. The nodes are in VTK's order. */
const TOPOLOGIES: [number, RegExp, CellType][] = [
  [1, /^polyvertex$/, CELL_TYPES.polyVertex],
  [2, /^polyline$/, CELL_TYPES.polyline],
  [3, /^polygon$/, CELL_TYPES.polygon],
  [4, /^triangle$/, CELL_TYPES.triangle],
  [5, /^quadrilateral$/, CELL_TYPES.quadrilateral],
  [6, /^tetrahedron$/, CELL_TYPES.tetrahedron],
  [7, /^pyramid$/, CELL_TYPES.pyramid],
  [8, /^wedge$/, CELL_TYPES.wedge],
  [9, /^hexahedron$/, CELL_TYPES.hexahedron],
  [34, /^edge_3$/, CELL_TYPES.quadraticLine],
  [35, /^quad\w*_9$/, CELL_TYPES.biquadraticQuadrilateral],
  [36, /^tri\w*_6$/, CELL_TYPES.quadraticTriangle],
  [37, /^quad\w*_8$/, CELL_TYPES.quadraticQuadrilateral],
  [38, /^tet\w*_10$/, CELL_TYPES.quadraticTetrahedron],
  [40, /^wedge_15$/, CELL_TYPES.quadraticWedge],
  [41, /^wedge_18$/, CELL_TYPES.biquadraticWedge],
  [48, /^hex\w*_20$/, CELL_TYPES.quadraticHexahedron],
  [50, /^hex\w*_27$/, CELL_TYPES.triquadraticHexahedron],
];
const POLYHEDRON = 16;

/** DOLFINx's cubic cells, which are VTK's Lagrange cells of so many nodes. */
const CUBIC = new Map<string, CellType | undefined>([
  ['edge_4', CELL_TYPES.cubicLine],
  ['triangle_10', cellTypeOf(CELL_TYPES.triangle.vtkLagrange, 10)],
  ['quadrilateral_16', cellTypeOf(CELL_TYPES.quadrilateral.vtkLagrange, 16)],
  ['tetrahedron_20', cellTypeOf(CELL_TYPES.tetrahedron.vtkLagrange, 20)],
]);

/** A polyline of two points is a line, and so on. */
function vtkNumber(type: CellType, nodes: number): number {
  if (type === CELL_TYPES.polyline && nodes === 2) return CELL_TYPES.line.vtk;
  return type === CELL_TYPES.polyVertex && nodes === 1 ? CELL_TYPES.vertex.vtk : type.vtk;
}

/** Each cell is the number of its type, its size if that is free, and its points. */
function mixedCells(stream: Float64Array, points: number, base: number, refuse: Refuse): Cells {
  const cells: ListedCell[] = [];
  for (let at = 0; at < stream.length;) {
    const code = stream[at++];
    if (code === POLYHEDRON) {
      if (base !== 0) refuse('has polyhedra and a BaseOffset, which is not read');
      const cell = polyhedronAt(stream, at, points, refuse);
      cells.push(cell);
      at += cell.faces.length;
      continue;
    }
    const [, , type] =
      TOPOLOGIES.find(([number]) => number === code) ?? refuse(`has a cell of type ${code}, which is not read`);
    const nodes = type.nodes ?? stream[at++];
    if (!(Number.isInteger(nodes) && nodes > 0 && at + nodes <= stream.length)) refuse('is cut short');
    cells.push({
      vtk: vtkNumber(type, nodes),
      points: pointNumbers(stream.subarray(at, (at += nodes)), points, refuse, base),
    });
  }
  return listedCells(cells);
}

function pointsOf(kind: string, items: Item[], refuse: Refuse): Float64Array {
  const dim = kind.replaceAll('_', '').length;
  const separate = kind.includes('_');
  const count = (items[0]?.values.length ?? NaN) / (separate ? 1 : dim);
  if (!/^x_?(?:y_?z?)?$/.test(kind) || items.length !== (separate ? dim : 1) || !Number.isInteger(count))
    refuse(`of type ${kind} does not have the data that it needs`);
  if (separate && items.some(({ values }) => values.length !== count)) refuse('has coordinates of unequal length');
  const axes = separate
    ? items
    : Array.from({ length: dim }, (_, axis) => picked(items[0], count, (k) => dim * k + axis));
  return interleaved(axes.map(({ values }) => values));
}

/** Dimensions, origin and spacing are given with the slowest axis first, as z, y, x. */
function linesOf(kind: string, items: Item[], sizes: number[], source: string, refuse: Refuse): Float64Array[] {
  const [origin, spacing] = items.map(({ values }) => values.slice(-sizes.length).reverse());
  const lines = kind.startsWith('v')
    ? items.map(({ values }) => values)
    : sizes.map((size, axis) => evenlySpaced(origin?.[axis], spacing?.[axis], size, source));
  const fits =
    lines.length <= 3 &&
    sizes.every((size, axis) => lines[axis]?.length === size && lines[axis].every(Number.isFinite));
  return fits ? lines : refuse('does not fit the Dimensions of its Topology');
}

export function xdmfGrid(topology: XmlElement, geometry: XmlElement, data: Items): Grid {
  const { source } = data.origin;
  const [refuse, refuseGeometry] = [
    refusing(source, topology, 'the Topology'),
    refusing(source, geometry, 'the Geometry'),
  ];
  const kind = setting(topology, 'TopologyType', 'Type') ?? '';
  const layout = setting(geometry, 'GeometryType', 'Type') ?? 'xyz';
  const items = data.of(geometry);
  const single = items.some((item) => item.single);
  const sizes =
    /^[23]d\w+mesh$/.test(kind) && shapeIn(setting(topology, 'Dimensions', 'NumberOfElements'), refuse).reverse();
  if (sizes && sizes.length > 3) refuse('has more than three Dimensions');
  if (sizes && /^v|^origin/.test(layout))
    return latticeGrid(linesOf(layout, items, sizes, source, refuseGeometry), source, { single });
  const points = pointsOf(layout, items, refuseGeometry);
  const count = points.length / 3;
  if (sizes)
    return productOf(sizes) === count
      ? { points, single, ...latticeCells(sizes, source) }
      : refuse(`does not have the ${count} points of its Geometry`);
  const { values, shape } = data.firstOf(topology) ?? refuse('has no DataItem');
  const base = Number(setting(topology, 'BaseOffset') ?? 0);
  if (
    setting(topology, 'Order')
      ?.split(/\s+/)
      .some((node, k) => Number(node) !== k)
  )
    refuse('has an Order of its own, which is not read. List the nodes of each cell in the usual order');
  if (kind === 'mixed') return { points, single, ...mixedCells(values, count, base, refuse) };
  const type =
    TOPOLOGIES.find(([, name]) => name.test(kind))?.[2] ??
    CUBIC.get(kind) ??
    refuse(`has the type "${kind}", which is not read`);
  const nodes = type.nodes ?? Number(setting(topology, 'NodesPerElement') ?? shape[1] ?? 1);
  if (!(Number.isInteger(nodes) && nodes > 0 && values.length % nodes === 0))
    refuse(`has ${values.length} numbers for cells of ${nodes} points`);
  const connectivity = pointNumbers(values, count, refuse, base);
  return { points, single, ...likeCells(vtkNumber(type, nodes), nodes, connectivity) };
}
