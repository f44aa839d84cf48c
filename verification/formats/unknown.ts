// Files that are in no format that is read. Advice about the cells of a table would only mislead.
import { extname } from 'node:path';
import { InputError } from '../core/errors.js';
import { wideEncoding } from './files/text.js';
import { isComment } from './table/lines.js';

/** What the first kilobyte tells, read as Latin-1. */
/* eslint-disable no-control-regex -- signatures are bytes */
const SIGNATURES: [RegExp, string][] = [
  [/^\s*\$(?:MeshFormat|NOD|PostFormat)\s|^View\s*"[^"\n]*"\s*\{/, 'a Gmsh file'],
  [/^#!TDV|^#!SZPLT/, 'a binary Tecplot file'],
  [/^(?:\s*\*\*.*\n)*\s*\*(?:heading|node|include|part|preprint)\s*[,\n\r]/i, 'an input deck of Abaqus or CalculiX'],
  [/^\*I \d{3,}I |^[\s1]*Abaqus .*\bDate \d/, 'an Abaqus result'],
  [/^\*KEYWORD\b/i, 'an LS-DYNA deck'],
  [
    /^(?:\s*#.*\n)*\s*FORMAT\s+type:\s*ensight|^(?:C|.{4}Fortran) Binary|^.*\n.*\nnode id \w+\s+element id /i,
    'an EnSight file',
  ],
  [/^(?:\s*\/\*[^]*?\*\/)?\s*FoamFile\s*\{/, 'an OpenFOAM file'],
  [/^(?:\s*%.*\n)*\s*NDIME\s*=/, 'an SU2 mesh'],
  [/^\s*MeshVersionFormatted\s/, 'a Medit file'],
  [/^MFEM (?:NC |NURBS )?mesh v|^FiniteElementSpace\s/, 'an MFEM file'],
  [/^ {4}-1\s*\n +\d+\s*\n[^]*\n {4}-1\s*\n {4}-1\s/, 'an I-DEAS universal file'],
  [/^(?:BEGIN BULK|CEND)\s*$/m, 'a Nastran deck'],
  [/^.{4}ADF Database/s, 'a CGNS file'],
  [/^MATLAB 5\.0 MAT-file/, 'a MATLAB file from before version 7.3'],
  [/^solid\b.*\s+facet normal/, 'an STL file'],
  [/^ply\s+format /, 'a PLY file'],
  [/^PAR1\x15/, 'a Parquet file'],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a/, 'a picture'],
  [/^\s*<(?:!DOCTYPE html|html)\b/i, 'a web page'],
];
/* eslint-enable no-control-regex */

/** Signatures by which `decodeText` has better advice: zip, Office, gzip and PDF. */
const PACKED = /^(?:504b0304|d0cf11e0|1f8b|25504446)/;
const TABLE_ENDINGS = /^(?:\.(?:[ct]sv|txt|text|dat|tab|log|out|md|tex|\d+))?$/i;
const ADVICE = 'Results are read from tables, JSON, VTK, XDMF, Exodus, CalculiX, NetCDF, HDF5 and NumPy files.';

export function refuseKnownFormat(head: string, source: string): void {
  const [, name] = SIGNATURES.find(([pattern]) => pattern.test(head)) ?? [];
  if (name) throw new InputError(`${source}: is ${name}, a format that is not read as a result. ${ADVICE}`);
}

/** For bytes that no reader has recognised. */
export function refuseBinary(bytes: Buffer, source: string): void {
  if (!bytes.subarray(0, 4096).includes(0) || wideEncoding(bytes) || PACKED.test(bytes.toString('hex', 0, 4))) return;
  refuseKnownFormat(bytes.toString('latin1', 0, 1024), source);
  throw new InputError(`${source}: is not a text file (it holds zero bytes), and its format is unknown. ${ADVICE}`);
}

/** For text that has failed as a table. A table with a slip in it has the name of one, or lines of nearly one width. */
export function refuseUnlikeTable(text: string, source: string, path = ''): void {
  const lines = text
    .slice(0, 200_000)
    .split('\n')
    .filter((line) => line.trim() !== '' && !isComment(line));
  const widths = new Set(lines.map((line) => line.trim().split(/[\s,;|&]+/).length));
  if (widths.size > 2 && !TABLE_ENDINGS.test(extname(path)))
    throw new InputError(
      `${source}: is text of an unknown format. ${ADVICE} From any text, --extract 'NAME=text {}' takes numbers.`,
    );
}
