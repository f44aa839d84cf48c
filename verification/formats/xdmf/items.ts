// The DataItem elements of an XDMF file: numbers inline, in HDF5 or in a raw file, or a selection from other items.
import { borrowed, type Box, deferred, derived, isDeferred, lengthOf } from '../../core/deferred.js';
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
import { bytesInBox, stridesOf, wholeBox } from '../files/slabs.js';
import { openStore, type Store } from '../files/store.js';
import { descendants, labelOf, refusing, type XmlElement } from '../files/xml.js';
import { type Entry, Hdf5File } from '../hdf5/file.js';
import { pathOfPointer, select } from './xpath.js';

/** Heavy data is read on demand. `part` reads less than all of it, where that can be done. */
export type Item = Numbers & { shape: number[]; part?(box: Box): Numbers };

function heavyItem(shape: number[], part: (box: Box) => Numbers): Item {
  const { single } = part(wholeBox(shape.map(() => 0)));
  return deferred({ shape, single, part }, productOf(shape), () => part(wholeBox(shape)));
}

/** The same numbers in another shape. */
const reshaped = (item: Item, shape: number[]): Item => derived({ shape, single: item.single }, item);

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
function hyperslab(selection: Float64Array, data: Item, refuse: Refuse): Item {
  const rank = data.shape.length;
  if (selection.length !== 3 * rank) refuse('needs a start, a stride and a count for each axis');
  const [start, stride, shape] = [0, 1, 2].map((row) => [...selection.subarray(row * rank, (row + 1) * rank)]);
  const fits = (size: number, axis: number): boolean =>
    stride[axis] >= 1 && start[axis] + (shape[axis] - 1) * stride[axis] < size;
  if (!selection.every((value) => Number.isInteger(value) && value >= 0) || !data.shape.every(fits))
    refuse('selects outside its data');
  const count = productOf(shape);
  const pick = (numbers: Numbers, box: Box): Numbers =>
    picked(numbers, count, (place) => {
      let index = 0;
      let step = 1;
      for (let axis = rank - 1; axis >= 0; axis--) {
        index += (start[axis] - box.start[axis] + (place % shape[axis]) * stride[axis]) * step;
        place = Math.floor(place / shape[axis]);
        step *= box.count[axis];
      }
      return index;
    });
  const { part, single } = data;
  if (!part) return derived({ shape, single }, data, count, (all) => pick(all, wholeBox(data.shape)));
  const around = { start, count: shape.map((size, axis) => Math.max((size - 1) * stride[axis] + 1, 0)) };
  return deferred({ shape, single }, count, () =>
    productOf(around.count) === count ? part(around) : pick(part(around), around),
  );
}

/** JOIN($0, $1, …), which makes a vector of its components. Each may have a factor, as in 0*$1. */
function joined(formula = '', items: Item[], source: string, refuse: Refuse): Item {
  const terms = /^join\s*\((.*)\)$/s.exec(formula)?.[1].split(',') ?? [];
  const parts = terms.map((term) => {
    const [, factor = '1', k] = /^\s*(?:([-+.\de]+)\s*\*\s*)?\$(\d+)\s*$/.exec(term) ?? [];
    return { factor: Number(factor), item: items[Number(k)] };
  });
  const isSound = parts.every(
    ({ factor, item }) => Number.isFinite(factor) && item && lengthOf(item) === lengthOf(parts[0].item),
  );
  if (parts.length === 0 || parts.length > 9 || !isSound) refuse('has a Function that is no JOIN of like arrays');
  const count = lengthOf(parts[0].item);
  return deferred({ single: parts[0].item.single, shape: [count, parts.length] }, count * parts.length, () => {
    enforceLimit(source, 'values to hold at once', count * parts.length);
    const values = new Float64Array(count * parts.length);
    parts.forEach(({ factor, item }, k) =>
      borrowed(item).values.forEach((value, row) => (values[row * parts.length + k] = factor * value)),
    );
    return { values };
  });
}

const isOfGrid = ({ name }: XmlElement): boolean => name === 'Topology' || name === 'Geometry';

export class Items {
  /** The files of heavy data that have been read. */
  readonly companions = new Set<string>();
  /** Those of them that gave more than points and cells. */
  readonly valueFiles = new Set<string>();
  private readsGrid = false;
  private heavy?: { path: string; file: Hdf5File };
  private readonly largeFiles = new Map<string, Store>();
  private readonly selections = new Map<string, XmlElement[]>();
  private readonly members = new Map<XmlElement, XmlElement[]>();
  private pointedTo?: Set<XmlElement>;
  /** The elements that have been read. */
  readonly taken = new Set<XmlElement>();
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

  /** What an inclusion or a reference points to. Any other element is itself. */
  private resolved(element: XmlElement): XmlElement[] {
    const refuse = refusing(this.origin.source, element, `the ${element.name}`);
    const { href, xpointer = '', Reference: reference } = element.attributes;
    if (reference) return this.selected(reference === 'XML' ? element.text.trim() : reference, refuse).slice(0, 1);
    if (!/(?:^|:)include$/.test(element.name)) return [element];
    if (href) refuse('names another file, which is not read');
    return this.selected(pathOfPointer(xpointer.trim()), refuse);
  }

  children(parent: XmlElement, name: string): XmlElement[] {
    if (name !== 'Grid') return this.partsOf(parent).filter((child) => child.name === name);
    return parent.children.flatMap((child) => this.resolved(child)).filter((child) => child.name === name);
  }

  /** All children but grids, of which a collection has too many to go through at each time. */
  private partsOf(parent: XmlElement): XmlElement[] {
    const parts =
      this.members.get(parent) ??
      parent.children.flatMap((child) => this.resolved(child)).filter(({ name }) => name !== 'Grid');
    this.members.set(parent, parts);
    return parts;
  }

  /** What an element holds that has not been read. A mesh or an array that others point to is read through them. */
  unreadIn(parent: XmlElement): string[] {
    const pointedTo = (this.pointedTo ??= new Set(
      descendants(this.root)
        .filter(({ attributes }) => attributes.Reference ?? attributes.xpointer)
        .flatMap((pointer) => this.resolved(pointer)),
    ));
    const seen = new Set<XmlElement>();
    const within = (element: XmlElement): string[] =>
      this.partsOf(element).flatMap((part) => {
        if (part.name === 'Domain' || seen.has(part)) return [];
        seen.add(part);
        if (this.taken.has(part)) return within(part);
        if (pointedTo.has(part) && ['DataItem', 'Topology', 'Geometry'].includes(part.name)) return [];
        const named = descendants(part).filter(({ attributes }) => attributes.Name);
        const contents = named.length > 0 ? ` with ${named.map(labelOf).join(', ')}` : '';
        return `${labelOf(part)}${contents} (in ${labelOf(element)})`;
      });
    return within(parent);
  }

  of(parent: XmlElement, depth = 0): Item[] {
    if (depth === 0) this.readsGrid = isOfGrid(parent);
    return this.children(parent, 'DataItem').map((element) => this.item(element, depth));
  }

  firstOf(parent: XmlElement): Item | undefined {
    this.readsGrid = isOfGrid(parent);
    const [element] = this.children(parent, 'DataItem');
    return element && this.item(element, 0);
  }

  private item(element: XmlElement, depth: number): Item {
    enforceLimit(this.origin.source, 'levels of nesting', 16 * depth);
    this.taken.add(element);
    const item = this.read(element, depth);
    this.values += Math.max(isDeferred(item) ? 0 : lengthOf(item), 100);
    enforceLimit(this.origin.source, 'values', this.values);
    return item;
  }

  private slab(element: XmlElement, depth: number, refuse: Refuse): Item {
    const [first, data] = this.children(element, 'DataItem');
    if (!data) refuse('needs a selection and its data');
    const selection = this.item(first, depth).values;
    if (setting(data, 'Format') !== 'hdf' || data.text.includes('|'))
      return hyperslab(selection, this.item(data, depth), refuse);
    this.taken.add(data);
    return this.slabOfHdf5(data.text, selection, shapeIn(setting(data, 'Dimensions'), refuse), refuse);
  }

  private read(element: XmlElement, depth: number): Item {
    const refuse = refusing(this.origin.source, element, 'the DataItem');
    const kind = setting(element, 'ItemType', 'Type') ?? 'uniform';
    if (kind === 'hyperslab') return this.slab(element, depth + 1, refuse);
    if (kind === 'function')
      return joined(setting(element, 'Function'), this.of(element, depth + 1), this.origin.source, refuse);
    if (kind !== 'uniform') refuse(`is a ${kind}, which is not read`);
    const shape = shapeIn(setting(element, 'Dimensions'), refuse);
    const count = productOf(shape);
    const format = setting(element, 'Format') ?? 'xml';
    if (format === 'hdf') return reshaped(this.fromHdf5(element.text.trim(), count, refuse), shape);
    const type = typeOf(element, refuse);
    if (format === 'xml') enforceLimit(this.origin.source, 'values', count);
    // Text that states no precision has all its digits.
    if (format === 'xml')
      return { shape, ...parseNumbers(element.text, setting(element, 'Precision') ? type : 'Float64', count, refuse) };
    if (format !== 'binary' || (setting(element, 'Compression') ?? 'raw') !== 'raw')
      refuse('has a Format that is not read');
    const { path, source } = this.companion(element.text);
    const store = this.storeAt(path, source);
    const itemBytes = sizeOf(type);
    const layout = { offset: Number(setting(element, 'Seek') ?? 0), itemBytes, strides: stridesOf(shape, itemBytes) };
    if (!Number.isInteger(layout.offset) || layout.offset < 0) refuse('needs a whole number as its Seek');
    if (store.size < layout.offset + count * itemBytes) refuse('needs more data than its file has');
    const isLittle = setting(element, 'Endian') !== 'big';
    return heavyItem(shape, (box) =>
      decodeNumbers(bytesInBox(store, layout, box, source), type, productOf(box.count), isLittle),
    );
  }

  private companion(name: string): Required<Origin> {
    const found = companionOf(this.origin, name);
    this.companions.add(found.path);
    if (!this.readsGrid) this.valueFiles.add(found.path);
    return found;
  }

  /** A large file is opened once, however many items it holds. A small one is not kept in memory. */
  private storeAt(path: string, source: string): Store {
    const store = this.largeFiles.get(path) ?? openStore(path, source);
    if (!Buffer.isBuffer(store.handle)) this.largeFiles.set(path, store);
    return store;
  }

  private dataset(text: string, refuse: Refuse): { file: Hdf5File; entry: Entry } {
    const [, name, inside] = /^(.+):([^:]+)$/s.exec(text.trim()) ?? refuse('must be written as file.h5:/path');
    const { path, source } = this.companion(name);
    if (this.heavy?.path !== path) this.heavy = { path, file: new Hdf5File(this.storeAt(path, source), source) };
    const { file } = this.heavy;
    return { file, entry: file.find(inside.trim()) ?? refuse(`names ${inside}, which ${source} does not have`) };
  }

  /** A dataset to which each time appends a row may have more rows than were `stated` at that time. */
  private slabOfHdf5(text: string, selection: Float64Array, stated: number[], refuse: Refuse): Item {
    const { file, entry } = this.dataset(text, refuse);
    const stored = entry.metadata.shape ?? [0];
    const hasRows = stored.slice(1).join() === stated.slice(1).join() && stored[0] >= stated[0];
    if (!hasRows && productOf(stored) !== productOf(stated))
      refuse(`has ${productOf(stated)} values, but ${entry.path} has ${productOf(stored)}`);
    const item = heavyItem(hasRows ? stated : stored, (box) => file.numbersOf(entry, box));
    return hyperslab(selection, hasRows ? item : reshaped(item, stated), refuse);
  }

  /** OpenGeoSys selects a part, as in file.h5:/path|start:stride:count:size. */
  private fromHdf5(text: string, count: number, refuse: Refuse): Item {
    const [, path, part] = /^(.+)\|([\d\s]+(?::[\d\s]+){3})$/s.exec(text) ?? [];
    if (part) {
      const [start, stride, counts, size] = part.split(':').map((list) => shapeIn(list.trim(), refuse));
      if (productOf(counts) !== count) refuse(`has ${count} values, but selects ${productOf(counts)}`);
      return this.slabOfHdf5(path, Float64Array.of(...start, ...stride, ...counts), size, refuse);
    }
    const { file, entry } = this.dataset(text, refuse);
    const stored = productOf(entry.metadata.shape ?? [0]);
    return stored === count
      ? heavyItem(entry.metadata.shape ?? [0], (box) => file.numbersOf(entry, box))
      : refuse(`has ${count} values, but ${entry.path} has ${stored}`);
  }
}
