import { isRegression, isSound, type CheckStatus } from './change.js';

/** A stretch of versions in which a check was worse than before. */
export interface Episode {
  /** The first bad position. */
  start: number;
  before: CheckStatus;
  after: CheckStatus;
  /** The position at which it was well again, if there is one. */
  recovered?: number;
}

/** A check that fails from its first version on counts too, as a regression from `absent`. */
export function findEpisodes(statuses: CheckStatus[]): Episode[] {
  const episodes: Episode[] = [];
  let open: Episode | undefined;
  statuses.forEach((after, position) => {
    const before = statuses[position - 1] ?? 'absent';
    if (!open && isRegression(before, after)) {
      open = { start: position, before, after };
      episodes.push(open);
    } else if (open && after !== open.after && after !== 'absent' && (isSound(after) || after === open.before)) {
      open.recovered = position;
      open = undefined;
    }
  });
  return episodes;
}
