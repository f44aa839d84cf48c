// Lists whatever a VTK XML file holds that was not read.
import { labelOf, type XmlElement } from '../files/xml.js';

/** Elements that only hold, declare or point to others. */
const FRAME =
  /^(?:P?(?:UnstructuredGrid|PolyData|ImageData|RectilinearGrid|StructuredGrid|(?:Point|Cell|Field)Data|Points|Cells|Coordinates)|Verts|Lines|Strips|Polys|Piece|PDataArray|PArray|AppendedData|Collection|Block|DataSet|Partitions|vtk(?:MultiBlock|Partitioned)DataSet\w*)$/;

/** VTK stores the range of an array beside it, and that says nothing that the values do not. */
export const isRangeKey = (name = ''): boolean => /^L2_NORM_(?:FINITE_)?RANGE$/.test(name);

export function unreadIn(parent: XmlElement, read: ReadonlySet<XmlElement>): string[] {
  return parent.children.flatMap((element) => {
    const { name, attributes } = element;
    if (read.has(element) || FRAME.test(name)) return unreadIn(element, read);
    if (name === 'InformationKey' && isRangeKey(attributes.name)) return [];
    return `${labelOf(element)} (${attributes.type ? `of type ${attributes.type}, ` : ''}in ${labelOf(parent)})`;
  });
}
