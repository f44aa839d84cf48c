// XDMF: a tree of grids, whose leaves are blocks at times.
import { type Column, countOn, type Mesh, type Series } from '../../core/dataset.js';
import { derived, lengthOf } from '../../core/deferred.js';
import { isSameGrid } from '../files/grids.js';
import { joinPieces, withDataOfWhole } from '../files/join.js';
import { enforceLimit } from '../files/limits.js';
import type { DecodedText, TextReader } from '../files/reader.js';
import { seriesOf } from '../files/series.js';
import { parseXml, refusing, XML_START, type XmlElement } from '../files/xml.js';
import { xdmfGrid } from './grid.js';
import { Items, setting } from './items.js';

interface Leaf {
  element: XmlElement;
  /** The collections that it lies in, from the root down. */
  above: XmlElement[];
  time?: number;
}

const CENTRES = new Map<string, Column['on']>([
  ['node', 'points'],
  ['cell', 'cells'],
  ['grid', undefined],
]);

/** A grid's own time, or those of a collection's members. */
function timesOf(grid: XmlElement, data: Items): number[] {
  const [time] = data.children(grid, 'Time');
  if (!time) return [];
  data.taken.add(time);
  if (time.attributes.Value !== undefined) return [Number(time.attributes.Value)];
  const values = [...(data.firstOf(time)?.values ?? [])];
  if (setting(time, 'TimeType', 'Type') !== 'hyperslab') return values;
  enforceLimit(data.origin.source, 'times', values[2]);
  return Array.from({ length: values[2] }, (_, k) => values[0] + k * values[1]);
}

function collectLeaves(
  element: XmlElement,
  inherited: number | undefined,
  data: Items,
  leaves: Leaf[],
  above: XmlElement[],
): void {
  const { source } = data.origin;
  enforceLimit(source, 'levels of nesting', above.length);
  enforceLimit(source, 'XML elements', leaves.length);
  const times = timesOf(element, data);
  const members = data.children(element, 'Grid');
  const isTemporal = setting(element, 'CollectionType') === 'temporal';
  if (members.length === 0) leaves.push({ element, above, time: times[0] ?? inherited });
  members.forEach((member, k) =>
    collectLeaves(member, isTemporal ? (times[k] ?? k) : (times[0] ?? inherited), data, leaves, [...above, element]),
  );
}

/** A collection has no grid, so only its attributes on the whole are read. */
function fieldsOf(element: XmlElement, data: Items, block?: Mesh): Column[] {
  const columns: Column[] = [];
  for (const attribute of data.children(element, 'Attribute')) {
    const { Name: name = 'unnamed' } = attribute.attributes;
    const refuse = refusing(data.origin.source, attribute, `the Attribute "${name}"`);
    const centre = setting(attribute, 'Center') ?? 'node';
    const on = CENTRES.get(centre);
    if (!CENTRES.has(centre) || (on && !block)) continue;
    data.taken.add(attribute);
    const item = data.firstOf(attribute) ?? refuse('has no DataItem');
    const length = lengthOf(item);
    const count = on && block ? countOn(block.grid, on) : length;
    if (length % count !== 0 || length < count) refuse(`has ${length} values for ${count} ${on}`);
    if ([...(block?.columns ?? []), ...columns].some((other) => other.name === name && other.on === on))
      refuse('is repeated');
    columns.push(derived({ name, on, single: item.single, components: length / count }, item));
  }
  return columns;
}

/** Leaves on the same mesh are one block: FEniCS gives each function a grid of its own. */
function readTime(leaves: Leaf[], data: Items, idle: Leaf[] = []): Mesh {
  const { source } = data.origin;
  enforceLimit(source, 'pieces', leaves.length);
  data.beginTime();
  const blocks: Mesh[] = [];
  const known = new Map<XmlElement, { geometry: XmlElement; block: Mesh }>();
  for (const { element } of leaves) {
    const [topology, geometry] = ['Topology', 'Geometry'].map(
      (name) => data.children(element, name)[0] ?? refusing(source, element, `the ${element.name}`)(`has no ${name}`),
    );
    data.taken.add(topology).add(geometry);
    let block = known.get(topology)?.geometry === geometry ? known.get(topology)?.block : undefined;
    if (!block) {
      const grid = xdmfGrid(topology, geometry, data);
      block = blocks.find((other) => isSameGrid(other.grid, grid)) ?? {
        kind: 'mesh',
        source,
        grid,
        columns: [],
      };
    }
    if (!blocks.includes(block)) blocks.push(block);
    known.set(topology, { geometry, block });
    block.columns.push(...fieldsOf(element, data, block));
  }
  const collections = new Set([...leaves, ...idle].flatMap(({ above }) => above));
  const ofWhole = [...collections].flatMap((collection) => fieldsOf(collection, data));
  const elements = [...collections, ...[...leaves, ...idle].map(({ element }) => element)];
  const skipped = elements.flatMap((element) => data.unreadIn(element));
  const companions = [...data.companions];
  const gridFiles = companions.filter((path) => !data.valueFiles.has(path));
  return { ...withDataOfWhole(joinPieces(blocks, source, 'blocks'), ofWhole, skipped), companions, gridFiles };
}

function readXdmf(input: DecodedText): Mesh | Series {
  const { text, source, path } = input;
  const root = parseXml(text, source, 'skip');
  const data = new Items(root, { source, path });
  const leaves: Leaf[] = [];
  for (const domain of data.children(root, 'Domain')) collectLeaves(domain, undefined, data, leaves, [root]);
  const timeless = leaves.filter(({ time }) => time === undefined);
  if (timeless.length === leaves.length) return readTime(leaves, data);
  const byTime = new Map<number, Leaf[]>();
  for (const leaf of leaves)
    if (leaf.time !== undefined) byTime.set(leaf.time, [...(byTime.get(leaf.time) ?? []), leaf]);
  // A mesh without fields or time is there to be pointed to.
  const lasting = timeless.filter(({ element }) => data.children(element, 'Attribute').length > 0);
  const idle = timeless.filter((leaf) => !lasting.includes(leaf));
  return seriesOf(
    source,
    [...byTime].map(([time, own]) => ({ time, read: () => readTime([...own, ...lasting], data, idle) })),
  );
}

export const xdmfReader: TextReader = {
  name: 'XDMF',
  takes: 'text',
  recognises: ({ text }) => XML_START.test(text) && /<Xdmf|DOCTYPE Xdmf/.test(text.slice(0, 16384)),
  read: readXdmf,
};
