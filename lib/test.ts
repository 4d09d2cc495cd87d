export { arbitraryOf } from './testing/arbitrary-of.js'
export type { PropertyOptions } from './testing/explore.js'
export { forAll } from './testing/for-all.js'
export { fuzz, type FuzzTestOptions } from './testing/fuzz-function.js'
