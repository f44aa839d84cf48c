// The blocks of a CalculiX .frd file. Their headers are lines of fixed columns, and their records are text or binary.
import { CELL_TYPES, type CellType } from '../../core/cell-types.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { parseNumber } from '../files/number.js';

const { hexahedron, wedge, tetrahedron, triangle, quadrilateral, line, ...others } = CELL_TYPES;

/** The file numbers them from 1. */
// prettier-ignore
const ELEMENT_TYPES = [
  hexahedron, wedge, tetrahedron, others.quadraticHexahedron, others.quadraticWedge, others.quadraticTetrahedron,
  triangle, others.quadraticTriangle, quadrilateral, others.quadraticQuadrilateral, line, others.quadraticLine,
];

/** The last number in a block's header says how its records are written. */
const CODING = { short: 0, long: 1, single: 2, double: 3 };
const VALUE_WIDTH = 12;

export interface NodeValues {
  nodes: number[];
  /** Those of one node stand together. */
  values: Float64Array;
  /** CalculiX rounds to single precision before it prints, too. */
  single: boolean;
}

export interface Element {
  type: CellType;
  nodes: number[];
}

export class FrdCursor {
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly source: string,
  ) {}

  refuse(cause: string, at = this.at - 1): never {
    const before = this.bytes.subarray(0, Math.max(at, 0));
    const place = before.includes(0) ? ` byte ${at}` : before.toString('latin1').split('\n').length;
    throw new InputError(`${this.source}:${place}: ${cause}`);
  }

  private cutShort(): never {
    throw new InputError(`${this.source}: is cut short: it lacks the 9999 with which CalculiX ends a .frd file`);
  }

  line(): string {
    if (this.at >= this.bytes.length) this.cutShort();
    const start = this.at;
    const end = this.bytes.indexOf('\n', start);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return this.bytes.toString('latin1', start, this.at).trimEnd();
  }

  get isAtEnd(): boolean {
    return this.bytes.toString('latin1', this.at).trim() === '';
  }

  /** Moves past so many bytes, and gives the place of the first. */
  private take(count: number): number {
    if (this.at + count > this.bytes.length) this.cutShort();
    return (this.at += count) - count;
  }

  /** Moves past a block of text. Each of its records is a line "-1", joined with the lines "-2" that continue it. */
  private textRecords(header: string): () => { id: number; head: string; rest: string[]; at: number }[] {
    const start = this.at;
    const end = this.bytes.indexOf('\n -3', start - 1) + 1 || this.cutShort();
    this.at = end;
    this.line();
    const idEnd = 3 + idWidth(header);
    return () => {
      const records = [];
      let at = start;
      for (const line of this.bytes.toString('latin1', start, end).split('\n').slice(0, -1)) {
        const id = Number(line.slice(3, idEnd));
        if (line.startsWith(' -1') && id > 0) records.push({ id, head: line.slice(idEnd), rest: [] as string[], at });
        else if (line.startsWith(' -2') && records.length > 0) records[records.length - 1].rest.push(line.slice(3));
        else this.refuse(`is no record of a .frd file: "${line.trim().slice(0, 60)}"`, at);
        at += line.length + 1;
      }
      const stated = countIn(header) || records.length;
      if (records.length !== stated)
        this.refuse(`ends a block of ${records.length} records, but ${stated} are stated`, end);
      return records;
    };
  }

  /** Moves past a block with `width` values for each node. It is parsed on demand. */
  nodeValues(header: string, width: number): () => NodeValues {
    enforceLimit(this.source, 'values', countIn(header) * width);
    if (isBinary(header)) return this.binaryValues(countIn(header), width, codingOf(header) === CODING.single);
    const read = this.textRecords(header);
    return () => {
      const records = read();
      enforceLimit(this.source, 'values', records.length * width);
      const values = new Float64Array(records.length * width);
      records.forEach(({ head, rest, at }, row) => {
        const lines = [head, ...rest.map((line) => line.slice(idWidth(header)))];
        const cells = lines.flatMap((line) => fixedCells(line, VALUE_WIDTH));
        if (cells.length !== width)
          this.refuse(`has ${cells.length} values of 12 characters, but ${width} are needed`, at);
        cells.forEach(
          (cell, k) => (values[row * width + k] = parseNumber(cell) ?? this.refuse(`"${cell}" is no number`, at)),
        );
      });
      return { nodes: records.map(({ id }) => id), values, single: true };
    };
  }

  private binaryValues(count: number, width: number, single: boolean): () => NodeValues {
    const size = single ? 4 : 8;
    const stride = 4 + width * size;
    const start = this.take(count * stride);
    return () => ({
      nodes: Array.from({ length: count }, (_, row) => this.bytes.readInt32LE(start + row * stride)),
      values: new Float64Array(count * width).map((_, k) => {
        const at = start + Math.floor(k / width) * stride + 4 + (k % width) * size;
        return single ? this.bytes.readFloatLE(at) : this.bytes.readDoubleLE(at);
      }),
      single,
    });
  }

  elements(header: string): Element[] {
    const typeOf = (number: number, at?: number): (typeof ELEMENT_TYPES)[number] =>
      ELEMENT_TYPES[number - 1] ?? this.refuse(`has an element of type ${number}, but the types are 1 to 12`, at);
    if (isBinary(header)) {
      enforceLimit(this.source, 'values', countIn(header));
      const integers = (length: number): number[] => Array.from({ length }, () => this.bytes.readInt32LE(this.take(4)));
      return Array.from({ length: countIn(header) }, () => {
        // The element's number, type, group and material.
        const type = typeOf(integers(4)[1]);
        return { type, nodes: integers(type.nodes) };
      });
    }
    return this.textRecords(header)().map(({ head, rest, at }) => {
      const type = typeOf(Number(head.slice(0, 5)), at);
      const nodes = rest.flatMap((line) => fixedCells(line, idWidth(header))).map(Number);
      if (nodes.length !== type.nodes) this.refuse(`has a ${type.name} with ${nodes.length} nodes`, at);
      return { type, nodes };
    });
  }
}

const countIn = (header: string): number => Number(/^\s*(\d+)$/.exec(header.slice(24, 36))?.[1] ?? 0);
const codingOf = (header: string): number => Number(header.slice(73, 75));
const isBinary = (header: string): boolean => codingOf(header) >= CODING.single;
const idWidth = (header: string): number => (codingOf(header) === CODING.short ? 5 : 10);

/** A number may fill its cell, and then it touches the one before. */
function fixedCells(line: string, width: number): string[] {
  const cells = [];
  for (let at = 0, end = line.trimEnd().length; at < end; at += width) cells.push(line.slice(at, at + width).trim());
  return cells;
}
