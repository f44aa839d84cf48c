import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import { formatGmsh } from '../../formats/gmsh/write.js';

/** Writes a mesh to a temporary file, and gives the `mesh` key of a case that reads it. */
export function gmshFile(mesh: Mesh): { gmsh: string } {
  const folder = mkdtempSync(join(tmpdir(), 'mesh-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const gmsh = join(folder, 'mesh.msh');
  writeFileSync(gmsh, formatGmsh(mesh));
  return { gmsh };
}
