export { arbitraryOf } from './property/arbitrary-of.js'
export type { PropertyOptions } from './property/explore.js'
export { forAll } from './property/for-all.js'
export { fuzz, type FuzzTestOptions } from './property/fuzz.js'
