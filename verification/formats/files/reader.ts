// What a format's folder offers to the list of readers.
import type { Dataset } from '../../core/dataset.js';
import type { Store } from './store.js';

export interface Origin {
  /** What messages call the file. */
  source: string;
  /** For a format whose parts lie in other files. Standard input and a solver's output have none. */
  path?: string;
}

export interface StoredFile extends Origin {
  bytes: Buffer;
  /** The first kilobyte as Latin-1, so that a pattern can test a signature. */
  head: string;
}

export interface OpenFile extends Omit<StoredFile, 'bytes'> {
  store: Store;
}

export interface DecodedText extends Origin {
  text: string;
}

interface ReaderOf<Kind, Input> {
  name: string;
  takes: Kind;
  /** Quick, and never throws. A damaged file of the format is recognised, so that `read` can say what is wrong. */
  recognises(input: Input): boolean;
  read(input: Input): Dataset;
}

/** Sees a file before it is decoded, as any format must that may hold binary data. */
export type ByteReader = ReaderOf<'bytes', StoredFile>;
export type TextReader = ReaderOf<'text', DecodedText>;
/** Reads only the parts that are needed, from a file of any size. */
export type PartReader = ReaderOf<'parts', OpenFile>;
export type Reader = PartReader | ByteReader | TextReader;
