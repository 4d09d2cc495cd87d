import { clip } from '../generate/shapes/print.js'
import type { Check, Origin } from './check.js'
import { isConstructed, isEngineClass } from './evidence/deliberate.js'
import { framesOf, isOverflow, locationOf } from './evidence/frames.js'

const PARSERS =
  /^(SyntaxError|URIError|InvalidCharacterError): |Invalid (URL|language tag|time zone|currency code)|Incorrect locale|without null bytes|cannot be converted to a BigInt/
const MAX_MESSAGE = 300

function isAccident(error: Error & { code?: unknown }, { locate }: Origin): boolean {
  if (isConstructed(error)) return false
  if (isEngineClass(error) || error.code === 'ERR_ASSERTION' || 'syscall' in error) return true
  if (error.name === 'AbortError' || error.name === 'TimeoutError') return false
  if (error.name !== 'AssertionError' && error.code === undefined) return false
  // A DOMException's stack starts in its own constructor, whoever made it.
  const top = framesOf(error).find(({ file }) => !file.endsWith('/domexception'))
  return (
    top !== undefined && (error.name === 'AssertionError' ? locate(top) === undefined : top.file.startsWith('node:'))
  )
}

/** The engine or a built-in threw, or an assertion failed. A `throw` of the code's own is a refusal. */
export const crash: Check = {
  name: 'crash',
  isBasic: true,
  speaksForItself: true,
  propagates: true,
  trustsTypes: true,
  acceptedBy: 'line',
  thrown: (error, origin) => {
    if (!isAccident(error, origin)) return undefined
    const message = `${error.name}: ${error.message}`
    if (origin.expected.some((expected) => message.includes(expected))) return undefined
    // The file system, like a parser, refuses input that the code only passed on.
    const isPassedOn = PARSERS.test(message) || 'syscall' in error
    return {
      message: clip(message, MAX_MESSAGE),
      location: locationOf(error, origin.locate),
      facts: { isPassedOn, exhaustsSize: /^RangeError: Invalid (string|array) length/.test(message) },
      exhausts: isOverflow(error) ? 'stack' : undefined,
    }
  },
}
