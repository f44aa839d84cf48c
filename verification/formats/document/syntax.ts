// JSON and YAML text to plain data. The YAML library is slow to load, so clean JSON does without it.
import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { InputError } from '../../core/errors.js';

export type KeyPath = readonly PropertyKey[];

const MAX_DEPTH = 32;
const MAX_VALUES = 200_000;

const yaml = (): typeof Yaml => createRequire(import.meta.url)('yaml');
const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;
const yamlTree = (text: string): Yaml.Document =>
  yaml().parseDocument(text, { uniqueKeys: false, stringKeys: true, merge: true, prettyErrors: false });

/** Counts the keys. It also refuses endless data, such as an alias that contains itself. */
function countKeys(data: unknown, source: string): number {
  let keys = 0;
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (depth > MAX_DEPTH) throw new InputError(`${source}: is nested more than ${MAX_DEPTH} deep`);
    if (++values > MAX_VALUES) throw new InputError(`${source}: holds more than ${MAX_VALUES} values`);
    if (typeof value !== 'object' || value === null) return;
    if (Object.hasOwn(value, '__proto__')) throw new InputError(`${source}: unknown key "__proto__"`);
    if (!Array.isArray(value)) keys += Object.keys(value).length;
    for (const child of Object.values(value)) walk(child, depth + 1);
  };
  walk(data, 0);
  return keys;
}

function parseYaml(text: string, source: string): unknown {
  const refuse = (offset: number, cause: string): never => {
    throw new InputError(`${source}:${lineAt(text, offset)}: ${cause}`);
  };
  const tree = yamlTree(text);
  const [problem] = [...tree.errors, ...tree.warnings];
  if (problem) refuse(problem.pos[0], problem.code === 'MULTIPLE_DOCS' ? 'holds several documents' : problem.message);
  yaml().visit(tree, {
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const key of map.items.map((item) => item.key as Yaml.Scalar)) {
        if (seen.has(key.value)) refuse(key.range?.[0] ?? 0, `the key "${key.value}" is given twice`);
        seen.add(key.value);
      }
    },
  });
  return tree.toJS({ maxAliasCount: 1000 });
}

function refuseJson(text: string, source: string, { message }: Error): never {
  // The parser's own words name neither of these, and for one of them give no place.
  for (const { 1: comment, 2: bracket, index } of text.matchAll(
    /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(\/[/*]|#)|,\s*([\]}])/g,
  )) {
    if (!comment && !bracket) continue;
    const cause = comment
      ? 'no comments; delete this one, or write the file as YAML'
      : `no comma before ${bracket}; delete it`;
    if (index <= Number(/at position (\d+)/.exec(message)?.[1] ?? Infinity))
      throw new InputError(`${source}:${lineAt(text, index)}: is not valid JSON, which allows ${cause}`);
  }
  const position = /at position (\d+)/.exec(message)?.[1] ?? yamlTree(text).errors.at(0)?.pos[0];
  const place = position === undefined ? source : `${source}:${lineAt(text, Number(position))}`;
  throw new InputError(
    `${place}: is not valid JSON: ${message.replace(/( in JSON at.*| is not valid JSON)$/, '').replace(/\s+/g, ' ')}`,
  );
}

/** What comes along unseen when text is copied from a web page or a chat. Inside a value, such a space is the user's. */
function refusePasted(text: string, source: string): void {
  const fence = /^(?:```|~~~)/m.exec(text) ?? /(?<=^\s*)```/.exec(text.slice(0, 200));
  if (fence)
    throw new InputError(
      `${source}:${lineAt(text, fence.index)}: is a Markdown code fence, pasted with the text; delete the line`,
    );
  const bare = text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?<!\w)'[^'\n]*'|(?<![^ \t\n])#.*/g, (quoted) =>
    'x'.repeat(quoted.length),
  );
  const odd = '[\u00a0\u2007\u202f\u200b]';
  const space = new RegExp(
    String.raw`(?:^[ \t-]*|^[ \t-]*[\w$.-]+ *:? *|[{[,] *(?:[\w.]+:? *)?)${odd}|${odd} *(?:$|[\]}])`,
    'm',
  );
  // Prose may hold any space.
  const prose = /^([ \t-]*(?:title|description|claim|hint|reason): +)[^\s{[].*/gm;
  const found = space.exec(bare.replace(prose, (line, key: string) => key.padEnd(line.length, 'x')));
  if (found)
    throw new InputError(
      `${source}:${lineAt(text, found.index)}: has a non-breaking space, as text copied from a web page may; replace each with a plain space`,
    );
}

/** A source named `*.json` must be JSON. Any other may be JSON or YAML. */
export function parseData(text: string, source: string): unknown {
  if (text.trim() === '') throw new InputError(`${source}: is empty`);
  refusePasted(text, source);
  try {
    const data: unknown = JSON.parse(text);
    // JSON.parse drops repeated keys silently. If it did, the YAML parser finds the place.
    const written = [...text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g)].filter((match) => match[1]).length;
    if (countKeys(data, source) === written) return data;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (/\.json$/i.test(source)) refuseJson(text, source, error as Error);
  }
  try {
    const data = parseYaml(text, source);
    countKeys(data, source);
    return data;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${source}: ${(error as Error).message}`);
  }
}

/** The line of a key, or of its nearest ancestor that the text has. */
export function lineOf(text: string, path: KeyPath): number | undefined {
  const { isMap, isSeq } = yaml();
  let parent: unknown = yamlTree(text).contents;
  let offset: number | undefined;
  for (const key of path) {
    const pair = isMap(parent) ? parent.items.find((item) => (item.key as Yaml.Scalar).value === key) : undefined;
    parent = isSeq(parent) ? parent.items[Number(key)] : pair?.value;
    offset = ((pair?.key ?? parent) as Yaml.Node | undefined)?.range?.[0] ?? offset;
  }
  return offset === undefined ? undefined : lineAt(text, offset);
}
