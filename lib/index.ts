export { registry } from '../arbitraries/index.js'
export type { Descriptor, ValueOf } from './generate/descriptors/descriptor.js'
export { factory, type Factory, type FactoryOptions } from './generate/factory.js'
export { invalid, type Invalid } from './generate/invalid.js'
export type { ArbitraryOptions, Overrides } from './generate/options.js'
export {
  arbitrary,
  type Invocation,
  invoke,
  type InvokeOptions,
  sample,
  type SampleOptions,
} from './generate/values.js'
export type { Builder, EntryRequest, Request } from './generate/registry/entry.js'
export type { Registry } from './generate/registry/registry.js'
export { jsonSchema } from './generate/schemas/json/json-schema.js'
