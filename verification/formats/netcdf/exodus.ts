// Exodus II: blocks of elements, with variables on nodes, on elements and on nothing, at each time.
import { CELL_TYPES, type CellShape, cellTypeShaped } from '../../core/cell-types.js';
import { type Column, type Grid, listNames, type Mesh, type Series } from '../../core/dataset.js';
import { deferred } from '../../core/deferred.js';
import { InputError } from '../../core/errors.js';
import { type Numbers, picked, type Refuse } from '../files/binary.js';
import { type Cells, concatenated, interleaved, likeCells, listedCells, pointNumbers } from '../files/grids.js';
import { enforceLimit } from '../files/limits.js';
import { seriesOf } from '../files/series.js';
import { type Decoded, meaningOf } from './cf.js';
import { unreadOf } from './unread.js';
import type { Netcdf, Variable } from './variables.js';

// prettier-ignore
const SHAPES: [RegExp, CellShape][] = [
  [/^(?:SPHERE|CIRCLE|POINT|NODE)/, 'vertex'], [/^(?:BAR|BEAM|TRUSS|EDGE|ROD|LINE)/, 'line'],
  [/^TRI/, 'triangle'], [/^(?:QUAD|SHELL)/, 'quadrilateral'],
  [/^TET/, 'tetrahedron'], [/^HEX/, 'hexahedron'], [/^WEDGE/, 'wedge'], [/^PYR/, 'pyramid'],
];

/** Exodus has the upright edges before the top ones, and the centre before the faces. These give VTK's nodes in turn. */
const NODE_ORDERS: Partial<Record<CellShape, number[]>> = {
  hexahedron: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 23, 24, 25, 26, 21, 22, 20],
  wedge: [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17],
};

/** These say how the file is laid out, and nothing of the result. */
const LAYOUT =
  /^(?:(?:api_)?version|floating[_ ]point[_ ]word[_ ]size|file_size|maximum_name_length|int64_status|elem_type|elem_var_tab|eb_status)$/;

// prettier-ignore
const UNREAD_KINDS: [RegExp, string][] = [
  [/^ns_|_ns\d|nset/, 'the node sets'], [/^ss_|_ss\d|sset/, 'the side sets'], [/^/, 'what is no field of nodes or elements'],
];

export const isExodus = ({ dimensions, variables }: Netcdf): boolean =>
  dimensions.has('num_nodes') && dimensions.has('num_dim') && variables.some(({ name }) => /^coordx?$/.test(name));

class Exodus {
  readonly refuse: Refuse = (cause) => {
    throw new InputError(`${this.file.source}: ${cause}`);
  };
  private readonly byName: Map<string, Variable>;
  private readonly found = new Set<string>();

  constructor(readonly file: Netcdf) {
    this.byName = new Map(file.variables.map((variable) => [variable.name, variable]));
  }

  find(name: string): Variable | undefined {
    this.found.add(name);
    return this.byName.get(name);
  }

  /** All that nobody has asked for. */
  unread(): string[] {
    const left = this.file.variables.filter(({ name }) => !this.found.has(name) && !LAYOUT.test(name));
    const kindOf = ({ name }: Variable): string | undefined => UNREAD_KINDS.find(([names]) => names.test(name))?.[1];
    const kinds = UNREAD_KINDS.flatMap(([, kind]) => {
      const named = left.filter((variable) => kindOf(variable) === kind);
      return named.length > 0 ? `${kind} (${listNames(named)})` : [];
    });
    const listed = new Set(left.map(({ name }) => name));
    return [...kinds, ...unreadOf(this.file, (owner, key) => listed.has(owner) || LAYOUT.test(key))];
  }

  /** Numbers of that variable, of which those that were never written are missing. */
  decoded(name: string, numbers: Numbers): Decoded {
    const { attributes = {}, type = 'Float64' } = this.find(name) ?? {};
    return meaningOf(name, attributes, type).decode(numbers);
  }

  private needed(name: string): Variable {
    return this.find(name) ?? this.refuse(`has no variable "${name}"`);
  }

  /** A field that is read on demand from these variables. */
  field(head: Pick<Column, 'name' | 'on'>, names: string[], count: number, read: () => Decoded): Column {
    const types = names.map((name) => this.needed(name).type);
    return deferred({ ...head, ...(types.includes('Float32') && { single: true }) }, count, read);
  }

  /** All of a variable, or what it has at these indices of its first axes. */
  numbers(name: string, count: number, ...indices: number[]): Numbers {
    const { axes, read } = this.needed(name);
    const shape = axes.map(({ size }) => size);
    if (indices.some((index, axis) => !(index < shape[axis]))) this.refuse(`"${name}" has too few values`);
    const numbers = read({
      start: shape.map((_, axis) => indices[axis] ?? 0),
      count: shape.map((size, axis) => (axis < indices.length ? 1 : size)),
    });
    if (numbers.values.length !== count)
      this.refuse(`"${name}" has ${numbers.values.length} values, but ${count} are needed`);
    return numbers;
  }

  /** Rows of characters, each ended by a zero. */
  names(name: string): string[] {
    const variable = this.find(name);
    if (!variable) return [];
    const codes = Buffer.from(variable.read().values as unknown as Uint8Array);
    const rows = variable.axes[0].size;
    enforceLimit(this.file.source, 'columns', rows);
    const width = codes.length / rows;
    return Array.from(
      { length: rows },
      (_, row) =>
        codes
          .toString('utf8', row * width, (row + 1) * width)
          .split('\0')[0]
          .trim() || `${name} ${row + 1}`,
    );
  }
}

/** Consecutive runs of `count` numbers. */
const runOf = (numbers: Numbers, run: number, count: number): Numbers => picked(numbers, count, (k) => run * count + k);

function blockCells(exodus: Exodus, block: Variable, points: number): Cells {
  const kind = String(block.attributes.elem_type?.[0]).toUpperCase();
  const given = pointNumbers(block.read().values, points, exodus.refuse, 1);
  if (kind === 'NSIDED') {
    let end = 0;
    const sizes = exodus.find(block.name.replace('connect', 'ebepecnt'))?.read().values ?? [];
    return listedCells(
      Array.from(sizes, (size) => ({ vtk: CELL_TYPES.polygon.vtk, points: given.subarray(end, (end += size)) })),
    );
  }
  const nodes = block.axes[1]?.size;
  const [, shape] = SHAPES.find(([pattern]) => pattern.test(kind)) ?? [];
  const type =
    (shape && cellTypeShaped(shape, nodes)) ??
    exodus.refuse(`has elements of the type ${kind} with ${nodes} nodes, which are not read`);
  const order = NODE_ORDERS[type.shape];
  return likeCells(type.vtk, nodes, order ? given.map((_, k) => given[k - (k % nodes) + order[k % nodes]]) : given);
}

function gridOf(exodus: Exodus, blocks: Cells[], count: number): Grid {
  const dim = Math.min(exodus.file.dimensions.get('num_dim') ?? 0, 3) || exodus.refuse('has no dimension');
  const together = exodus.find('coord') && exodus.numbers('coord', dim * count);
  const axes = [...'xyz'.slice(0, dim)].map((axis, k) =>
    together ? runOf(together, k, count) : exodus.numbers(`coord${axis}`, count),
  );
  const nodes = concatenated(blocks.map(({ connectivity }) => connectivity));
  const ends = blocks.map(({ offsets }, k) => offsets.subarray(1).map((end) => end + nodes.offsets[k]));
  return {
    points: interleaved(axes.map(({ values }) => values)),
    single: axes[0].single,
    connectivity: nodes.stream,
    offsets: concatenated([[0], ...ends]).stream,
    types: concatenated(blocks.map(({ types }) => types)).stream,
  };
}

/** A block need not have every variable. */
function elementField(
  exodus: Exodus,
  index: number,
  blocks: { id: string; count: number }[],
  step: number,
): Omit<Column, 'name'> {
  const total = blocks.reduce((sum, { count }) => sum + count, 0);
  const field: Omit<Column, 'name'> = { on: 'cells', values: new Float64Array(total).fill(NaN) };
  let start = 0;
  for (const { id, count } of blocks) {
    const name = `vals_elem_var${index + 1}eb${id}`;
    if (exodus.find(name)) {
      const { values, single, missing } = exodus.decoded(name, exodus.numbers(name, count, step));
      if (missing) (field.missing ??= new Uint8Array(total)).set(missing, start);
      field.values.set(values, start);
      field.single = single;
    } else (field.missing ??= new Uint8Array(total)).fill(1, start, start + count);
    start += count;
  }
  return field;
}

export function readExodus(file: Netcdf): Mesh | Series {
  const exodus = new Exodus(file);
  const { source, dimensions, variables } = file;
  const nodes = dimensions.get('num_nodes') ?? 0;
  const connects = variables
    .filter(({ name }) => /^connect\d+$/.test(name) && exodus.find(name))
    .sort((a, b) => Number(a.name.slice(7)) - Number(b.name.slice(7)));
  const cells = connects.map((block) => blockCells(exodus, block, nodes));
  const blocks = connects.map(({ name }, k) => ({ id: name.slice(7), count: cells[k].types.length }));
  const grid = gridOf(exodus, cells, nodes);
  const [nodal, elemental, global] = ['nod', 'elem', 'glo'].map((kind) => exodus.names(`name_${kind}_var`));
  const mesh = {
    kind: 'mesh' as const,
    source,
    grid,
    warnings:
      (dimensions.get('num_processors') ?? 1) > 1 ? ['is one piece of a parallel run. Join the pieces with epu'] : [],
  };
  const at = (step: number): Mesh => {
    const globals = global.length > 0 ? exodus.numbers('vals_glo_var', global.length, step) : undefined;
    const columns: Column[] = [
      ...nodal.map((name, k) => {
        const [stored, indices] = exodus.find('vals_nod_var')
          ? ['vals_nod_var', [step, k]]
          : [`vals_nod_var${k + 1}`, [step]];
        const read = (): Decoded => exodus.decoded(stored, exodus.numbers(stored, nodes, ...indices));
        return exodus.field({ name, on: 'points' }, [stored], nodes, read);
      }),
      ...elemental.map((name, k) => {
        const stored = blocks.map(({ id }) => `vals_elem_var${k + 1}eb${id}`).filter((each) => exodus.find(each));
        return exodus.field({ name, on: 'cells' }, stored, grid.types.length, () =>
          elementField(exodus, k, blocks, step),
        );
      }),
      ...(globals ? global.map((name, k) => ({ name, ...exodus.decoded('vals_glo_var', runOf(globals, k, 1)) })) : []),
    ];
    return { ...mesh, columns, skipped: exodus.unread() };
  };
  const times = exodus.find('time_whole')?.read().values ?? [];
  enforceLimit(source, 'times', times.length);
  if (times.length === 0) return { ...mesh, columns: [], skipped: exodus.unread() };
  return seriesOf(
    source,
    Array.from(times, (time, step) => ({ time, read: () => at(step) })),
  );
}
