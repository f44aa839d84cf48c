import { InputError } from '../../core/errors.js';

const [NEWLINE, SPACE, ZERO] = [10, 32, 48];

/** Reads the lines and numbers of a Gmsh file. Numbers are text until `binary` is set. */
export class Cursor {
  binary?: { littleEndian: boolean; sizeBytes: number };
  private at = 0;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Buffer,
    private readonly source: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  refuse(cause: string): never {
    if (this.binary) throw new InputError(`${this.source}: at byte ${this.at}: ${cause}`);
    let line = 1;
    for (let k = 0; k < this.at - 1; k++) if (this.bytes[k] === NEWLINE) line++;
    throw new InputError(`${this.source}:${line}: ${cause}`);
  }

  /** The next word, or '' at the end of the file. */
  word(): string {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    const start = this.at;
    while (this.at < bytes.length && bytes[this.at] > SPACE) this.at++;
    return bytes.toString('latin1', start, Math.min(this.at, start + 100));
  }

  restOfLine(): string {
    const start = this.at;
    this.skipPast('\n');
    this.at--;
    return this.bytes.toString('utf8', start, Math.min(this.at, start + 1000)).trim();
  }

  expect(wanted: string): void {
    const word = this.word();
    if (word !== wanted) this.refuse(`expected ${wanted}, but ${found(word)}`);
  }

  skipPast(text: string): void {
    const at = this.bytes.indexOf(text, this.at, 'latin1');
    if (at < 0) this.refuse(`${text === '\n' ? 'a line end' : text} is missing: the file is cut short`);
    this.at = at + text.length;
  }

  /** A number that is text even in a binary file. */
  written(): number {
    const word = this.word();
    // Meshes written by Fortran programs may have D exponents.
    const value = word === '' ? NaN : Number(word) || Number(word.replace(/d/i, 'e'));
    return Number.isFinite(value) ? value : this.refuse(`expected a number, but ${found(word)}`);
  }

  real(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.binary.littleEndian) : this.written();
  }

  int(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.binary.littleEndian) : this.digits();
  }

  /** C's size_t. */
  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.int();
    return Number(this.view.getBigUint64(this.take(8), this.binary.littleEndian));
  }

  /** Checks a count before anything is allocated or looped for it. */
  count(value: number, what: string, limit: number): number {
    if (!Number.isInteger(value) || value < 0) this.refuse(`${value} is not a number of ${what}`);
    return value <= limit ? value : this.refuse(`${value} ${what} are past the limit of ${limit}`);
  }

  /** Most of a file is plain whole numbers, which are read here without making a string of each. */
  private digits(): number {
    const { bytes } = this;
    let end = this.at + 1;
    let value = 0;
    for (; bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++) value = 10 * value + bytes[end] - ZERO;
    if (end === this.at + 1 || bytes[end] > SPACE) return this.written();
    this.at = end;
    return value;
  }

  private take(length: number): number {
    if (this.at + length > this.bytes.length) this.refuse('the file is cut short');
    this.at += length;
    return this.at - length;
  }
}

function found(word: string): string {
  return word === '' ? 'the file is cut short' : `found ${JSON.stringify(word.slice(0, 30))}`;
}
