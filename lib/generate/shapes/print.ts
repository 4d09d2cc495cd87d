const MAX_DEPTH = 200
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/
// Controls, direction marks and separators would garble a terminal or an editor.
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Cn}\p{Zl}\p{Zp}\u00a0]/gu

const escapeUnits = (text: string): string =>
  text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

/** Makes text safe to show: every unseen character but a line feed or a tab becomes an escape. */
export const showable = (text: string): string =>
  text.replace(UNSEEN, (found) => (found === '\n' || found === '\t' ? found : escapeUnits(found)))

export const printText = (text: string): string => showable(JSON.stringify(text))

const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield`.split(/\s+/),
)

/** Whether a word can name a variable. */
export const isIdentifier = (word: string): boolean =>
  /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(word) && !RESERVED.has(word)

export function printKey(key: string): string {
  // Written any other way, this key sets the prototype.
  if (key === '__proto__') return '["__proto__"]'
  return IDENTIFIER.test(key) ? key : printText(key)
}

export const printAccess = (key: string): string => (IDENTIFIER.test(key) ? `.${key}` : `[${printText(key)}]`)

export const printMembers = (members: readonly string[]): string =>
  members.length === 0 ? '{}' : `{ ${members.join(', ')} }`

/** The built-in class of an object. Unlike `instanceof`, it holds across realms, such as Jest's. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (tagOf(value) !== 'Object') return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

type Printer = (value: never, inner: (value: unknown) => string) => string

const primitives: Record<string, Printer> = {
  string: printText,
  number: (value: number) => (Object.is(value, -0) ? '-0' : String(value)),
  bigint: (value: bigint) => `${value}n`,
  boolean: String,
  undefined: String,
  symbol: (value: symbol) =>
    `Symbol${Symbol.keyFor(value) === undefined ? '' : '.for'}(${printText(value.description ?? '')})`,
  function: (value: () => unknown) => showable(String(value)),
}

const objects: Record<string, Printer | undefined> = {
  Null: String,
  Array: (value: unknown[], inner) => `[${Array.from(value, inner).join(', ')}]`,
  Date: (value: Date) => `new Date(${Number.isNaN(value.getTime()) ? 'NaN' : printText(value.toISOString())})`,
  RegExp: (value: RegExp) => `new RegExp(${printText(value.source)}, ${printText(value.flags)})`,
  Map: (value: Map<unknown, unknown>, inner) => `new Map(${inner([...value])})`,
  Set: (value: Set<unknown>, inner) => `new Set(${inner([...value])})`,
  URL: (value: URL) => `new URL(${printText(value.href)})`,
  Error: (value: Error) => `new ${value.constructor.name}(${printText(value.message)})`,
}

/** Its second argument is an object, which `JSON.stringify` passes over. It would take a function for a replacer. */
export type UsersPrinter = (value: never, parts: { readonly print: (part: unknown) => string }) => unknown

/** By value, the function that a user's entry prints it with. */
export const PRINTERS = new WeakMap<object, UsersPrinter>()

/** What a user's function says of a value. A fault in it must not hide the failure that is being reported. */
export function oneLine(print: UsersPrinter, value: unknown): string | undefined {
  try {
    const text = print(value as never, { print: (part) => printValue(part) })
    return typeof text === 'string' ? showable(text).replace(/\s*\n\s*/g, ' ') : undefined
  } catch {
    return undefined
  }
}

/** An instance whose fields take more than this is shown by its own text, if it has one. */
const MAX_INSTANCE = 100

function ownTextOf(value: { toJSON?: () => unknown; toString?: () => unknown }): string | undefined {
  const texts = [oneLine(() => value.toJSON?.(), value), oneLine(() => value.toString?.(), value)]
  return texts.find((text) => text !== undefined && !text.startsWith('[object '))
}

function printObject(value: object, inner: (value: unknown) => string): string {
  if (ArrayBuffer.isView(value) && Symbol.iterator in value) {
    return `${value.constructor.name}.from(${inner([...(value as Uint8Array)])})`
  }
  const owner = isPlainObject(value) ? undefined : value.constructor?.name
  const fields = Object.entries(value).filter(([key]) => !owner || key !== 'constructor')
  const members = printMembers(fields.map(([key, field]) => `${printKey(key)}: ${inner(field)}`))
  if (!owner) return members
  const isOpaque = members.length > MAX_INSTANCE || fields.length === 0 || Object.hasOwn(value, 'constructor')
  const text = isOpaque ? ownTextOf(value) : undefined
  return text === undefined
    ? `Object.assign(Object.create(${owner}.prototype), ${members})`
    : `${owner}(${printText(text)})`
}

/** JavaScript source text for a value. For a message, `maxParts` bounds the work. */
export function printValue(root: unknown, maxParts = Infinity): string {
  let parts = 0
  const open = new Set<unknown>()
  const print = (value: unknown): string => {
    if (++parts > maxParts || (Array.isArray(value) && value.length > maxParts))
      return Array.isArray(value) ? '[…]' : '…'
    const printer = PRINTERS.get(value as object)
    const own = printer && oneLine(printer, value)
    if (own !== undefined) return own
    if (typeof value !== 'object') return primitives[typeof value](value as never, print)
    if (open.has(value) || open.size > MAX_DEPTH) return 'undefined /* circular */'
    open.add(value)
    const text = (objects[tagOf(value)] ?? printObject)(value as never, print)
    open.delete(value)
    return text
  }
  return print(root)
}

export const clip = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : text
