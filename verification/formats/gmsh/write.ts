import { range } from '../../../solver/linalg/vector.js';
import { cellCount, pointCount, type Mesh } from '../../../solver/mesh/mesh.js';

/** MSH 2.2 text, by which tests and the benchmark give a generated mesh to a case. */
export function formatGmsh(mesh: Mesh): string {
  const { dim, points, cells } = mesh;
  const nodes = range(pointCount(mesh)).map((i) =>
    [i + 1, ...range(3).map((axis) => (axis < dim ? points[dim * i + axis] : 0))].join(' '),
  );
  const elements = range(cellCount(mesh)).map((c) =>
    [c + 1, dim === 2 ? 2 : 4, 0, ...range(dim + 1).map((k) => cells[(dim + 1) * c + k] + 1)].join(' '),
  );
  const groups = mesh.groups ?? [];
  const facets = groups.flatMap((group, k) =>
    group.facets.map((facet) => [dim - 1, 2, k + 1, k + 1, ...facet.map((point) => point + 1)]),
  );
  elements.push(...facets.map((facet, k) => [cellCount(mesh) + k + 1, ...facet].join(' ')));
  const names = groups.map(({ names: [name] }, k) => `${dim - 1} ${k + 1} "${name}"`);
  const section = (name: string, lines: string[]): string =>
    `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${names.length > 0 ? section('PhysicalNames', names) : ''}${section('Nodes', nodes)}${section('Elements', elements)}`;
}
