import type { Faker } from '@faker-js/faker'
import type { Draw } from '../../lib/generate/shapes/draw.js'
import { type Topic, topicOf } from './topic.js'
import type { Subject } from './words.js'
import type { World } from './world.js'

/** What a source of text has to work with. */
export class Scene {
  readonly topic: Topic
  /** The words of the field's name, and those of them before the ones that matched. */
  readonly words: string
  readonly before: string
  /** What the field is about: by its own name, or else by its record's. */
  readonly subject: Subject | undefined

  constructor(
    readonly world: World,
    readonly draw: Draw,
    about: Partial<Pick<Scene, 'words' | 'before' | 'subject'>>,
  ) {
    this.topic = topicOf(draw)
    this.words = about.words ?? ''
    this.before = about.before ?? ''
    this.subject = about.subject
  }

  get faker(): Faker {
    return this.world.faker(this.draw)
  }
}
