import { clip } from '../generate/shapes/print.js'
import type { Check, Origin } from './check.js'
import { isConstructed, isEngineClass } from './evidence/deliberate.js'
import { framesOf, isOverflow, locationOf } from './evidence/frames.js'

const PARSERS =
  /^(SyntaxError|URIError|InvalidCharacterError): |Invalid (URL|language tag|time zone|currency code)|Incorrect locale|without null bytes|cannot be converted to a BigInt/
/** The names and codes with which cryptography, compression and text decoding refuse the bytes that they are given. */
const DECODERS =
  /^((Data|Operation|Encoding)Error|Z_(DATA|BUF)_ERROR|ERR_(OSSL_|CRYPTO_INVALID_|_ERROR_FORMAT_|ENCODING_INVALID_)\w+)$/
const DEPENDENCY = /^.*[\\/]node_modules[\\/](.+)$/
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

type NodeError = Error & { code?: unknown; path?: unknown }

/** The file system, like a parser, refuses input that the code only passed on. */
const isRefusalOfInput = (error: NodeError, message: string): boolean =>
  PARSERS.test(message) || 'syscall' in error || [error.name, String(error.code)].some((word) => DECODERS.test(word))

function suspectedNeedOf(error: NodeError, message: string, { locate }: Origin): string | undefined {
  if (error.code === 'ENOENT' && typeof error.path === 'string')
    return `It needs the file ${clip(error.path, MAX_MESSAGE)}, which is not there.`
  const [top] = framesOf(error)
  const file = top && !isOverflow(error) && locate(top) === undefined ? DEPENDENCY.exec(top.file)?.[1] : undefined
  return (
    file &&
    `No call returned, and a dependency fails at ${file}:${top.line} whatever the input: ${clip(message, MAX_MESSAGE)}\nIt may need another runtime, or a --setup module.`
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
    const isPassedOn = isRefusalOfInput(error, message)
    return {
      message: clip(message, MAX_MESSAGE),
      location: locationOf(error, origin.locate),
      facts: { isPassedOn, exhaustsSize: /^RangeError: Invalid (string|array) length/.test(message) },
      suspectedNeed: suspectedNeedOf(error, message, origin),
      exhausts: isOverflow(error) ? 'stack' : undefined,
    }
  },
}
