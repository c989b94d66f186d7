/** Returns the candidate most similar to `word`, or undefined if none is plausibly a typo of it. */
export function findClosestMatch(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 64) return undefined;
  let best: string | undefined;
  let minCost = Math.max(2, word.length / 3) + 0.5;
  for (const candidate of candidates) {
    const isPrefix = word.length > 3 && candidate.startsWith(word);
    const cost = isPrefix ? 1.5 : computeEditDistance(word.toLowerCase(), candidate.toLowerCase());
    if (cost < minCost) [best, minCost] = [candidate, cost];
  }
  return best;
}

/** Returns " Did you mean X?" for the closest candidate, or "" if there is none. */
export function formatSuggestion(word: string, candidates: Iterable<string>): string {
  const match = findClosestMatch(word, candidates);
  return match === undefined ? "" : ` Did you mean ${match}?`;
}

/** Returns the Damerau-Levenshtein distance: a transposition counts as one edit. */
export function computeEditDistance(a: string, b: string): number {
  const cost = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (cost[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const substitution = cost[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(cost[i - 1][j] + 1, row[j - 1] + 1, substitution);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.length][b.length];
}
