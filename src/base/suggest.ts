import { distance } from 'fastest-levenshtein';

/** " Did you mean `a` or `b`?" for the candidates that `name` may be a slip for, or '' if there are none. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const typed = name.toLowerCase();
  const near = [...new Set(candidates)]
    .map((candidate) => ({ candidate, edits: distance(typed, candidate.toLowerCase()) }))
    .filter(({ candidate, edits }) => edits <= Math.max(2, typed.length / 3) || candidate.toLowerCase().includes(typed))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3);
  return near.length === 0 ? '' : ` Did you mean ${near.map(({ candidate }) => `\`${candidate}\``).join(' or ')}?`;
}
