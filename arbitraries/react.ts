import * as t from 'io-ts'
import { globalOf } from '../lib/generate/descriptors/objects.js'
import { numberIn } from '../lib/generate/descriptors/scalars.js'
import type { Entries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { built, fixed } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'

/** Where whoever loads the project's React leaves its `createElement`. */
export const CREATE_ELEMENT = Symbol.for('arbitype.createElement')

type Create = (type: string, props: null, child: string) => unknown

export const react = {
  ReactElement: ({ part }: ShapeRequest) => {
    const create = Reflect.get(globalThis, CREATE_ELEMENT) as Create | undefined
    const print = (text: string): string => `createElement("span", null, ${text})`
    return (
      create &&
      built(part(t.string), { label: 'ReactElement', make: (text: string) => create('span', null, text), print })
    )
  },
  ReactNode: ({ part, partIfAny }: ShapeRequest) =>
    choice([part(t.null), part(t.string), part(numberIn({})), partIfAny(globalOf('ReactElement'))], [1, 3, 1, 3]),
  ReactComponent: () => fixed('ReactComponent', '() => null', () => () => null),
  ReactStyle: ({ part }: ShapeRequest) =>
    part(t.partial({ color: t.literal('red'), width: numberIn({ min: 0, max: 1000 }) })),
} satisfies Entries
