// Loading zod takes a tenth of a second, which is as long as many a solve. So a case that plainly fits the published
// schema passes without it, and zod judges, and explains, every other.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../core/package-root.js';

type Schema = Record<string, unknown>;

const TYPES: Record<string, ((value: unknown) => boolean) | undefined> = {
  object: (value) => typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype,
  array: Array.isArray,
  integer: Number.isInteger,
  number: Number.isFinite,
  string: (value) => typeof value === 'string',
  boolean: (value) => typeof value === 'boolean',
};

function fits(value: unknown, schema?: Schema): boolean {
  if (!schema || (schema.type && ![schema.type].flat().some((type) => TYPES[type as string]?.(value)))) return false;
  return Object.entries(schema).every(([keyword, rule]) => {
    switch (keyword) {
      case 'anyOf':
        return (rule as Schema[]).some((form) => fits(value, form));
      case 'properties':
        return Object.entries(value as object).every(
          ([key, item]) => Object.hasOwn(rule as object, key) && fits(item, (rule as Record<string, Schema>)[key]),
        );
      case 'required':
        return (rule as string[]).every((key) => Object.hasOwn(value as object, key));
      case 'items':
        return [...(value as unknown[])].every((item) => fits(item, rule as Schema));
      case 'enum':
      case 'const':
        return [rule].flat().includes(value);
      case 'minLength':
        return (value as string).length >= (rule as number);
      case 'minimum':
      case 'exclusiveMinimum':
        return (value as number) > (rule as number) || (keyword === 'minimum' && value === rule);
      case 'maximum':
      case 'exclusiveMaximum':
        return (value as number) < (rule as number) || (keyword === 'maximum' && value === rule);
      default:
        // A rule that is not known here leaves the decision to zod.
        return ['type', 'additionalProperties', '$schema', 'title', 'description'].includes(keyword);
    }
  });
}

let published: Schema | undefined;

export function conformsToCaseSchema(data: unknown): boolean {
  published ??= JSON.parse(readFileSync(join(PACKAGE_ROOT, 'schemas', 'case.schema.json'), 'utf8'));
  return fits(data, published);
}
