import type { Draw } from './draw.js'
import { isPlainObject, printAccess } from './print.js'
import type { Recipe, Shape } from './shape.js'
import { Transparent } from './wrapper.js'

type Listener = (name: string, args: readonly unknown[]) => void

/** While there is a listener, each generated function that is built tells it of its calls. */
export const spying: { listener?: Listener } = {}

const names = new WeakMap<object, string | undefined>()
const MAX_DEPTH = 6

/** Names the generated functions within a value by their place in it, unless they have a name. */
export function nameSpies(value: unknown, path: string, depth = 0): void {
  if (!spying.listener || depth > MAX_DEPTH) return
  if (typeof value === 'function' && names.has(value)) names.set(value, names.get(value) ?? path)
  if (!Array.isArray(value) && !isPlainObject(value)) return
  for (const [key, { value: part }] of Object.entries(Object.getOwnPropertyDescriptors(value)))
    nameSpies(part, path + (Array.isArray(value) ? `[${key}]` : printAccess(key)), depth + 1)
}

/** A generated function. Only the arguments that its type declares count: `map` passes more than a loop would. */
export class Spied extends Transparent {
  constructor(
    inner: Shape,
    private readonly arity: number | undefined,
  ) {
    super(inner)
  }

  override draw(draw: Draw): Recipe {
    if (!draw.smallResults) return this.inner.draw(draw)
    const { partsLeft } = draw
    draw.partsLeft = 0
    try {
      return this.inner.draw(draw)
    } finally {
      draw.partsLeft += partsLeft
    }
  }

  override build(recipe: Recipe): unknown {
    const made = this.inner.build(recipe) as (...args: unknown[]) => unknown
    if (!spying.listener) return made
    const spy: object = new Proxy(made, {
      apply: (fn, self, args: unknown[]): unknown => {
        const name = names.get(spy) ?? 'a callback'
        spying.listener?.(name, args.slice(0, this.arity))
        const result: unknown = Reflect.apply(fn, self, args)
        nameSpies(result, `${name}()`)
        return result
      },
    })
    names.set(spy, undefined)
    return spy
  }
}
