import { createRequire } from 'node:module';

/** The candidate that a misspelt word most likely meant, if one is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const { distance } = createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const distances = candidates.map((candidate) => distance(word.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, word.length / 3) ? candidates[distances.indexOf(least)] : undefined;
}

/** The end of a message about an unknown word: the nearest known one, or all of them if none is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const meant = nearest(word.slice(0, 60), known);
  return meant ? `did you mean "${meant}"?` : `choose from ${known.join(', ')}`;
}
