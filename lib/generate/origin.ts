import { type ArbitraryOptions, settingsOf } from './options.js'
import { Handle } from './registry/handle.js'
import { type Layer, layered } from './registry/layers.js'
import { withEntriesBeneath } from './registry/registry.js'
import { shapeOf } from './shape-of.js'

/** What an arbitrary of ours was made from. */
interface Origin<Options = ArbitraryOptions> {
  readonly descriptor: unknown
  readonly options: Options
}

/** The ES module and the CommonJS build know each other's. */
const ORIGIN = Symbol.for('arbitype.origin')

/** An arbitrary of ours stands for its descriptor, so that further options reach its parts. */
export function unwrapped<Options extends object>(descriptor: unknown, given: Options): Origin<Options> {
  const origin = (Object(descriptor) as Record<symbol, Origin | undefined>)[ORIGIN]
  if (!origin) return { descriptor, options: given }
  const [below, top] = [origin.options, given as ArbitraryOptions]
  const options = {
    ...below,
    ...Object.fromEntries(Object.entries(top).filter(([, value]) => value !== undefined)),
    side: below.side,
    registry:
      top.registry && below.registry
        ? withEntriesBeneath(top.registry, below.registry)
        : (top.registry ?? below.registry),
    overrides: layered(below.overrides as Layer, top.overrides as Layer),
    unique: [below.unique ?? [], top.unique ?? []].flat(),
  }
  return { descriptor: origin.descriptor, options: options as Options }
}

export function handleOf<T>(given: unknown, options: object): Handle<T> {
  const origin = unwrapped<ArbitraryOptions>(given, options)
  const handle = new Handle<T>(shapeOf(origin.descriptor, origin.options), settingsOf(origin.options))
  return Object.defineProperty(handle, ORIGIN, { value: origin })
}
