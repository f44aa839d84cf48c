// The sections of MSH 2.2 and 4.1, as the Gmsh reference manual lays them out.
import type { Cursor } from './cursor.js';

/** These leave room for boundary elements, repeats and unused nodes around a mesh that is within its own limit. */
const MAX_NODES = 400_000;
const MAX_ELEMENTS = 600_000;

export interface RawMesh {
  /** x, y and z by node tag. */
  nodes: Map<number, number[]>;
  /** The names of physical groups, and the groups of each entity, both by "dimension tag". */
  names: Map<string, string>;
  groupsOf: Map<string, number[]>;
  lines: RawCell[];
  triangles: RawCell[];
  tetrahedra: RawCell[];
}

export interface RawCell {
  tag: number;
  nodes: number[];
  /** Its physical groups. */
  groups: number[];
}

/** Gmsh's element types. */
const LINE = 1;
const TRIANGLE = 2;
const TETRAHEDRON = 4;

/** Nodes of a point, a line, a triangle, a tetrahedron, and of curved lines, which only precede the curved cells. */
const NODE_COUNTS = new Map([[15, 1], [1, 2], [2, 3], [4, 4], [8, 3], [26, 4], [27, 5], [28, 6], [62, 7], [63, 8], [64, 9], [65, 10], [66, 11]]); // prettier-ignore

const REFUSED_TYPES: [name: string, types: number[]][] = [
  ['quadrilaterals', [3]],
  ['hexahedra', [5]],
  ['prisms', [6]],
  ['pyramids', [7]],
  ['curved second-order (quadratic, 6-node) triangles', [9]],
  ['curved second-order (quadratic, 10-node) tetrahedra', [11]],
  ['curved high-order triangles', [20, 21, 22, 23, 24, 25, 42, 43, 44, 45, 46]],
  ['curved high-order tetrahedra', [29, 30, 31, 71, 72, 73, 74, 75]],
  ['curved high-order quadrilaterals', [10, 16, 36, 37, 38]],
  ['curved high-order hexahedra', [12, 17, 92, 93]],
  ['curved high-order prisms', [13, 18]],
  ['curved high-order pyramids', [14, 19]],
];

function addNode(file: Cursor, mesh: RawMesh, tag: number): void {
  const position = [file.real(), file.real(), file.real()];
  if (!position.every(Number.isFinite)) file.refuse(`node ${tag} has a coordinate that is not finite`);
  if (mesh.nodes.has(tag)) file.refuse(`node ${tag} is given twice`);
  mesh.nodes.set(tag, position);
}

function addElement(
  file: Cursor,
  mesh: RawMesh,
  tag: number,
  type: number,
  groups: number[],
  readTag: () => number,
): void {
  const count = NODE_COUNTS.get(type);
  if (!count) {
    const name = REFUSED_TYPES.find(([, types]) => types.includes(type))?.[0] ?? 'unknown cells';
    file.refuse(
      `the mesh has ${name} (Gmsh element type ${type}), but only straight triangles and tetrahedra are supported; ` +
        'mesh with -order 1 and without Recombine',
    );
  }
  const nodes: number[] = [];
  for (let k = 0; k < count; k++) nodes.push(readTag());
  if (type === LINE) mesh.lines.push({ tag, nodes, groups });
  if (type === TRIANGLE) mesh.triangles.push({ tag, nodes, groups });
  if (type === TETRAHEDRON) mesh.tetrahedra.push({ tag, nodes, groups });
}

function nodes2(file: Cursor, mesh: RawMesh): void {
  const count = file.count(file.written(), 'nodes', MAX_NODES);
  if (file.binary) file.skipPast('\n');
  for (let k = 0; k < count; k++) addNode(file, mesh, file.int());
}

function elements2(file: Cursor, mesh: RawMesh): void {
  const readTag = (): number => file.int();
  let left = file.count(file.written(), 'elements', MAX_ELEMENTS);
  if (file.binary) file.skipPast('\n');
  while (left > 0) {
    // A binary file gives the type and the number of labels once for a run of elements, a text file on each line.
    const run = file.binary && {
      type: file.int(),
      length: file.count(file.int(), 'elements', left),
      labels: file.int(),
    };
    const length = run ? run.length : 1;
    left -= length;
    for (let k = 0; k < length; k++) {
      const tag = file.int();
      const type = run ? run.type : file.int();
      const labels = file.count(run ? run.labels : file.int(), 'element tags', 1000);
      const [group] = Array.from({ length: labels }, readTag);
      addElement(file, mesh, tag, type, group ? [group] : [], readTag);
    }
  }
}

/** Walks the entity blocks of a 4.1 section. `kind` is the parametric flag of nodes, or the type of elements. */
function blocks4(
  file: Cursor,
  what: string,
  limit: number,
  read: (dim: number, kind: number, count: number, entity: number) => void,
): void {
  if (file.binary) file.skipPast('\n');
  const header = { blocks: file.size(), total: file.size(), minTag: file.size(), maxTag: file.size() };
  const { blocks, total } = header;
  let left = file.count(total, what, limit);
  for (let block = file.count(blocks, 'blocks', limit); block > 0; block--) {
    const [dim, entity, kind, count] = [file.int(), file.int(), file.int(), file.size()];
    if (count > left) file.refuse(`the blocks hold more than the ${total} ${what} announced`);
    left -= file.count(count, what, limit);
    read(dim, kind, count, entity);
  }
  if (left > 0) file.refuse(`the blocks hold fewer than the ${total} ${what} announced`);
}

function nodes4(file: Cursor, mesh: RawMesh): void {
  blocks4(file, 'nodes', MAX_NODES, (dim, parametric, count) => {
    for (const tag of Array.from({ length: count }, () => file.size())) {
      addNode(file, mesh, tag);
      for (let k = 0; parametric && k < dim; k++) file.real();
    }
  });
}

function elements4(file: Cursor, mesh: RawMesh): void {
  const readTag = (): number => file.size();
  blocks4(file, 'elements', MAX_ELEMENTS, (dim, type, count, entity) => {
    const groups = mesh.groupsOf.get(`${dim} ${entity}`) ?? [];
    for (let k = 0; k < count; k++) addElement(file, mesh, file.size(), type, groups, readTag);
  });
}

/** These are text even in a binary file. */
function physicalNames(file: Cursor, mesh: RawMesh): void {
  for (let left = file.count(file.written(), 'physical names', MAX_ELEMENTS); left > 0; left--)
    mesh.names.set(`${file.written()} ${file.written()}`, file.restOfLine().replace(/^"|"$/g, ''));
}

/** A point has a position, and any other entity a box and the entities that bound it. */
function entities4(file: Cursor, mesh: RawMesh): void {
  if (file.binary) file.skipPast('\n');
  const tags = (): number[] =>
    Array.from({ length: file.count(file.size(), 'tags', MAX_ELEMENTS) }, () => Math.abs(file.int()));
  [0, 1, 2, 3]
    .map(() => file.count(file.size(), 'entities', MAX_ELEMENTS))
    .forEach((count, dim) => {
      for (let k = 0; k < count; k++) {
        const tag = file.int();
        for (let skipped = 0; skipped < (dim === 0 ? 3 : 6); skipped++) file.real();
        mesh.groupsOf.set(`${dim} ${tag}`, tags());
        if (dim > 0) tags();
      }
    });
}

/** Reads the header, and returns the major version. */
function readFormat(file: Cursor): 2 | 4 {
  const [version, isBinary, sizeBytes] = [file.written(), file.written(), file.written()];
  if (Math.floor(version) !== 2 && version !== 4.1) {
    file.refuse(`MSH version ${version} is not supported; save it as 4.1 or 2.2 (gmsh -save -format msh41)`);
  }
  if (isBinary) {
    if (sizeBytes !== 8 && !(sizeBytes === 4 && version === 4.1))
      file.refuse(`data size ${sizeBytes} is not supported`);
    file.skipPast('\n');
    file.binary = { littleEndian: true, sizeBytes };
    const one = file.int();
    if (one !== 1 && one !== 1 << 24) file.refuse('the mark of the byte order is damaged');
    file.binary.littleEndian = one === 1;
  }
  return version === 4.1 ? 4 : 2;
}

export function readSections(file: Cursor): RawMesh {
  const mesh: RawMesh = {
    nodes: new Map(),
    names: new Map(),
    groupsOf: new Map(),
    lines: [],
    triangles: [],
    tetrahedra: [],
  };
  let version: number | undefined;
  for (let word = file.word(); word !== ''; word = file.word()) {
    if (!version && word !== '$MeshFormat' && word !== '$Comments') {
      file.refuse('is not a Gmsh mesh of version 2.2 or 4.1, which starts with $MeshFormat');
    }
    // Gmsh itself passes over text between sections.
    if (!word.startsWith('$')) continue;
    const end = `$End${word.slice(1)}`;
    if (word === '$MeshFormat') version = readFormat(file);
    else if (word === '$PhysicalNames') physicalNames(file, mesh);
    else if (word === '$Entities' && version === 4) entities4(file, mesh);
    else if (word === '$Nodes') (version === 2 ? nodes2 : nodes4)(file, mesh);
    else if (word === '$Elements') (version === 2 ? elements2 : elements4)(file, mesh);
    else if (word === '$ParametricNodes') file.refuse('parametric nodes need MSH 4.1; save it with -format msh41');
    else {
      file.skipPast(end);
      continue;
    }
    file.expect(end);
  }
  return mesh;
}
