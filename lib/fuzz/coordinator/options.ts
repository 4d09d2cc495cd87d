import { existsSync, realpathSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import type { CustomCheck } from '../../checks/custom.js'
import { millisecondsOf } from '../../files/duration.js'
import { UsageError } from '../../files/usage-error.js'
import { entryOf, isObject } from '../../generate/descriptors/codec.js'
import type { Registry } from '../../generate/registry/registry.js'
import { printValue } from '../../generate/shapes/print.js'
import { randomSeed } from '../../generate/shapes/random.js'
import { didYouMean } from '../../generate/text/nearest.js'
import { warnOfUnknown } from '../../generate/text/option-names.js'
import type { Effect } from '../../search/calls/outcome.js'

/** The options of `arbitype fuzz`. A duration is a number of milliseconds, or text such as `'30s'`. */
export interface FuzzOptions {
  /** The folder that paths are relative to, and that holds `.arbitype/`. */
  readonly cwd?: string
  /** Targets to run, by exact name or glob. */
  readonly only?: string | readonly string[]
  /** Targets to leave out, by exact name or glob. */
  readonly skip?: string | readonly string[]
  /** For targets by name or glob: names or messages of errors that are not findings. */
  readonly throws?: Readonly<Record<string, string | readonly string[]>>
  /** Only the targets whose code, or code that they import, differs from a git ref. `true` is `HEAD`. */
  readonly changed?: string | boolean
  /** Checks to turn off, by name or kind. */
  readonly ignore?: string | readonly string[]
  readonly seed?: number
  /** Calls per target. The default is 1000. */
  readonly runs?: number
  /** The budget for the whole run. Without `runs`, all of it is used. */
  readonly time?: number | string
  /** The limit on one call. The default is one second. */
  readonly timeout?: number | string
  /** Warnings fail too. */
  readonly strict?: boolean
  readonly allow?: string | readonly Effect[]
  readonly config?: string
  /** Modules that run in the worker before each target's module. */
  readonly setup?: string | readonly string[]
  /** Files with variables for the targets, in place of `.env.test`, `.env` and `.env.example`. */
  readonly envFile?: string | readonly string[]
  readonly baseline?: string
  readonly junit?: string
  readonly html?: string
  readonly sarif?: string
  readonly lcov?: string
  readonly writeTests?: boolean
  /** Worker processes. The default is one a core. */
  readonly jobs?: number
  /** One part of the targets, such as `'2/8'`. */
  readonly shard?: string
  /** `false` draws inputs blindly. */
  readonly guidance?: boolean
  /** `false` neither reads nor writes `.arbitype/`. */
  readonly save?: boolean
}

/** The default export of `arbitype.config.ts`: defaults for the flags, and the registry. */
export interface Config extends Omit<FuzzOptions, 'cwd' | 'config'> {
  readonly registry?: Registry
  readonly checks?: readonly CustomCheck[]
  readonly json?: boolean
}

export const DEFAULT_RUNS = 1000

const EFFECTS = ['write', 'spawn', 'net']

/** Gives the option's value, or undefined if it is not of the form that `wants` describes. */
interface Parser<T> {
  readonly wants: string
  readonly parse: (value: unknown) => T | undefined
}

export const whole = (min: number, max = Number.MAX_SAFE_INTEGER): Parser<number> => ({
  wants:
    min < 0
      ? 'a whole number'
      : max < Number.MAX_SAFE_INTEGER
        ? `a whole number from ${min} to ${max}`
        : `a whole number, ${min} or more`,
  parse: (value) =>
    /^-?\d+$/.test(String(value)) && Number(value) >= min && Number(value) <= max ? Number(value) : undefined,
})

const duration: Parser<number> = {
  wants: 'a duration with its unit, such as 500ms, 30s or 5m',
  parse: millisecondsOf,
}

const flag: Parser<boolean> = {
  wants: 'true or false',
  parse: (value) => (typeof value === 'boolean' ? value : undefined),
}
const path: Parser<string> = {
  wants: 'a path',
  parse: (value) => (typeof value === 'string' && value !== '' ? value : undefined),
}
const names: Parser<string[]> = {
  wants: 'a name or a list of names',
  parse: (value) =>
    [value].flat().every((name) => typeof name === 'string' && name !== '') ? ([value].flat() as string[]) : undefined,
}

const parsers = {
  cwd: path,
  only: names,
  skip: names,
  changed: { wants: 'a git ref', parse: (value: unknown) => (value === true ? 'HEAD' : path.parse(value)) },
  ignore: { ...names, parse: (value: unknown) => names.parse(value)?.flatMap((each) => each.split(/\s*,\s*/)) },
  throws: {
    wants: 'an object that maps targets to lists of errors',
    parse: (value: unknown) =>
      isObject(value) && Object.values(value).every(names.parse)
        ? Object.entries(value).map(([name, errors]) => [name, names.parse(errors)!] as const)
        : undefined,
  },
  seed: whole(Number.MIN_SAFE_INTEGER),
  runs: whole(1),
  time: duration,
  timeout: duration,
  strict: flag,
  allow: {
    wants: `some of ${EFFECTS.join(', ')}`,
    parse: (value: unknown) => {
      const effects = names.parse(value)?.flatMap((each) => each.split(/\s*,\s*/))
      return effects?.every((effect) => EFFECTS.includes(effect)) ? (effects as Effect[]) : undefined
    },
  },
  config: path,
  setup: { ...names, wants: 'a path or a list of paths' },
  envFile: { ...names, wants: 'a path or a list of paths' },
  baseline: path,
  junit: path,
  html: path,
  sarif: path,
  lcov: path,
  writeTests: flag,
  jobs: whole(1, 256),
  shard: {
    wants: 'a part and a count, such as 2/8',
    parse: (value: unknown) => {
      const [, index, count] = (/^(\d+)\/(\d+)$/.exec(String(value)) ?? []).map(Number)
      return index >= 1 && index <= count ? { index, count } : undefined
    },
  },
  guidance: flag,
  save: flag,
  json: flag,
} satisfies Record<keyof FuzzOptions | 'json', Parser<unknown>>

export type ParsedOptions = {
  readonly [Name in keyof typeof parsers]?: NonNullable<ReturnType<(typeof parsers)[Name]['parse']>>
}

export type Settings = ParsedOptions & {
  readonly customChecks?: readonly string[]
  /** The names that the config's registry has entries for. */
  readonly entryNames?: readonly string[]
} & Required<Pick<ParsedOptions, 'cwd' | 'seed' | 'timeout' | 'allow' | 'jobs' | 'guidance' | 'save'>>

export function parseOption<T>(label: string, { wants, parse }: Parser<T>, value: unknown): T {
  const parsed = parse(value)
  if (parsed === undefined) throw new UsageError(`${label} needs ${wants}, and got ${printValue(value)}.`)
  return parsed
}

/** `label` names an option the way that the user wrote it. */
export function parseOptions(given: object, label: (name: string) => string): ParsedOptions {
  const entries = Object.entries(given)
    .filter(([name, value]) => value !== undefined && !(name === 'changed' && value === false))
    .map(([name, value]) => {
      const parser = entryOf<Parser<unknown>>(parsers, name)
      if (!parser) throw new UsageError(`${label(name)} is not an option.${didYouMean(name, Object.keys(parsers))}`)
      return [name, parseOption(label(name), parser, value)]
    })
  return Object.fromEntries(entries) as ParsedOptions
}

export function withDefaults(parsed: ParsedOptions): Settings {
  const defaults = {
    seed: randomSeed(),
    timeout: 1000,
    allow: [],
    jobs: availableParallelism(),
    guidance: true,
    save: true,
  }
  const cwd = realpathSync(parsed.cwd ?? '.')
  const setup = parsed.setup?.map((file) => {
    if (!existsSync(resolve(cwd, file))) throw new UsageError(`The setup module ${file} does not exist.`)
    return realpathSync(resolve(cwd, file))
  })
  // Shards don't talk to each other, so without a seed they must still agree on one.
  return { ...defaults, ...(parsed.shard ? { seed: 0 } : {}), ...parsed, cwd, setup }
}

/** The options of a function of the API. As everywhere in the API, an unknown one gets a warning. */
export function optionsOf(callee: string, given: object): ParsedOptions {
  warnOfUnknown(callee, given, Object.keys(parsers))
  return parseOptions(
    Object.fromEntries(Object.entries(given).filter(([name]) => Object.hasOwn(parsers, name))),
    String,
  )
}
