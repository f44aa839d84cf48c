function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The candidate that a misspelt word most likely meant, if one is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const distances = candidates.map((candidate) => editDistance(word.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, word.length / 3) ? candidates[distances.indexOf(least)] : undefined;
}

/** The end of a message about an unknown word: the nearest known one, or all of them if none is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const meant = nearest(word.slice(0, 60), known);
  return meant ? `did you mean "${meant}"?` : `choose from ${known.join(', ')}`;
}
