import { durationOf } from '../files/duration.js'
import { isObject } from '../generate/descriptors/codec.js'
import { DRAW_OPTIONS, type DrawOptions, type Seeded, settingsOf } from '../generate/options.js'
import { entriesOf } from '../generate/registry/registry.js'
import { printValue } from '../generate/shapes/print.js'
import { warnOfUnknown } from '../generate/text/option-names.js'

export interface PropertyOptions<Args extends readonly unknown[] = readonly unknown[]> extends DrawOptions, Seeded {
  /** How many inputs must pass. The default is 100, and `ARBITYPE_RUNS` raises it. */
  readonly runs?: number
  /** `false` neither reads nor writes saved failures. */
  readonly save?: boolean
  /** Lists of arguments that are tried first. */
  readonly examples?: readonly Readonly<Args>[]
  /** Runs before each call, while shrinking too. If it is asynchronous, so is the property. */
  readonly beforeEach?: () => unknown
  /** Runs after each call, however that ends. */
  readonly afterEach?: () => unknown
  /** How long an asynchronous predicate may take: milliseconds, or text such as `'2s'`. Without it, only one that waits for nothing fails. */
  readonly timeout?: number | string
  /** For labels, the least share of inputs that must have each, from 0 to 1. */
  readonly cover?: Readonly<Record<string, number>>
}

export const PROPERTY_OPTIONS = [
  ...DRAW_OPTIONS,
  'seed',
  'runs',
  'save',
  'examples',
  'beforeEach',
  'afterEach',
  'timeout',
  'cover',
]

export function examplesIn({ examples = [] }: PropertyOptions): readonly (readonly unknown[])[] {
  if (Array.isArray(examples) && examples.every(Array.isArray)) return examples
  throw new TypeError('examples must be a list of argument lists, such as examples: [[1, "a"], [2, "b"]].')
}

/** The options that tests have, and the rest of what `arbitype.config.ts` may hold. */
export interface TestDefaults extends Omit<PropertyOptions, 'examples' | 'cover'> {
  readonly strict?: boolean
  readonly ignore?: string | readonly string[]
  readonly checks?: readonly { readonly name: string }[]
}

/** On the global object, since a runner may load both builds of this package. */
const [CONFIGURED, FROM_PLUGIN] = [Symbol.for('arbitype.configured'), Symbol.for('arbitype.config')]

const SHARED = [...PROPERTY_OPTIONS.filter((name) => name !== 'examples' && name !== 'cover'), 'strict', 'ignore']
const ONLY_FOR_COMMANDS =
  'only skip throws changed time allow setup envFile baseline junit html sarif lcov writeTests jobs shard guidance json checks'.split(
    ' ',
  )

/** The statement by which the Vite plugin hands over the config, which a set-up file's `configure` wins over. */
export const handingOver = (name: string): string =>
  `globalThis[Symbol.for(${JSON.stringify(FROM_PLUGIN.description)})] = ${name}`

function forTests(options: TestDefaults): Readonly<Record<string, unknown>> {
  const { timeout, ignore, checks = [] } = options
  // A check of the config runs only in the command, so a test has nothing of that name to turn off.
  const ignored = [ignore ?? []]
    .flat()
    .flatMap((each) => each.split(/\s*,\s*/))
    .filter((name) => !checks.some((check) => check.name === name))
  const parsed: Record<string, unknown> = {
    ...options,
    timeout: durationOf('timeout', timeout),
    ignore: ignore && ignored,
  }
  return Object.fromEntries(SHARED.filter((name) => name in options).map((name) => [name, parsed[name]]))
}

/**
 * Sets defaults for later calls of `forAll`, `fuzz` and `arbitraryOf`. A call's own options win. It also takes the
 * default export of `arbitype.config.ts`, and passes over what is only for the commands.
 *
 * @example
 * // in the runner's set-up file
 * configure({ registry: shop, runs: 500 })
 */
export function configure<Options extends TestDefaults>(options: Options): void {
  if (!isObject(options))
    throw new TypeError(`configure() needs options, such as { registry }, and got ${printValue(options)}.`)
  if ('add' in options && 'entries' in options)
    throw new TypeError('configure() needs options. Write configure({ registry }).')
  warnOfUnknown('configure()', options, [...SHARED, ...ONLY_FOR_COMMANDS])
  if (options.registry !== undefined) entriesOf(options.registry)
  settingsOf(options as PropertyOptions)
  Reflect.set(globalThis, CONFIGURED, { ...(Reflect.get(globalThis, CONFIGURED) as object), ...forTests(options) })
}

/** A call's options, over the defaults that it has a use for. */
export function withDefaults<Options extends object>(
  options: Options | undefined,
  used: readonly string[] = DRAW_OPTIONS,
): Options {
  const config = Reflect.get(globalThis, FROM_PLUGIN) as TestDefaults | undefined
  const defaults = { ...(isObject(config) && forTests(config)), ...(Reflect.get(globalThis, CONFIGURED) as object) }
  const entries = [
    ...Object.entries(defaults).filter(([name]) => used.includes(name)),
    ...Object.entries(options ?? {}),
  ]
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Options
}
