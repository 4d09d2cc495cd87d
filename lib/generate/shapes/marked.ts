import type { Shape } from './shape.js'
import { Wrapper } from './wrapper.js'

/** Where the fuzzer takes a part to come from: state that no function of the project built, or a request or a file. */
export type Provenance = 'forged' | 'outside'

export class Marked extends Wrapper {
  constructor(
    inner: Shape,
    readonly provenance: Provenance,
  ) {
    super(inner)
  }
}
