// The DataItem elements of an XDMF file: numbers inline, in HDF5 or in a raw file, or a selection from other items.
import {
  decodeNumbers,
  type Numbers,
  parseNumbers,
  picked,
  productOf,
  type Refuse,
  type ScalarType,
  scalarType,
  sizeOf,
} from '../files/binary.js';
import { companionOf } from '../files/companion.js';
import { enforceLimit } from '../files/limits.js';
import type { Origin } from '../files/reader.js';
import { readBytes } from '../files/text.js';
import { refusing, type XmlElement } from '../files/xml.js';
import { Hdf5File } from '../hdf5/file.js';
import { select } from './xpath.js';

export type Item = Numbers & { shape: number[] };

/** XDMF ignores the case of its values, and has two names for many attributes. */
export const setting = ({ attributes }: XmlElement, ...names: string[]): string | undefined =>
  names.map((name) => attributes[name]?.trim().toLowerCase()).find(Boolean);

export function shapeIn(text: string | undefined, refuse: Refuse): number[] {
  return text && /^[\d\s]+$/.test(text)
    ? text.split(/\s+/).map(Number)
    : refuse('needs whole numbers as its Dimensions');
}

function typeOf(element: XmlElement, refuse: Refuse): ScalarType {
  const name = setting(element, 'NumberType', 'DataType') ?? 'float';
  const kind = name === 'float' ? 'Float' : name.startsWith('u') ? 'UInt' : 'Int';
  const bytes = name.endsWith('char') ? 1 : name.endsWith('short') ? 2 : Number(setting(element, 'Precision') ?? 4);
  return scalarType(kind, bytes) ?? refuse('has an unknown NumberType or Precision');
}

/** The selection holds the start, the stride and the count along each axis. */
function hyperslab([selection, data]: Item[], refuse: Refuse): Item {
  const rank = data?.shape.length;
  if (selection?.values.length !== 3 * rank) refuse('needs a start, a stride and a count for each axis');
  const [start, stride, shape] = [0, 1, 2].map((row) => [...selection.values.subarray(row * rank, (row + 1) * rank)]);
  const fits = (size: number, axis: number): boolean =>
    stride[axis] >= 1 && start[axis] + (shape[axis] - 1) * stride[axis] < size;
  if (!selection.values.every((value) => Number.isInteger(value) && value >= 0) || !data.shape.every(fits))
    refuse('selects outside its data');
  const indexOf = (place: number): number => {
    let index = 0;
    let step = 1;
    for (let axis = rank - 1; axis >= 0; axis--) {
      index += (start[axis] + (place % shape[axis]) * stride[axis]) * step;
      place = Math.floor(place / shape[axis]);
      step *= data.shape[axis];
    }
    return index;
  };
  return { shape, ...picked(data, productOf(shape), indexOf) };
}

/** JOIN($0, $1, …), which makes a vector of its components. */
function joined(formula = '', items: Item[], refuse: Refuse): Item {
  const parts = /^join\s*\(\s*\$\d+(?:\s*,\s*\$\d+)*\s*\)$/.test(formula)
    ? formula.match(/\d+/g)?.map((k) => items[Number(k)])
    : undefined;
  const count = parts?.[0]?.values.length ?? 0;
  if (!parts || parts.length > 9 || parts.some((part) => part?.values.length !== count))
    return refuse('has a Function that is no JOIN of like arrays');
  const values = new Float64Array(count * parts.length).map(
    (_, k) => parts[k % parts.length].values[Math.floor(k / parts.length)],
  );
  return { values, single: parts[0].single, shape: [count, parts.length] };
}

export class Items {
  /** The files of heavy data that have been read. */
  readonly companions = new Set<string>();
  /** Those of them that gave more than points and cells. */
  readonly valueFiles = new Set<string>();
  private readsGrid = false;
  private heavy?: { path: string; file: Hdf5File };
  private readonly selections = new Map<string, XmlElement[]>();
  private values = 0;

  constructor(
    private readonly root: XmlElement,
    readonly origin: Origin,
  ) {}

  /** The limit on values holds for each time. */
  beginTime(): void {
    this.values = 0;
  }

  private selected(path: string, refuse: Refuse): XmlElement[] {
    const found = this.selections.get(path) ?? select(this.root, path, refuse);
    this.selections.set(path, found);
    return found;
  }

  /** With what inclusions and references point to in their place. */
  children(parent: XmlElement, name: string): XmlElement[] {
    const all = parent.children.flatMap((child) => {
      const refuse = refusing(this.origin.source, child, `the ${child.name}`);
      const { href, xpointer = '', Reference: reference } = child.attributes;
      if (reference && child.name === name)
        return this.selected(reference === 'XML' ? child.text.trim() : reference, refuse).slice(0, 1);
      if (!/(?:^|:)include$/.test(child.name)) return child;
      if (href) refuse('names another file, which is not read');
      return this.selected(/^xpointer\((.*)\)$/s.exec(xpointer.trim())?.[1] ?? xpointer, refuse);
    });
    return all.filter((child) => child.name === name);
  }

  of(parent: XmlElement, depth = 0): Item[] {
    enforceLimit(this.origin.source, 'levels of nesting', 16 * depth);
    if (depth === 0) this.readsGrid = parent.name === 'Topology' || parent.name === 'Geometry';
    return this.children(parent, 'DataItem').map((element) => {
      const item = this.read(element, depth);
      this.values += Math.max(item.values.length, 100);
      enforceLimit(this.origin.source, 'values', this.values);
      return item;
    });
  }

  private read(element: XmlElement, depth: number): Item {
    const refuse = refusing(this.origin.source, element, 'the DataItem');
    const kind = setting(element, 'ItemType', 'Type') ?? 'uniform';
    if (kind === 'hyperslab') return hyperslab(this.of(element, depth + 1), refuse);
    if (kind === 'function') return joined(setting(element, 'Function'), this.of(element, depth + 1), refuse);
    if (kind !== 'uniform') refuse(`is a ${kind}, which is not read`);
    const shape = shapeIn(setting(element, 'Dimensions'), refuse);
    const count = productOf(shape);
    enforceLimit(this.origin.source, 'values', count);
    const format = setting(element, 'Format') ?? 'xml';
    if (format === 'hdf') return { shape, ...this.fromHdf5(element.text.trim(), count, refuse) };
    const type = typeOf(element, refuse);
    // Text that states no precision has all its digits.
    if (format === 'xml')
      return { shape, ...parseNumbers(element.text, setting(element, 'Precision') ? type : 'Float64', count, refuse) };
    if (format !== 'binary' || (setting(element, 'Compression') ?? 'raw') !== 'raw')
      refuse('has a Format that is not read');
    const bytes = readBytes(this.companion(element.text).path).subarray(Number(setting(element, 'Seek') ?? 0));
    if (bytes.length < count * sizeOf(type)) refuse('needs more data than its file has');
    return { shape, ...decodeNumbers(bytes, type, count, setting(element, 'Endian') !== 'big') };
  }

  private companion(name: string): Required<Origin> {
    const found = companionOf(this.origin, name);
    this.companions.add(found.path);
    if (!this.readsGrid) this.valueFiles.add(found.path);
    return found;
  }

  private fromHdf5(text: string, count: number, refuse: Refuse): Numbers {
    const [, name, inside] = /^(.+):([^:]+)$/s.exec(text) ?? refuse('must be written as file.h5:/path');
    const { path, source } = this.companion(name);
    if (this.heavy?.path !== path) this.heavy = { path, file: new Hdf5File(readBytes(path), source) };
    const entry = this.heavy.file.find(inside.trim()) ?? refuse(`names ${inside}, which ${source} does not have`);
    const stored = productOf(entry.metadata.shape ?? [0]);
    return stored === count
      ? this.heavy.file.numbersOf(entry)
      : refuse(`has ${count} values, but ${inside} has ${stored}`);
  }
}
