// An option is declared once, as a key of a zod object. Its flag, suite key, JSON schema, help and type follow from that.
import { z } from 'zod';

export const name = z.string().min(1);
export const nonNegative = z.number().nonnegative();

export const oneOrMore = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item).min(1)]);

/** What a new setting is to an old one. It is undefined if the check asks at least as much as before. */
export type Laxity = 'weaker' | 'changed' | undefined;

/** Of a setting's own type. The last two are the objects that hold them. */
type Rule = (before: never, after: never, old: never, now: never) => Laxity;

export interface Traits {
  /**
   * What weakens a check: a larger or smaller number (true is larger than false), or more or fewer entries in a list.
   * In a record it holds name by name. Without it, `diff` lists any change.
   */
  weaker?: 'larger' | 'smaller' | 'more' | 'fewer' | 'never' | Rule;
  /** The default, or how it follows from the other options, so that `diff` sees no change where it is spelt out. */
  otherwise?: string | number | boolean | ((siblings: never) => unknown);
  /** What the help calls its value, as in `--expect <p>`. */
  value?: string;
  /** A second name for its flag, and in the library. */
  alias?: string;
}

export const TRAITS = z.registry<Traits>();

export function option<T extends z.ZodType>(type: T, help: string, traits: Traits = {}): z.ZodOptional<T> {
  const declared = type.optional().describe(help);
  TRAITS.add(declared, traits);
  return declared;
}

/** Gives traits to a key that is not made by `option`. */
export function withTraits<T extends z.ZodType>(type: T, traits: Traits): T {
  TRAITS.add(type, traits);
  return type;
}

/** Of a key that has no bearing on what passes. */
export const HARMLESS: Traits = { weaker: 'never' };

type Frozen<T> = T extends object ? { readonly [Key in keyof T]: Frozen<T[Key]> } : T;

/** The options of a schema, as a caller may give them. */
export type OptionsOf<Schema extends z.ZodType> = {
  [Key in keyof z.infer<Schema>]: Frozen<z.infer<Schema>[Key]>;
};

/** Those of the given options that the schema has, each under its own name and not its alias. */
export function pick({ shape }: z.ZodObject, given: object): Record<string, unknown> {
  const values = given as Record<string, unknown>;
  const own = Object.keys(shape).map((key) => [key, values[key] ?? values[TRAITS.get(shape[key])?.alias ?? key]]);
  return Object.fromEntries(own.filter(([, value]) => value !== undefined && value !== null));
}

export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
