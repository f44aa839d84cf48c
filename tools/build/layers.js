// The eslint rule that holds the layers. It sees type imports and dynamic imports too.
import { dirname, relative, resolve, sep } from 'node:path';

const within = (parent, folders) => folders.map((folder) => `${parent}/${folder}`);

/** From the bottom up. A file belongs to the longest entry that holds it, and imports only from there or below. */
export const LAYERS = [
  'solver',
  ...within('solver', ['formula', 'linalg', 'mesh', 'fem', 'flow']),
  'verification/core',
  'verification/formats/files',
  'verification/formats/hdf5',
  'verification/formats/table',
  'verification/formats/*',
  'verification/formats',
  ...within('verification', ['judge', 'mms', 'fields', 'compare']),
  // results.json stores a map as pixels, so maps are drawn while a check still has its fields.
  'reports/maps',
  ...within('verification', ['diagnosis', 'runner', 'golden', 'check', 'history']),
  ...within('verification/nudging', ['constants', 'case/cavity', 'case', 'quadrature', 'theorems', 'flows']),
  ...within('verification/nudging', ['random', 'oracle', 'bounds', 'checks']),
  'verification/nudging',
  'reports',
  'cli/shared',
  'cli/*',
  'cli',
];

/** A `*` stands for any one folder. Such folders are neighbours, and none imports another. */
function layerOf(path) {
  const folders = path.split(sep).slice(0, -1);
  for (let depth = folders.length; depth > 0; depth--) {
    const folder = folders.slice(0, depth).join('/');
    const height = LAYERS.indexOf(LAYERS.includes(folder) ? folder : folder.replace(/[^/]+$/, '*'));
    if (height >= 0) return { folder, height };
  }
  return undefined;
}

export const layersRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const layerAt = (path) => layerOf(relative(context.cwd, path));
    const from = layerAt(context.filename);
    const check = ({ source }) => {
      if (!from || !source?.value?.startsWith('.')) return;
      const to = layerAt(resolve(dirname(context.filename), source.value));
      if (to && (to.folder === from.folder || to.height < from.height)) return;
      context.report({ node: source, message: `${from.folder} may import only from the layers below it.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check };
  },
};
