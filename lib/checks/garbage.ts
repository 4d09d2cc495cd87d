import { passes } from '../generate/descriptors/codec.js'
import { spacedWords } from '../generate/text/flavours.js'
import { someLeaf } from '../generate/shapes/walk.js'
import type { FaultDetails, Check, Input, Returned, Target } from './check.js'
import { shown } from './evidence/compare.js'

const GARBAGE = /undefined|(?<![A-Za-z\d+/])NaN|\[object Object\]|Invalid Date/
const NOT_FINITE = /"(NaN|-?Infinity)"/

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '')

/** Whether the input holds the word, in any spelling, or a value that is rightly written that way. */
function isGiven(word: string, input: Input): boolean {
  const stored = input.stored()
  if (/NaN|Date/.test(word) && NOT_FINITE.test(stored)) return true
  return lettersOf(stored.replaceAll('"$":"undefined"', '')).includes(lettersOf(word)) || input.hasOpenValue()
}

function judge(target: Target, { result, isLast, input }: Returned): FaultDetails | undefined {
  let text = ''
  const isGarbled = (leaf: unknown): boolean => typeof leaf === 'string' && GARBAGE.test((text = leaf))
  if (!isLast || !passes((root) => someLeaf(root, isGarbled), result)) return undefined
  const [word] = GARBAGE.exec(text)!
  // `typeof` gives this word alone.
  if (
    target.spellsOut(word) ||
    isGiven(word, input) ||
    (text === 'undefined' && /\b(type(of)?|kind(of)?)\b/.test(spacedWords(target.node.name)))
  )
    return undefined
  return { message: `Returned text with ${word} in it: ${shown(text)}`, cause: word }
}

/** Text came out with a word in it that a missing value leaves behind. */
export const garbage: Check = {
  name: 'garbage',
  facts: { isGarbled: true },
  watch: (target) => ({ judge: (returned) => judge(target, returned) }),
}
