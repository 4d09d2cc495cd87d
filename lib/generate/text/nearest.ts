import { closest } from 'fastest-levenshtein'

/** A sentence that names the nearest of the known words, or nothing if there are none. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0) return ''
  const lowered = known.map((each) => each.toLowerCase())
  return ` Did you mean ${known[lowered.indexOf(closest(word.toLowerCase(), lowered))]}?`
}
