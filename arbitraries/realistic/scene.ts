import type { Draw } from '../../lib/generate/shapes/draw.js'
import type { Scene } from './sources.js'
import { topicOf } from './topic.js'
import type { World } from './world.js'

export function sceneOf(
  { world, draw }: { readonly world: World; readonly draw: Draw },
  { words = '', before = '', subject }: Partial<Pick<Scene, 'words' | 'before' | 'subject'>>,
): Scene {
  return {
    world,
    draw,
    words,
    before,
    subject,
    topic: topicOf(draw),
    get faker() {
      return world.faker(draw)
    },
  }
}
