// The flags of a schema's options. The type of an option decides how its flag is read.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { flagOf, TRAITS } from '../../verification/core/options.js';
import { finiteNumber } from '../shared/options.js';

interface Form {
  type?: string;
  enum?: string[];
  anyOf?: Form[];
  items?: Form;
  additionalProperties?: Form;
}

const alternatives = (form: Form): Form[] => form.anyOf?.flatMap(alternatives) ?? [form];
const isNumeric = ({ type }: Form): boolean => type === 'number' || type === 'integer';

/** Gathers NAME=VALUE. A text may hold an equals sign, and so may the name of a number. A bare number is for "*". */
function pairsOf(values: Form): (text: string, earlier?: Record<string, unknown>) => Record<string, unknown> {
  const isText = values.type === 'string' && !values.enum;
  return (text, earlier = {}) => {
    const split = isText ? text.indexOf('=') : text.lastIndexOf('=');
    const [name, value] = [text.slice(0, Math.max(split, 0)), text.slice(split + 1)];
    if (isNumeric(values)) return { ...earlier, [split < 0 ? '*' : name]: finiteNumber(value) };
    const key = isText ? name.trim() : name;
    if (key === '') throw new InvalidArgumentError(`Write NAME=${values.enum?.join(' or NAME=') ?? 'VALUE'}.`);
    if (Object.hasOwn(earlier, key) && earlier[key] !== value)
      throw new InvalidArgumentError(`"${key}" has another value already.`);
    return { ...earlier, [key]: value };
  };
}

function flagFor(key: string, schema: z.ZodType): Option {
  const { value = key, alias } = TRAITS.get(schema) ?? {};
  const names = [alias, key].flatMap((each) => (each ? flagOf(each) : [])).join(', ');
  const help = schema.description ?? '';
  const forms = alternatives(z.toJSONSchema(schema) as Form);
  const of = (type: string): Form | undefined => forms.find((form) => form.type === type);
  if (of('boolean')) return new Option(names, help);
  const [pairs, [{ enum: choices }]] = [of('object')?.additionalProperties, forms];
  if (choices) return new Option(`${names} <kind>`, help).choices(choices);
  const flag = new Option(`${names} <${value}>`, of('array') || pairs ? `${help} May be repeated.` : help);
  const { items } = of('array') ?? {};
  if (items)
    return flag.argParser((text, earlier: unknown[] = []) => [
      ...earlier,
      isNumeric(items) ? finiteNumber(text) : text,
    ]);
  if (pairs) return flag.argParser(pairsOf(pairs));
  return forms.some(isNumeric) ? flag.argParser(finiteNumber) : flag;
}

export function withFlags(command: Command, ...schemas: z.ZodObject[]): Command {
  for (const { shape } of schemas) for (const key of Object.keys(shape)) command.addOption(flagFor(key, shape[key]));
  return command;
}
