import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import { messageOf } from '../generate/shapes/errors.js'
import { UsageError } from './usage-error.js'

const MAX_BYTES = 256 * 2 ** 20
/** Node's own decoder treats these bytes as Latin-1 controls in some versions. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ'

function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  // Without a mark, UTF-16 shows in the zero bytes of its Latin letters.
  const start = [...bytes.subarray(0, 400)]
  const [even, odd] = [0, 1].map((side) => start.filter((byte, index) => byte === 0 && index % 2 === side).length)
  return Math.max(even, odd) < start.length / 8 || start.length < 2 ? 'utf-8' : odd > even ? 'utf-16le' : 'utf-16be'
}

/** What Western European text does not have, in bytes read as Latin-1. */
const DOUBTS: readonly (readonly [RegExp, string])[] = [
  [/\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/, 'mixes UTF-8 with another encoding'],
  [/(?!(.)\1)[\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/, 'is neither UTF-8, UTF-16 nor Windows-1252'],
]

function asWindows1252(bytes: Buffer, shown: string): string {
  const text = bytes.toString('latin1')
  for (const [sign, doubt] of DOUBTS) {
    const at = text.search(sign)
    if (at >= 0)
      throw new UsageError(`${shown} ${doubt} (see line ${text.slice(0, at).split('\n').length}). Save it as UTF-8.`)
  }
  return text.replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80])
}

/** A source file with its lines as they are, so that positions in it are the compiler's. */
export function decodeFile(file: string): string {
  const bytes = readFileSync(file)
  return new TextDecoder(encodingOf(bytes)).decode(bytes)
}

/** A user's text file as UTF-8 without a mark, from whichever common encoding. Such bytes lie outside the heap. */
export function readUtf8(file: string, shown = file): Buffer {
  let bytes: Buffer
  try {
    if (statSync(file).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`)
    bytes = readFileSync(file)
  } catch (error) {
    const causes: Record<string, string | undefined> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }
    throw new UsageError(
      `${shown} could not be read: ${causes[(error as { code?: string }).code ?? ''] ?? messageOf(error)}.`,
    )
  }
  const utf8 = encodingOf(bytes) === 'utf-8' && isUtf8(bytes) ? bytes : Buffer.from(decoded(bytes, shown))
  if (utf8.includes(0)) throw new UsageError(`${shown} is not a text file. If it is a spreadsheet, save it as CSV.`)
  return utf8.toString('utf8', 0, 3) === '\uFEFF' ? utf8.subarray(3) : utf8
}

function decoded(bytes: Buffer, shown: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)
  } catch {
    return asWindows1252(bytes, shown)
  }
}

/** A user's text file, with `\n` between its lines. */
export const readText = (file: string, shown = file): string => readUtf8(file, shown).toString().replace(/\r\n?/g, '\n')

/** The lines of some text, one at a time, whatever ends them. */
export function* linesIn(bytes: Buffer): Iterable<string> {
  const end = bytes.includes('\n') ? '\n' : '\r'
  for (let start = 0; start < bytes.length;) {
    const found = bytes.indexOf(end, start)
    const stop = found < 0 ? bytes.length : found
    yield* bytes.toString('utf8', start, stop).replace(/\r$/, '').split('\r')
    start = stop + 1
  }
}
