// An option is declared once, as a key of a zod object. Its flag, suite key, JSON schema, help and type follow from that.
import { z } from 'zod';

export const name = z.string().min(1);
export const nonNegative = z.number().nonnegative();

export const oneOrMore = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item).min(1)]);

export interface Spelling {
  /** What the help calls its value, as in `--expect <p>`. */
  value?: string;
  /** A second name for its flag, and in the library. */
  alias?: string;
}

export const SPELLINGS = z.registry<Spelling>();

export function option<T extends z.ZodType>(type: T, help: string, spelling: Spelling = {}): z.ZodOptional<T> {
  const declared = type.optional().describe(help);
  SPELLINGS.add(declared, spelling);
  return declared;
}

type Frozen<T> = T extends object ? { readonly [Key in keyof T]: Frozen<T[Key]> } : T;

/** The options of a schema, as a caller may give them. */
export type OptionsOf<Schema extends z.ZodType> = {
  [Key in keyof z.infer<Schema>]: Frozen<z.infer<Schema>[Key]>;
};

/** Those of the given options that the schema has, each under its own name and not its alias. */
export function pick({ shape }: z.ZodObject, given: object): Record<string, unknown> {
  const values = given as Record<string, unknown>;
  const own = Object.keys(shape).map((key) => [key, values[key] ?? values[SPELLINGS.get(shape[key])?.alias ?? key]]);
  return Object.fromEntries(own.filter(([, value]) => value !== undefined && value !== null));
}

export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
