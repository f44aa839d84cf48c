// `npm run faults -- --random N --seed S`: the share of machine-made mutants that the checks catch.
import { BUILT_IN_CHECKS } from '../../verification/nudging/checks/index.js';
import { noise, shuffle } from '../../verification/nudging/random/numbers.js';
import { allMutants, describeMutant } from './mutants.js';
import type { Sandbox } from './sandbox.js';
import { LEAST_SHARE } from './score.js';

const MOVED = 3;
/** Some twenty times what the probe takes. */
const PROBE_LIMIT_MS = 30_000;
const SCORED = BUILT_IN_CHECKS.filter(
  (check) => !check.usesStoredOutput && check.parts({ full: false }).length > 0,
).map(({ id }) => id);
/** Together they are the default `verify`. Most mutants fall to the first, which spares the rest. */
const STAGES = [['discrete-equations/taylor-hood'], ['discrete-equations', 'similarity', 'forcing'], SCORED];

async function alarmOf(sandbox: Sandbox, seed: number): Promise<string | undefined> {
  for (const only of STAGES) {
    const { checks } = await sandbox.verify(seed, only);
    const raised = checks.find(({ verdict }) => verdict === 'fail' || verdict === 'inconclusive');
    if (raised) return raised.id;
  }
  return undefined;
}

/** Draws mutants until `wanted` of them count: those that move a number in silence. One that throws or hangs is loud already. */
export async function scoreMutants(sandbox: Sandbox, wanted: number, seed: number): Promise<boolean> {
  const probe = (task: string): Promise<number | null> =>
    sandbox.node(['dist/tools/faults/probe.js', task, 'probe.json'], PROBE_LIMIT_MS);
  if ((await probe('record')) !== 0 || (await probe('compare')) !== 0)
    throw new Error('The probe fails on the unchanged source.');
  const tally = { caught: 0, survived: 0, loud: 0, idle: 0 };
  for (const mutant of shuffle(allMutants(sandbox.root), noise(seed))) {
    if (tally.caught + tally.survived === wanted) break;
    const source = sandbox.edit(
      mutant.file,
      (text) => `${text.slice(0, mutant.start)} ${mutant.put} ${text.slice(mutant.end)}`,
    );
    const status = await probe('compare');
    if (status !== MOVED) {
      tally[status === 0 ? 'idle' : 'loud']++;
      continue;
    }
    const alarm = await alarmOf(sandbox, seed);
    tally[alarm ? 'caught' : 'survived']++;
    console.error(
      `[${tally.caught + tally.survived}/${wanted}] ${alarm ?? 'SURVIVES'}: ${describeMutant(source, mutant)}`,
    );
  }
  console.log(
    `Score: ${tally.caught} of ${tally.caught + tally.survived} mutants caught. Not counted: ${tally.loud} that throw or hang, and ${tally.idle} that move no number.`,
  );
  return tally.caught >= LEAST_SHARE * wanted;
}
