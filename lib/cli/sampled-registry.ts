import type { Faker } from '@faker-js/faker'
import { UsageError } from '../files/usage-error.js'
import { findConfig } from '../files/config-file.js'
import { unmatchedNames } from '../files/entry-names.js'
import { lookupOf } from '../generate/registry/lookup.js'
import { warnOnce } from '../generate/text/warnings.js'
import { entriesOf, type Registry, withUsersEntries } from '../generate/registry/registry.js'
import { didYouMean } from '../generate/text/nearest.js'
import { valueAt } from '../reflect/graph/graph.js'
import { loadModule } from '../reflect/load.js'

export interface RegistryFlags {
  readonly config?: string
  readonly realistic?: boolean
  readonly locale?: string
}

async function localeNamed(code: string): Promise<Faker> {
  const { allFakers } = await import('@faker-js/faker')
  const codes = Object.keys(allFakers).filter((each) => each !== 'base') as (keyof typeof allFakers)[]
  const wanted = code.replaceAll('-', '_').toLowerCase()
  // `de-DE` is `de` to faker.
  const spellings = [wanted, wanted.replace(/^(\w+)_\1$/, '$1')]
  const found = codes.find((each) => spellings.includes(each.toLowerCase()))
  if (!found) throw new UsageError(`Faker has no locale ${code}.${didYouMean(code, codes)}`)
  return allFakers[found]
}

/** The config's registry. With `--realistic`, the config's own entries win over the realistic ones. */
export async function registryFor({ config, realistic, locale }: RegistryFlags): Promise<Registry | undefined> {
  const file = findConfig(process.cwd(), config)
  const own = (file && valueAt(await loadModule({ module: file }), ['default', 'registry'])) as Registry | undefined
  if (!realistic && locale === undefined) return own
  if (locale === undefined && own && entriesOf(own).some(({ isRealistic }) => isRealistic)) return own
  const options = locale === undefined ? {} : { locale: await localeNamed(locale) }
  const base = (await import('../realistic.js')).realistic(options)
  return own ? withUsersEntries(base, own) : base
}

/** For after the registry has been used. */
export function warnOfUnmatched(registry: Registry | undefined, { config }: RegistryFlags): void {
  const file = findConfig(process.cwd(), config)
  if (!registry || !file) return
  const { names, met } = lookupOf(entriesOf(registry))
  unmatchedNames(names, met, file, process.cwd()).forEach((warning) => warnOnce(warning))
}
