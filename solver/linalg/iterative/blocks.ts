// A cell operator assembled in single precision. Fields that share their numbering become the lanes of one group.
import type { Layout, Numbering, Term } from '../layout.js';
import type { CellOperator } from '../operator.js';
import { range } from '../vector.js';
import type { Workspace } from '../workspace.js';
import { addCells, patternOf, type Sparse } from './sparse.js';

/** Its sites are the free values of any of its fields. */
export interface Group extends Numbering {
  fields: number[];
  /** Its first site in a vector of all groups. */
  start: number;
}

/** `same`: one number for all lanes. `gather`: all lanes to one. A number: that lane to all. */
type Kind = 'same' | 'gather' | number;

interface Block extends Sparse {
  row: Group;
  column: Group;
  kind: Kind;
  /** What its values are the sum of. */
  parts: Term['parts'][];
}

export class BlockMatrix {
  readonly groups: Group[] = [];
  readonly sites: number;
  /** For each free unknown, its place in a vector of lanes. */
  readonly places: Int32Array;
  /** It holds nothing in the workspace from this address on. */
  end = 0;
  private readonly patterns = new Map<string, ReturnType<typeof patternOf>>();
  private readonly blocks = new Map<string, Block>();

  constructor(
    private readonly workspace: Workspace,
    { fields, freeStarts, free, cells, width, localStarts }: Layout,
  ) {
    this.places = new Int32Array(freeStarts[fields.length]);
    let sites = 0;
    fields.forEach(({ perCell, ofCell }, f) => {
      const count = freeStarts[f + 1] - freeStarts[f];
      if (ofCell !== fields[f - 1]?.ofCell) {
        const own = new Int32Array(cells * perCell).map((_, k) =>
          Math.max(-1, free[((k / perCell) | 0) * width + localStarts[f] + (k % perCell)] - freeStarts[f]),
        );
        this.groups.push({ fields: [], start: sites, count, perCell, ofCell: own });
        sites += count;
      }
      const group = this.groups[this.groups.length - 1];
      const lane = group.fields.push(f) - 1;
      for (let site = 0; site < count; site++) this.places[freeStarts[f] + site] = 4 * (group.start + site) + lane;
    });
    this.sites = sites;
  }

  groupOf(field: number): Group {
    return this.groups.find(({ fields }) => fields.includes(field)) as Group;
  }

  private patternOf(row: Group, column: Group): ReturnType<typeof patternOf> {
    const key = `${row.fields[0]} ${column.fields[0]}`;
    if (!this.patterns.has(key)) {
      const { starts, columns, ...rest } = patternOf(row, column);
      this.patterns.set(key, { ...rest, starts: this.workspace.hold(starts), columns: this.workspace.hold(columns) });
    }
    return this.patterns.get(key) as ReturnType<typeof patternOf>;
  }

  private blockOf(row: Group, column: Group, kind: Kind): Block {
    const key = `${row.fields[0]} ${column.fields[0]} ${kind}`;
    if (!this.blocks.has(key)) {
      const pattern = this.patternOf(row, column);
      const values = this.workspace.singles((kind === 'same' ? 1 : 4) * pattern.columns.length);
      this.blocks.set(key, { ...pattern, values, row, column, kind, parts: [] });
      this.end = this.workspace.top;
    }
    return this.blocks.get(key) as Block;
  }

  /** What all fields of a group have in common. */
  shared(group: Group): Sparse {
    return this.blockOf(group, group, 'same');
  }

  /** What takes a group to one of a single field, with four numbers in each entry. */
  gathered(row: Group, column: Group): Sparse {
    return this.blockOf(row, column, 'gather');
  }

  /** Makes it the operator's sum of these terms. Blocks whose terms are the same as before are kept. */
  set(terms: readonly Term[], operator: CellOperator): void {
    const wanted = new Map<Block, { term: number; lane: number }[]>(
      [...this.blocks.values()].map((block) => [block, []]),
    );
    terms.forEach(({ row, column, parts }, term) => {
      const [down, along] = [this.groupOf(row), this.groupOf(column)];
      const lanes = [down.fields.indexOf(row), along.fields.indexOf(column)];
      const isShared = down.fields.every((f) => terms.some((t) => t.row === f && t.column === f && t.parts === parts));
      const kind = row === column && isShared ? 'same' : down.fields.length === 1 ? 'gather' : lanes[1];
      if (kind === 'same' && lanes[0] > 0) return;
      const block = this.blockOf(down, along, kind);
      wanted.set(block, [...(wanted.get(block) ?? []), { term, lane: lanes[Number(kind === 'gather')] }]);
    });
    for (const [block, own] of wanted) {
      const parts = own.map(({ term }) => terms[term].parts);
      if (range(Math.max(parts.length, block.parts.length)).every((k) => parts[k] === block.parts[k])) continue;
      block.parts = parts;
      block.values.fill(0);
      const { slots } = this.patternOf(block.row, block.column);
      for (const { term, lane } of own)
        addCells(block.values, slots, operator.matricesOf(term), block.kind === 'same' ? 1 : 4, lane);
    }
  }

  /** y += scale · A x, with the blocks that are chosen. */
  add(scale: number, x: Float32Array, y: Float32Array, isChosen?: (row: Group, column: Group) => boolean): void {
    const { kernel } = this.workspace;
    for (const { row, column, kind, parts, starts, columns, values } of this.blocks.values()) {
      if (parts.length === 0 || isChosen?.(row, column) === false) continue;
      const [from, to] = [x.byteOffset + 16 * column.start, y.byteOffset + 16 * row.start];
      const entries = [columns.byteOffset, values.byteOffset, scale];
      if (kind === 'same') kernel.addRows(row.count, starts.byteOffset, starts.byteOffset + 4, ...entries, from, to);
      else if (kind === 'gather') kernel.addGathered(row.count, starts.byteOffset, ...entries, from, to);
      else kernel.addSpread(row.count, starts.byteOffset, ...entries, from + 4 * kind, to);
    }
  }
}

/** The sites of one group in a vector of all. */
export const partOf = (vector: Float32Array, { start, count }: Group): Float32Array =>
  vector.subarray(4 * start, 4 * (start + count));
