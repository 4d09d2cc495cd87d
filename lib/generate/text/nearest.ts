import { distance } from 'fastest-levenshtein'

/** Two letters that changed places are the commonest slip, so that counts for less than one edit. */
const SWAP_COST = 0.9
const MAX_SWAPPED = 60

/** How many edits lie between a word and each of the known ones, in any letter case. */
export function editsTo(word: string, known: readonly string[]): number[] {
  const typed = word.toLowerCase()
  const swaps = Array.from(
    typed.slice(1, MAX_SWAPPED),
    (_, at) => typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2),
  )
  const costOf = (name: string): number =>
    Math.min(distance(typed, name), ...swaps.map((swapped) => SWAP_COST + distance(swapped, name)))
  return known.map((name) => costOf(name.toLowerCase()))
}

/** A sentence that names the nearest of the known words, or nothing if there are none. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0) return ''
  const costs = editsTo(word, known)
  return ` Did you mean ${known[costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost)))]}?`
}
