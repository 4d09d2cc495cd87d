import { types } from 'node:util'
import { drained, isRecord } from './case.js'

const ARGUMENTS = [[0, 1], [1, 0], [-1e9, -1e9], [1e9], ['', 'a'], ['port'], ['~'], [{ id: -1e9 }], [{ id: 1e9 }]]
const MEMBERS = `type key data ctrlKey shiftKey altKey metaKey clientX clientY button deltaY target x y width height
  nodeName namespaceURI id className textContent name value disabled checked`.split(/\s+/)

function answersOf(callback: (...args: unknown[]) => unknown): unknown[] {
  const answers = ARGUMENTS.map((args) => {
    try {
      return callback.apply('this', args)
    } catch (error) {
      // Source text is printed only for calls that a stand-in did not discard, so it need not refuse the others.
      return String(error).includes('The stand-in for') ? undefined : error
    }
  })
  // Only a name that was given counts, and not one that the engine inferred.
  const name = Object.getOwnPropertyDescriptor(callback, 'name')?.writable && callback.name
  return [answers, Object.assign({ name, length: callback.length }, callback)]
}

const isA = (name: string) => (value: object) => name in globalThis && value instanceof globalThis[name]
const isThenable = (value: object) => 'then' in value && typeof value.then === 'function'
const pick = (value: object, names: string[]) => names.map((name) => value[name])

/** The first test that an object passes says how to look inside it. */
// oxlint-disable-next-line typescript/no-explicit-any
const VIEWS: [(value: any) => boolean, (value: any) => unknown][] = [
  [(value) => [globalThis.window, globalThis.document, globalThis.location].includes(value), () => 'the page'],
  [(value) => typeof value === 'function', answersOf],
  [isThenable, async (value) => [await value, ...Object.values(value).filter((own) => typeof own !== 'function')]],
  [(value) => '$$typeof' in value, (element) => pick(element, ['type', 'props'])],
  [(value) => Array.isArray(value) || isRecord(value), (value) => Object.entries(value).flat()],
  [(value) => ['Node', 'Event', 'DOMRect'].some((name) => isA(name)(value)), (value) => pick(value, MEMBERS)],
  [types.isDate, Number],
  [types.isArrayBuffer, (buffer) => [...new Uint8Array(buffer)]],
  [types.isDataView, ({ buffer }) => buffer],
  [(value) => ['RegExp', 'URL', 'Error'].some((name) => isA(name)(value)), String],
  [(value) => isA('Blob')(value) || isA('Response')(value), async (body) => [body.name, body.type, await body.text()]],
  [isA('Request'), ({ url }) => url],
  [isA('AbortSignal'), ({ aborted }) => aborted],
  [(value) => 'resolvedOptions' in value, (format) => format.resolvedOptions()],
  // One that can be written to has no end.
  [(value) => 'write' in value, () => 'open'],
  [(value) => Symbol.iterator in value || Symbol.asyncIterator in value, drained],
  [() => true, Object.entries],
]

/** All that can be seen of a value, as plain data that can be compared. It uses the value up. */
export async function contentOf(value: unknown, outer: unknown[] = []): Promise<unknown> {
  if (typeof value === 'symbol') return ['Symbol', value.description]
  if (Object(value) !== value) return value
  if (outer.includes(value)) return ['outer', outer.toReversed().indexOf(value)]
  const [, view] = VIEWS.find(([applies]) => applies(value))!
  const seen = [await view(value)].flat()
  // A stand-in for a promise is no promise, and its source text makes one.
  const kind = isThenable(value as object) ? 'thenable' : Object.getPrototypeOf(value)?.constructor.name
  return [kind, ...(await Promise.all(seen.map((part) => contentOf(part, [...outer, value]))))]
}
