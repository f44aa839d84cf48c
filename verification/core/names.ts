// The ids of checks and parts, and the names of their measures.

/** Whether an id is the wanted one, or that of one of its parts. */
export const isUnder = (id: string, wanted: string): boolean => id === wanted || id.startsWith(`${wanted}/`);

/** A name that comes again gets its count, as in "error (2)". */
export function withDistinctNames<Entry extends { name: string }>(entries: Entry[]): Entry[] {
  const seen = new Map<string, number>();
  return entries.map((entry) => {
    const count = (seen.get(entry.name) ?? 0) + 1;
    seen.set(entry.name, count);
    return count > 1 ? { ...entry, name: `${entry.name} (${count})` } : entry;
  });
}
