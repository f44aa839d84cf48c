// A check of results that the caller has at hand, as a command, the library and the matchers have.
import { compareOptions } from '../compare/options.js';
import type { Dataset, ReadOptions } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { RunError } from '../core/failure.js';
import { pick } from '../core/options.js';
import { validate } from '../formats/document/read.js';
import { datasetOf } from '../formats/read.js';
import { goldenDataOf } from '../golden/store.js';
import { type Evaluation, evaluatorOf } from './evaluate.js';
import { orderOptions } from './judges/order-study.js';
import { readOptions, type Refuse } from './run-schema.js';
import { checkSchema } from './schema.js';

type Reader = (options: ReadOptions) => Dataset;

export interface Given {
  results: Reader[];
  golden?: Reader;
  /** What messages call an option. */
  spell?(key: string): string;
}

/** `keys` are those of a check in a suite, without a source. Bad input throws, where a suite would fail the check. */
export function checkGiven(keys: object, { results, golden, spell = (key) => `"${key}"` }: Given): Evaluation {
  const refuse: Refuse = (path, cause) => {
    const key = path.slice(Object.hasOwn(readOptions.shape, path[0]) ? 0 : 1).find((each) => typeof each === 'string');
    throw new InputError(`${key ? spell(String(key)) : String(path[0])}: ${cause}`);
  };
  const spec = validate({ data: { id: 'given', ...keys }, locate: () => '' }, checkSchema, refuse);
  const datasets = results.map((read) => read(spec));
  const { runOf, evaluate } = evaluatorOf(spec, { folder: '.', refuse, golden: golden?.(spec) });
  const evaluation = evaluate(datasets.map((result) => runOf(result, { parameters: spec.set ?? {}, varied: [] })));
  const { error } = evaluation;
  if (error) throw error instanceof RunError ? new InputError(error.message) : error;
  return evaluation;
}

/** Data are a path or values in memory. Options that are not known are passed over, as a caller may share them. */
export function checkOrder(table: unknown, expected: number | 'exponential', options: object = {}): Evaluation {
  const rate = expected === 'exponential' ? { exponential: true } : { expect: expected };
  const keys = {
    ...pick(readOptions, options),
    order: { ...pick(orderOptions.omit({ expect: true, exponential: true }), options), ...rate },
  };
  return checkGiven(keys, { results: [(reading) => datasetOf(table, 'the table', reading)] });
}

export function checkMatch(actual: unknown, golden: unknown, options: object = {}): Evaluation {
  const name = typeof golden === 'string' ? golden : 'the golden data';
  return checkGiven(
    { ...pick(readOptions, options), golden: { ...pick(compareOptions, options), file: name } },
    {
      results: [(reading) => datasetOf(actual, 'the result', reading)],
      golden: (reading) => goldenDataOf(golden, name, reading),
    },
  );
}
