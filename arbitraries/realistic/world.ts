import type { Faker, LocaleDefinition } from '@faker-js/faker'
import { faker as english } from '@faker-js/faker/locale/en'
import { Draw } from '../../lib/generate/shapes/draw.js'
import { streamOf } from '../../lib/generate/shapes/random.js'

export interface Person {
  readonly sex: 'female' | 'male'
  readonly first: string
  readonly last: string
}

/** These words before a field's name mean someone other than the record's own person, as in `managerEmail`. */
const OTHERS =
  /\b(manager|owner|author|sender|recipient|reviewer|assignee|creator|seller|buyer|driver|doctor|parent|spouse|emergency|agent|from|to|cc|bcc|by|created|updated|modified|approver)\b/

/** Faker, drawing from our own random source, and the facts that the fields of one record share. */
export class World {
  private readonly instance: Faker
  private draw = new Draw(0)
  private person: (Person & { readonly key: string }) | undefined

  constructor(
    locales: readonly LocaleDefinition[],
    readonly now: number,
  ) {
    const randomizer = { next: () => this.draw.nextDouble(), seed: () => undefined }
    // The package's root would load every locale.
    const { constructor } = english as unknown as { constructor: typeof Faker }
    this.instance = new constructor({ locale: [...locales, english.rawDefinitions], randomizer })
    this.instance.setDefaultRefDate(now)
  }

  faker(draw: Draw): Faker {
    this.draw = draw
    return this.instance
  }

  /** A random source that gives the same numbers for each field of a record that asks by the same name. */
  shared(draw: Draw, name: string): Draw {
    return new Draw(draw.position.topic + draw.position.repeats, streamOf(name))
  }

  /** Whom a field is about. `before` are the words that its name starts with. */
  personOf(draw: Draw, before: string): Person {
    const role = OTHERS.exec(before)?.[0] ?? ''
    const key = `${draw.position.topic} ${role}`
    if (this.person?.key === key) return this.person
    const own = new Draw(draw.position.topic, streamOf(role))
    const sex = own.chance(0.5) ? 'female' : 'male'
    const { person } = this.faker(own)
    this.person = { key, sex, first: person.firstName(sex), last: person.lastName(sex) }
    return this.person
  }
}
