// Walks a legacy VTK file: lines of keywords, each followed by numbers as words or in big-endian binary.
import { InputError } from '../../core/errors.js';
import { decodeNumbers, type Numbers, parseNumbers, type Refuse, type ScalarType, sizeOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { isRangeKey } from './unread.js';

// prettier-ignore
const TYPES = new Map<string, ScalarType>([
  ['char', 'Int8'], ['signed_char', 'Int8'], ['unsigned_char', 'UInt8'], ['short', 'Int16'], ['unsigned_short', 'UInt16'],
  ['int', 'Int32'], ['unsigned_int', 'UInt32'], ['long', 'Int64'], ['unsigned_long', 'UInt64'], ['vtkidtype', 'Int32'],
  ['float', 'Float32'], ['double', 'Float64'],
  ...[8, 16, 32, 64].flatMap((bits) => [[`vtktypeint${bits}`, `Int${bits}`], [`vtktypeuint${bits}`, `UInt${bits}`]] as [string, ScalarType][]),
]);

const isBlank = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);

export class LegacyCursor {
  binary = false;
  /** The array that any METADATA is about. */
  latest = { name: 'POINTS', components: 3 };
  readonly skipped = new Set<string>();
  private at = 0;
  private lineStart = 0;
  private total = 0;

  constructor(
    private readonly bytes: Buffer,
    readonly source: string,
  ) {}

  readonly refuse: Refuse = (cause) => {
    const before = this.bytes.subarray(0, this.lineStart);
    const place = this.binary
      ? `, byte ${this.lineStart}`
      : `:${before.reduce((lines, byte) => lines + Number(byte === 10), 1)}`;
    throw new InputError(`${this.source}${place}: ${cause}`);
  };

  rawLine(): string {
    const end = this.bytes.indexOf(10, this.at);
    const line = this.bytes.toString('utf8', this.at, Math.min(end < 0 ? Infinity : end, this.at + 4096));
    this.lineStart = this.at;
    this.at = end < 0 ? this.bytes.length : end + 1;
    return line.trim();
  }

  /** The words of the next line that has any, with the keyword in capitals unless it is a name. None at the end. */
  line(startsWithName = false): string[] {
    while (isBlank(this.bytes[this.at])) this.at++;
    const words = this.rawLine().split(/\s+/).filter(Boolean);
    if (words.length === 1 && words[0] === 'METADATA') {
      this.skipMetadata();
      return this.line(startsWithName);
    }
    return startsWithName || words.length === 0 ? words : words.with(0, words[0].toUpperCase());
  }

  /** It ends at an empty line, but a component without a name has one too. */
  private skipMetadata(): void {
    const { name, components } = this.latest;
    for (let line = this.rawLine(); line !== ''; line = this.rawLine()) {
      if (line === 'COMPONENT_NAMES')
        for (let k = 0; k < components && this.at < this.bytes.length; k++) this.rawLine();
      const key = /^NAME (\S+) LOCATION/.exec(line)?.[1];
      if (key && !isRangeKey(key)) this.skipped.add(`InformationKey "${key}" (of "${name}")`);
    }
  }

  /** The next line, if it has this keyword. */
  optional(keyword: string): string[] | undefined {
    const { at } = this;
    const words = this.line();
    if (words[0] === keyword) return words;
    this.at = at;
    return undefined;
  }

  count(word = 'nothing'): number {
    return /^\d+$/.test(word) ? Number(word) : this.refuse(`has ${word.slice(0, 40)} where a whole number is needed`);
  }

  numbers(typeName = 'nothing', count: number): Numbers {
    const type =
      TYPES.get(typeName.toLowerCase()) ?? this.refuse(`has the type ${typeName.slice(0, 40)}, which is not read`);
    this.total += count;
    enforceLimit(this.source, 'values', this.total);
    const { bytes, at: start } = this;
    if (this.binary) {
      this.at += count * sizeOf(type);
      if (this.at > bytes.length) this.refuse('is cut short');
      return decodeNumbers(bytes.subarray(start), type, count, false);
    }
    let { at } = this;
    for (let word = 0; word < count && at < bytes.length; word++) {
      while (isBlank(bytes[at])) at++;
      while (at < bytes.length && !isBlank(bytes[at])) at++;
    }
    this.at = at;
    return parseNumbers(bytes.toString('latin1', start, at), type, count, (cause) => this.refuse(`the array ${cause}`));
  }

  /** Passes over an array that holds no numbers, and says whether this is one. */
  skips(type = '', count: number): boolean {
    if (/string$/i.test(type)) this.skipStrings(count);
    else if (/^bit$/i.test(type)) this.numbers('unsigned_char', this.binary ? Math.ceil(count / 8) : count);
    else if (/^variant$/i.test(type)) for (let k = 0; k < count && this.at < this.bytes.length; k++) this.rawLine();
    else return false;
    this.skipped.add(`"${this.latest.name}" (of type ${type})`);
    return true;
  }

  /** In binary, each string follows its length, whose first two bits say how many bytes that has. */
  private skipStrings(count: number): void {
    for (let k = 0; k < count && this.at < this.bytes.length; k++) {
      if (!this.binary) this.rawLine();
      else if (this.bytes[this.at] >> 6 === 3) this.at += 1 + (this.bytes[this.at] & 63);
      else if (this.bytes[this.at] >> 6 === 2)
        this.at += 2 + 256 * (this.bytes[this.at] & 63) + this.bytes[this.at + 1];
      else this.refuse('has a string that is too long');
    }
  }
}
