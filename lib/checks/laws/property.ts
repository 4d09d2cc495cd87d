import type { Check } from '../check.js'
import { describeThrown } from '../evidence/frames.js'

/** What `fc.pre` throws, in whichever copy of fast-check. */
const isDiscard = (thrown: unknown): boolean =>
  typeof (Object(thrown) as { footprint?: unknown }).footprint === 'symbol'

/** `@arbitype property`: returning `false` or throwing is a failure. */
export const property: Check = {
  name: 'property',
  kind: 'law',
  watch: ({ node }) =>
    node.laws?.property
      ? {
          judge: ({ result, isLast }) =>
            isLast && result === false ? { message: 'The property returned false' } : undefined,
          refused: (thrown) =>
            isDiscard(thrown) ? undefined : { message: `The property threw ${describeThrown(thrown)}` },
        }
      : undefined,
}
