import { InputError } from '../core/errors.js';
import type { Provenance, Results } from '../core/results.js';
import { assemble } from './assemble.js';

export interface Shard {
  folder: string;
  results: Results;
}

/** What the shards of one run have in common, by the name that a message gives it. */
function identity({ version, commit, suite, set, seed, full, shard }: Provenance): Record<string, unknown> {
  return {
    'version of nudgecheck': version,
    commit: commit ?? 'none',
    'setting of --set': set?.join(' ') ?? 'none',
    suite: suite?.digest ?? 'built-in',
    seed,
    'setting of --full': full,
    'number of shards': shard?.count,
    'selection of checks': shard?.plan.join(' '),
  };
}

/** Why two shards are not of one run, if they are not. */
export function mismatch(found: Provenance, wanted: Provenance): string | undefined {
  const [ours, theirs] = [identity(found), identity(wanted)];
  const key = Object.keys(ours).find((name) => ours[name] !== theirs[name]);
  return key && `another ${key} (${ours[key]} against ${theirs[key]})`;
}

function requireOneWholeRun(shards: Shard[]): void {
  const folders = new Map<number, string>();
  const [first] = shards;
  for (const { folder, results } of shards) {
    const { shard } = results.provenance;
    if (!shard) throw new InputError(`${folder}: is a whole run, not a shard; shards come from verify --shard I/N`);
    const reason = mismatch(results.provenance, first.results.provenance);
    if (reason) throw new InputError(`${folder}: is not of the same run as ${first.folder}: it has ${reason}`);
    const twin = folders.get(shard.index);
    if (twin) throw new InputError(`${folder}: shard ${shard.index}/${shard.count} is repeated; ${twin} holds it too`);
    folders.set(shard.index, folder);
  }
  const count = first.results.provenance.shard?.count ?? 0;
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter((index) => !folders.has(index));
  if (missing.length > 0)
    throw new InputError(`missing ${missing.length > 1 ? 'shards' : 'shard'} ${missing.join(', ')} of ${count}`);
}

/** The results that an unsharded run would give. Anything but each shard of one run, once, is refused. */
export function mergeShards(shards: Shard[]): Results {
  requireOneWholeRun(shards);
  const runs = shards.map(({ results }) => results.provenance);
  const { shard, ...common } = runs[0];
  const held = shards.flatMap(({ results }) =>
    results.checks.flatMap((check) => check.parts.map((part) => ({ check, part }))),
  );
  const plan = (shard?.plan ?? []).map((id) => ({ id, check: held.find(({ part }) => part.id === id)?.check }));
  const stray = held.find(({ part }, index) => held.findIndex((other) => other.part.id === part.id) !== index);
  if (stray) throw new InputError(`${stray.part.id} is repeated: the shards did not split the work alike`);
  return assemble(
    plan,
    held.map(({ part }) => part),
    {
      ...common,
      ...(runs.some((run) => run.dirty) && { dirty: true }),
      startedAt: runs.map((run) => run.startedAt).sort()[0],
      seconds: Math.max(...runs.map((run) => run.seconds)),
    },
  );
}
