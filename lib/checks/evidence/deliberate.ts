/** The classes that the engine itself throws. */
const ENGINE_ERRORS = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError', 'URIError'] as const

const constructed = new WeakSet<object>()
const prototypes = new Set<unknown>(ENGINE_ERRORS.map((name) => globalThis[name].prototype))
let watchers = 0
let originals: (readonly [string, ErrorConstructor])[] = []

function install(name: string, type: ErrorConstructor): void {
  Reflect.set(globalThis, name, type)
  Reflect.set(type.prototype, 'constructor', type)
}

function watched(type: ErrorConstructor): ErrorConstructor {
  const mark = (args: unknown[], target: ErrorConstructor): object => {
    const error = Reflect.construct(type, args, target) as object
    constructed.add(error)
    return error
  }
  return new Proxy(type, {
    construct: (_, args, target) => mark(args, target as ErrorConstructor),
    apply: (_, _this, args) => mark(args, type),
  })
}

/**
 * Code that throws a `TypeError` on purpose goes through the global constructor, and the engine does not. Watching
 * the constructors tells the two apart, in dependencies too, and an engine's error that is rethrown stays a crash.
 * Returns the function that stops watching.
 */
export function watchErrors(): () => void {
  if (watchers++ === 0) {
    originals = ENGINE_ERRORS.map((name) => [name, globalThis[name]])
    for (const [name, type] of originals) install(name, watched(type))
  }
  return () => {
    if (--watchers === 0) for (const [name, type] of originals) install(name, type)
  }
}

export const isConstructed = (error: object): boolean => constructed.has(error)

export const isEngineClass = (error: object): boolean => prototypes.has(Object.getPrototypeOf(error))
