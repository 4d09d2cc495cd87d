import type { Faker, LocaleDefinition } from '@faker-js/faker'
import { faker as english } from '@faker-js/faker/locale/en'
import { tryOr } from '../../lib/generate/shapes/errors.js'
import { memoized } from '../../lib/generate/shapes/maps.js'
import { Random } from '../../lib/generate/shapes/random.js'

/** Faker, drawing from our own random source, and what a locale and a moment say about all records. */
export class World {
  private readonly instance: Faker
  private random = new Random()
  readonly language: string
  /** The code of the locale's country. */
  readonly home: string
  readonly countryName: (code: string) => string

  constructor(
    locales: readonly LocaleDefinition[],
    readonly now: number,
  ) {
    const randomizer = { next: () => this.random.nextDouble(), seed: () => undefined }
    // The package's root would load every locale.
    const { constructor } = english as unknown as { constructor: typeof Faker }
    this.instance = new constructor({ locale: [...locales, english.rawDefinitions], randomizer })
    this.instance.setDefaultRefDate(now)
    const { country, ...about } = this.instance.getMetadata()
    const language = about.language ?? 'en'
    this.language = language
    this.home = country ?? tryOr(() => new Intl.Locale(language).maximize().region) ?? 'US'
    this.countryName = memoized((code) => new Intl.DisplayNames([language, 'en'], { type: 'region' }).of(code) ?? code)
  }

  faker(random: Random): Faker {
    this.random = random
    return this.instance
  }

  readonly namesFor = memoized((sex: 'female' | 'male' | 'generic'): ReadonlySet<string> => {
    const names = tryOr(() => this.instance.definitions.person.first_name)
    return new Set(names?.[sex] ?? [])
  })
}
