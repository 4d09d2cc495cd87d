import { type Constructor, isObject } from '../generate/descriptors/codec.js'
import { choice } from '../generate/shapes/choice.js'
import { GenerationError } from '../generate/shapes/errors.js'
import { clip, printValue } from '../generate/shapes/print.js'
import { catchAll } from '../generate/shapes/untyped.js'
import { signaturesOf, type TargetNode } from '../reflect/graph/module-graph.js'
import type { Runtime } from '../reflect/graph/runtime.js'
import { callsIn, drained, isSequence, printSequence } from './calls/print-calls.js'
import type { Callee } from './calls/run-calls.js'
import type { Host, TargetKind } from './kind.js'

/** How much more often state is built than forged. Forged state only leads the search to further code. */
const STATE_WEIGHT = 6

/** A target's export, and the object that holds it. */
export function exportOf(
  { reference }: TargetNode,
  { valueOf }: Runtime,
  isThere: (value: unknown) => boolean = isObject,
): Callee {
  const callee = valueOf(reference)
  if (!isThere(callee))
    throw new GenerationError(`${reference.printed} is declared, but is ${clip(printValue(callee), 40)} at run time.`)
  const path = reference.path.slice(0, -1)
  return { callee, holder: path.length > 0 ? valueOf({ ...reference, path }) : undefined }
}

/** A function that uses `this` is called as a member of its module. It may be meant for another object, though. */
const watched = (module: unknown, miss: Host['miss']): object =>
  new Proxy(
    {},
    {
      get: (own, key): unknown => {
        const found: unknown = Reflect.get(own, key) ?? Reflect.get(Object(module) as object, key)
        if (found !== undefined || typeof key === 'symbol') return found
        const reason = `It reads this.${key}, which its module lacks. Declare the type of this as its first parameter.`
        return miss({ key: `this.${key}`, reason }) ? catchAll() : undefined
      },
    },
  )

/** A function or a constructor. What it returns is called too: a function, or the methods of an object. */
export const functions: TargetKind = {
  name: 'function',
  claims: () => true,
  inputs: (node, inputs, { callee, holder }) => {
    const call = (args: unknown[]): unknown => Reflect.apply(callee as () => unknown, holder, args)
    const signatures = signaturesOf(node)
    const calls = signatures.map((signature) => inputs.callsOf(signature))
    const onResults = node.callable.form === 'call' ? signatures.flatMap((each) => inputs.onResult(each, call)) : []
    const onState =
      node.callable.form === 'call' ? signatures.flatMap((each) => inputs.onState(each, node.reference)) : []
    const others = [...calls, ...onResults]
    return choice(
      [...others, ...onState],
      onState.length > 0 ? [...others.map(() => 1), ...onState.map(() => STATE_WEIGHT)] : undefined,
    )
  },
  callee: (node, runtime) => {
    const found = exportOf(node, runtime, (value) => typeof value === 'function')
    const construct = (...args: unknown[]): unknown => Reflect.construct(found.callee as Constructor, args)
    return node.callable.form === 'new' ? { ...found, callee: construct } : found
  },
  inWorker: ({ miss }) => ({
    callee: (node, runtime) => {
      const found = functions.callee(node, runtime)
      if (found.holder !== undefined || !/\bthis\b/.test(String(found.callee))) return found
      return { ...found, holder: watched(runtime.valueOf({ ...node.reference, path: [] }), miss) }
    },
  }),
  print: ({ callable, reference }, printed, course) =>
    isSequence(printed)
      ? printSequence(reference.printed, printed, course)
      : drained(
          `${callable.form === 'new' ? 'new ' : ''}${reference.printed}${callsIn(printed, course).join('')}`,
          course,
        ),
}
