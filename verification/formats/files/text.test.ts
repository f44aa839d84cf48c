import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { decodeText, readText } from './text.js';

const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-text-'));
afterAll(() => rmSync(folder, { recursive: true }));

const TEXT = 'Δt,größe\n0.1,2e-3\n0.05,5e-4\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test.each(['', '\uFEFF'])('every Unicode encoding reads alike, with mark %j', (mark) => {
  const text = mark + TEXT;
  for (const bytes of [Buffer.from(text), utf16(text), utf16(text).swap16(), utf32(text), utf32(text).swap32()])
    expect(decodeText(bytes, 'file')).toBe(TEXT);
});

test('bytes that are not UTF-8 are read as Windows-1252', () => {
  expect(decodeText(Buffer.from([0x80, 0xb5, 0x96, 0xf6]), 'file')).toBe('€µ–ö');
});

test.each(['\r\n', '\r', '\r\r\n'])('the line end %j becomes a newline', (end) => {
  expect(decodeText(Buffer.from(`${TEXT.replaceAll('\n', end)}\x1a`), 'file')).toBe(TEXT);
});

test('what is not text is refused by name', () => {
  expect(() => decodeText(gzipSync(TEXT), 'a.csv')).toThrow(/a\.csv: .*gzip/);
  expect(() => decodeText(Buffer.from(`${TEXT}\0\0\0\0`), 'a.csv')).toThrow(/not a text file/);
  expect(() => decodeText(utf16(`\uFEFF${TEXT}`).subarray(0, -1), 'a.csv')).toThrow(/cut short/);
});

test('a missing file, a folder and a file past the limit each get their own message', () => {
  const path = join(folder, 'ten.txt');
  writeFileSync(path, '0123456789');
  expect(readText(path, { maxBytes: 10 })).toBe('0123456789');
  expect(() => readText(path, { maxBytes: 9 })).toThrow(/ten\.txt: is larger than the limit of 9 bytes/);
  expect(() => readText(join(folder, 'absent.csv'))).toThrow(/absent\.csv: no such file/);
  expect(() => readText(folder)).toThrow(/is a folder/);
});
