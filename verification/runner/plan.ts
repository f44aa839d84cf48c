import type { Check, Part } from '../core/check.js';

export interface PlannedPart {
  id: string;
  check: Check;
  /** Parts with the same `together` go to the same shard. */
  part: Part & { together?: string };
}

/** Every part of the checks, in the order of the report. */
export function planParts(checks: Check[], full: boolean): PlannedPart[] {
  const plan = checks.flatMap((check) => {
    const parts = check.parts({ full });
    // A check may be too slow to have a part without --full.
    if (parts.length === 0 && check.parts({ full: true }).length === 0)
      throw new Error(`The check ${check.id} has no parts.`);
    return parts.map((part) => ({ id: part.name ? `${check.id}/${part.name}` : check.id, check, part }));
  });
  const repeated = plan.find(({ id }, index) => plan.findIndex((other) => other.id === id) !== index);
  if (repeated) throw new Error(`Two parts have the id ${repeated.id}.`);
  return plan;
}

export function costliestFirst(plan: PlannedPart[]): PlannedPart[] {
  return plan.toSorted((a, b) => b.part.cost - a.part.cost);
}

/** Shard `index` of `count`, counted from 1. Each piece of work, costliest first, goes to the shard with the least so far. */
export function shardOf(plan: PlannedPart[], { index, count }: { index: number; count: number }): PlannedPart[] {
  const pieceOf = (planned: PlannedPart): unknown => planned.part.together ?? planned;
  const costs = new Map<unknown, number>();
  // Even a part of no stated cost takes some time.
  for (const planned of plan)
    costs.set(pieceOf(planned), (costs.get(pieceOf(planned)) ?? 0) + planned.part.cost + 0.01);
  const loads = Array<number>(count).fill(0);
  const mine = new Set<unknown>();
  for (const [piece, cost] of [...costs].sort((a, b) => b[1] - a[1])) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] += cost;
    if (lightest === index - 1) mine.add(piece);
  }
  return plan.filter((planned) => mine.has(pieceOf(planned)));
}
