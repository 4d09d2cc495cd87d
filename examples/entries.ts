// The entries for Map, Set and Promise, written as a user would. Run it with `npx tsx examples/entries.ts`.
import { type EntryRequest, registry, sample } from 'arbitype'
import * as fc from 'fast-check'

/** Stands for a type argument that was not given. */
const anything = fc.jsonValue()

const lengths = ({ rules }: EntryRequest) => ({ minLength: rules.minItems, maxLength: rules.maxItems })

// A builder for a class is also asked for its subclasses, which these decline.

function maps(request: EntryRequest) {
  if (request.type !== Map) return undefined
  const [key = anything, value = anything] = request.args
  const entry = fc.tuple(request.of(key, '{key}'), request.of(value, '.*'))
  return fc
    .uniqueArray(entry, { ...lengths(request), selector: ([each]) => each, comparator: 'SameValueZero' })
    .map((entries) => new Map(entries))
}

function sets(request: EntryRequest) {
  if (request.type !== Set) return undefined
  const [item = anything] = request.args
  return fc
    .uniqueArray(request.of(item, '[]'), { ...lengths(request), comparator: 'SameValueZero' })
    .map((items) => new Set(items))
}

/** A promise does not show its value, and `print` can't wait for it. */
const resolvedWith = new WeakMap<Promise<unknown>, unknown>()

function promises(request: EntryRequest) {
  if (request.type !== Promise) return undefined
  const [result = anything] = request.args
  return request.of(result).map((value) => {
    const promise = Promise.resolve(value)
    resolvedWith.set(promise, value)
    return promise
  })
}

// From `[]` the compiler would infer a collection of `never`.
export const collections = registry
  .add(Map, maps, { print: (map, { print }) => `new Map(${map.size > 0 ? print([...map]) : ''})` })
  .add(Set, sets, { print: (set, { print }) => `new Set(${set.size > 0 ? print([...set]) : ''})` })
  .add(Promise, promises, { print: (promise, { print }) => `Promise.resolve(${print(resolvedWith.get(promise))})` })

if (process.argv[1] === import.meta.filename)
  console.dir(sample([Map, Set, Promise], { registry: collections, count: 1, seed: 1 }), { depth: 3 })
